package io.tapline.flink.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tapline.design.FirFilter;
import io.tapline.flink.internal.ShuffleRecord.Heartbeat;
import io.tapline.signal.FilterRules;
import io.tapline.signal.Sample;
import io.tapline.signal.StreamOptions;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LiveRulesTest {
    private static final double[] OLD = {0.25, 0.5, 0.25};
    private static final double[] NEW = {1, -2, 1};
    private static final double[] SENT = new Random(1).doubles(300).toArray();

    private static FilterRules rules(double[] ofA, Duration idleTimeout) {
        StreamOptions options = StreamOptions.builder()
                .maxDisorder(Duration.ZERO)
                .maxLatency(Duration.ZERO)
                .idleTimeout(idleTimeout)
                .build();
        return FilterRules.builder()
                .add("a", FirFilter.of(1000, ofA), options)
                .add("b", FirFilter.of(1000, OLD), options)
                .build();
    }

    private static FilterRules rules(double[] ofA) {
        return rules(ofA, Duration.ofHours(1));
    }

    private static OperatorHarness live(FirstRules first) {
        OperatorHarness harness = new OperatorHarness(first.rules());
        harness.first = first;
        return harness;
    }

    private static OperatorHarness feed(OperatorHarness harness, int from, int to) throws Exception {
        return harness.send(IntStream.range(from, to)
                        .boxed()
                        .flatMap(n -> Stream.of("a", "b").map(name -> new Sample(name, n * 1_000_000L, SENT[n])))
                        .toList())
                .pass(200);
    }

    /** Checks a sensor's outputs with these indexes against the defining sum. */
    private static void assertFiltered(List<Sample> output, String sensor, int from, int to, double[] taps) {
        assertThat(output.stream()
                        .filter(sample -> sample.sensor().equals(sensor)
                                && sample.timeNanos() >= from * 1_000_000L
                                && sample.timeNanos() < to * 1_000_000L)
                        .mapToDouble(Sample::value)
                        .toArray())
                .containsExactly(
                        IntStream.range(from, to)
                                .mapToDouble(n -> taps[0] * SENT[n + 1] + taps[1] * SENT[n] + taps[2] * SENT[n - 1])
                                .toArray(),
                        within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aChangeTouchesOnlyItsSensorAndSurvivesARestore(boolean rocksDb) throws Exception {
        try (OperatorHarness harness = live(FirstRules.of(rules(OLD)))) {
            harness.rocksDb = rocksDb;
            feed(harness.open(null), 0, 100).change(0, rules(NEW));
            feed(harness.open(feed(harness, 100, 200).checkpoint()), 200, 300);

            assertFiltered(harness.output, "a", 1, 99, OLD);
            assertFiltered(harness.output, "a", 99, 299, NEW);
            assertFiltered(harness.output, "b", 1, 299, OLD);
        }
    }

    /** The checkpoint has the change at offset 5, from a run that started with the message at offset 3. */
    @ParameterizedTest
    @CsvSource({"3, 30, true", "-1, 0, true", "7, 70, false", "3, 99, false"})
    void theCheckpointsRulesStayUnlessTheTopicHasOthers(long offset, long millis, boolean stay) throws Exception {
        try (OperatorHarness before = live(new FirstRules(rules(OLD), 3, 30, true));
                OperatorHarness after = live(new FirstRules(rules(OLD), offset, millis, true))) {
            feed(
                    after.open(feed(before.open(null).change(5, rules(NEW)), 0, 100)
                            .checkpoint()),
                    100,
                    200);

            assertFiltered(after.output, "a", 99, 199, stay ? NEW : OLD);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void samplesAndWatermarksWaitForTheFirstRules(boolean rocksDb) throws Exception {
        try (OperatorHarness harness = live(FirstRules.UNKNOWN)) {
            harness.rocksDb = rocksDb;
            feed(harness.open(feed(harness.open(null), 0, 100).checkpoint()), 100, 200)
                    .watermark(150)
                    .pass(1000);
            assertThat(harness.output).isEmpty();
            assertThat(harness.watermarks).isEmpty();

            harness.change(-1, rules(NEW));

            assertFiltered(harness.output, "a", 1, 199, NEW);
            assertThat(harness.watermarks).containsExactly(150L);
        }
    }

    @Test
    void aSourceSubtaskThatEndsBeforeTheFirstRulesDoesNotStopTimeouts() throws Exception {
        try (OperatorHarness harness = live(FirstRules.UNKNOWN)) {
            harness.open(null).send(List.of(new Sample("a", 0, 1))).checkpoint();
            harness.beat(1, 2, Heartbeat.FINISHED).change(-1, rules(OLD, Duration.ofSeconds(1)));
            assertThat(harness.output).isEmpty();

            for (int tick = 0; tick < 30; tick++) {
                harness.beat(0, 2, OperatorHarness.TICK);
            }

            assertThat(harness.output).hasSize(1);
        }
    }

    @Test
    void aSavepointOfFixedRulesGoesOnWithChangingOnes() throws Exception {
        try (OperatorHarness fixed = new OperatorHarness(rules(OLD));
                OperatorHarness live = live(FirstRules.UNKNOWN)) {
            feed(live.open(feed(fixed.open(null), 0, 100).checkpoint()), 100, 200)
                    .change(-1, rules(NEW));

            assertFiltered(live.output, "a", 99, 199, NEW);
        }
    }

    @Test
    void aShorterIdleTimeoutAppliesToSensorsThatAreAlreadySilent() throws Exception {
        try (OperatorHarness harness = live(FirstRules.of(rules(OLD)))) {
            feed(harness.open(null), 0, 100)
                    .change(0, rules(OLD, Duration.ofSeconds(1)))
                    .pass(3000);

            assertThat(harness.output).hasSize(200);
        }
    }
}
