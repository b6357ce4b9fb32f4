package io.tapline.sql.internal;

import static io.tapline.sql.Signals.TAPS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.tapline.sql.Signals;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.flink.table.data.RowData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RowProcessorTest {
    private static final double[] X = Signals.noise(1, 1500);

    /** Half of its max-latency is 10 rows. */
    private static final String GATHERING = Signals.RULE.replace("}", ", max-latency: 2s}");

    private final FunctionHarness harness = new FunctionHarness();

    private void send(int from, int to) {
        IntStream.range(from, to).forEach(n -> harness.send("a", n, X[n]));
    }

    private void assertEachOnce(int count) {
        assertThat(harness.output.stream().mapToInt(FunctionHarness::positionOf).toArray())
                .isEqualTo(IntStream.range(0, count).toArray());
    }

    private void assertExact(int count) {
        assertEachOnce(count);
        for (int n = 0; n < count; n++) {
            assertThat(harness.output.get(n).getDouble(1))
                    .isCloseTo(Signals.sum(TAPS, Arrays.copyOf(X, count), n), within(1e-12));
        }
    }

    @ParameterizedTest
    @CsvSource({"0, false", "0, true", "1000000, false", "1000000, true"})
    void aRestoreAfterAnyRowChangesNothing(long cacheBytes, boolean gathers) {
        harness.rule = gathers ? GATHERING : Signals.RULE;
        harness.cacheBytes = cacheBytes;
        harness.restart();
        Random random = new Random(7);
        for (int turn = 0; turn < X.length; turn++) {
            harness.send("a", turn ^ 3, X[turn ^ 3]);
            if (random.nextInt(turn < 100 ? 2 : 200) == 0) {
                harness.restart();
            }
        }
        harness.advanceTo(Long.MAX_VALUE);
        assertExact(X.length);
        assertThat(harness.state)
                .allSatisfy((sensor, list) -> assertThat(list.getList()).isEmpty());
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 1_000_000})
    void withoutARateEachRowComesOutAtOnceAndIsSmoothedByItsStamp(long cacheBytes) {
        harness.rule = "{counter: true, stages: [{type: scale, gain: 2, offset: 1}, {type: smooth, lag: 3s}]}";
        harness.cacheBytes = cacheBytes;
        harness.restart();
        Random random = new Random(3);
        double carried = 0;
        double smoothed = 0;
        for (int n = 0, position = 0; n < 200; n++) {
            int step = n % 50 == 49 ? 100_000 : 1 + random.nextInt(40);
            position += step;
            harness.send("a", position, X[n]);
            carried += n > 0 && X[n] < X[n - 1] ? X[n - 1] : 0;
            smoothed += (n == 0 ? 1 : 1 - Math.exp(-step / 30.0)) * (2 * (carried + X[n]) + 1 - smoothed);
            assertThat(harness.output).hasSize(n + 1);
            assertThat(FunctionHarness.positionOf(harness.output.get(n))).isEqualTo(position);
            assertThat(harness.output.get(n).getDouble(1)).isCloseTo(smoothed, within(1e-11));
            if (random.nextInt(20) == 0) {
                harness.restart();
            }
        }
    }

    @Test
    void aRecursiveFilterFollowsItsDifferenceEquationAtOnceAndThroughRestores() {
        harness.rule = "{type: sections, sos: [[0.1, 0.1, 0, 1, -0.8, 0]], rate: 10, max-disorder: 0s}";
        harness.restart();
        double expected = X[0];
        for (int n = 0; n < 200; n++) {
            send(n, n + 1);
            expected = 0.1 * X[n] + 0.1 * X[Math.max(0, n - 1)] + 0.8 * expected;
            assertThat(harness.output).hasSize(n + 1);
            assertThat(harness.output.get(n).getDouble(1)).isCloseTo(expected, within(1e-12));
            if (n % 37 == 0) {
                harness.restart();
            }
        }
    }

    @Test
    void aRowComesOutAsSoonAsItCanBeComputedAndStateStaysSmall() {
        send(0, 100);
        for (int n = 100; n < X.length; n++) {
            send(n, n + 1);
            assertThat(harness.output).hasSize(n + 1 - TAPS.length / 2);
            assertThat(harness.storedBytes("a")).isLessThan(12_000);
        }
    }

    @Test
    void aCenteredRuleGathersRowsForHalfOfMaxLatency() {
        harness.rule = GATHERING;
        harness.restart();
        send(0, 100);
        IntSummaryStatistics gathered = new IntSummaryStatistics();
        for (int n = 100; n < X.length - 3; n++) {
            send(n, n + 1);
            gathered.accept(n + 1 - TAPS.length / 2 - harness.output.size());
            assertThat(harness.gauge("waitingRecords")).isEqualTo(n + 1 - harness.output.size());
        }
        assertThat(List.of(gathered.getMin(), gathered.getMax())).containsExactly(0, 9);
        harness.advanceTo(Long.MAX_VALUE);
        assertExact(X.length - 3);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            type: average, window: 7, max-latency: 0s                | 3
            type: average, window: 7, max-latency: 2s, align: causal | 0
            type: taps, taps: [2], max-latency: 2s                   | 0
            """)
    void otherRulesGatherNothing(String rule, int ahead) {
        harness.rule = "{rate: 10, " + rule + "}";
        harness.restart();
        send(0, 100);
        for (int n = 100; n < 400; n++) {
            send(n, n + 1);
            assertThat(harness.output).hasSize(n + 1 - ahead);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aTimerEmitsGatheredRowsOnce(boolean restartsFirst) {
        harness.rule = GATHERING;
        harness.restart();
        send(0, 105);
        assertThat(harness.output).hasSizeLessThan(102);
        if (restartsFirst) {
            harness.restart();
        }
        harness.advanceTo(3_600_000);
        assertThat(harness.output).hasSize(102);
        harness.restart();
        harness.advanceTo(Long.MAX_VALUE);
        assertExact(105);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{type: average, rate: 10, window: 101}",
                "{type: average, rate: 10, window: 3, align: causal}",
                "{type: average, rate: 20, window: 3}",
                "{type: average, rate: 10, window: 3, sensors: other}"
            })
    void eachRowComesOutOnceWhenTheRuleChanges(String rule) {
        harness.rule = GATHERING;
        harness.restart();
        send(0, 300);
        harness.rule = rule;
        harness.restart();
        send(300, 301);
        harness.restart();
        send(301, 600);
        harness.advanceTo(Long.MAX_VALUE);
        assertEachOnce(600);
    }

    @Test
    void aLargeSensorOutsideTheCacheIsSeldomOpenedAndStaysExact() {
        harness.rule = Signals.RULE.replace("}", ", max-disorder: 100s}");
        harness.cacheBytes = 0;
        harness.restart();
        int opened = 0;
        for (int n = 0; n < X.length; n++) {
            send(n, n + 1);
            if (n >= 500 && n < 1000 && harness.state.get("a").getList().size() == 1) {
                opened++;
            }
            if (n == 700) {
                harness.restart();
            }
        }
        harness.advanceTo(Long.MAX_VALUE);
        assertThat(opened).isBetween(1, 10);
        assertExact(X.length);
    }

    @Test
    void aRestoredRowStillNamesItsFault() {
        harness.cacheBytes = 0;
        harness.restart();
        send(0, 50);
        harness.send("a", 50, null);
        send(51, 52);
        harness.advanceTo(Long.MAX_VALUE);
        RowData row = harness.output.get(50);
        assertThat(row.isNullAt(1)).isTrue();
        assertThat(row.getString(2)).hasToString("invalid-value: x");
    }

    @Test
    void neitherABacklogNorALaggingWatermarkIsSilence() {
        for (int hour = 1; hour <= 5; hour++) {
            send(100 * (hour - 1), 100 * hour);
            harness.advanceTo(hour * 3_600_000L);
        }
        assertThat(harness.output).hasSize(497);
        harness.advanceTo(6 * 3_600_000L);
        assertExact(500);

        FunctionHarness ahead = new FunctionHarness();
        IntStream.range(0, 100).forEach(n -> ahead.send("a", 100_000 + n, X[n]));
        IntStream.range(0, 100).forEach(step -> ahead.advanceTo(100_000L * step));
        assertThat(ahead.output).hasSize(97);
    }

    @Test
    void aRowBehindTheLastWatermarkStillComesOut() {
        harness.advanceTo(Long.MAX_VALUE);
        send(0, 1);
        assertExact(1);
    }

    @Test
    void theLimitEndsSegmentsEarlyAndLosesNoRow() {
        harness.rule = "{type: average, rate: 10, window: 1001, max-latency: 1min}";
        harness.mostBytes = 10_000;
        harness.restart();
        for (int n = 0; n < X.length; n++) {
            send(n, n + 1);
            assertThat(harness.gauge("waitingBytes")).isLessThanOrEqualTo(10_000);
        }
        harness.advanceTo(Long.MAX_VALUE);
        assertEachOnce(X.length);
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 15_000, 1 << 30})
    void theGaugesCountWhatWaitsInAndOutOfTheCache(long cacheBytes) {
        harness.cacheBytes = cacheBytes;
        harness.restart();
        for (int n = 0; n < 400; n++) {
            for (String sensor : Arrays.asList("a", "null", null)) {
                harness.send(sensor, n, X[n]);
            }
        }
        assertThat(List.of(harness.gauge("liveSensors"), harness.gauge("waitingRecords")))
                .containsExactly(3L, 9L);
        harness.advanceTo(Long.MAX_VALUE);
        assertThat(List.of(
                        harness.gauge("liveSensors"), harness.gauge("waitingRecords"), harness.gauge("waitingBytes")))
                .containsOnly(0L);
    }

    @Test
    void rowsThatWereStoredWithOtherColumnsAreNotMisread() {
        send(0, 10);
        harness.valueColumn = "y";
        harness.restart();
        assertThatThrownBy(() -> send(10, 11)).hasMessageContaining("sensor 'a' were stored with other columns");
    }
}
