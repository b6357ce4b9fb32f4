package io.tapline.signal.internal.records;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapline.design.FirFilter;
import io.tapline.design.InvalidInputException;
import io.tapline.signal.FilterRules;
import io.tapline.signal.Origin;
import io.tapline.signal.Reject;
import io.tapline.signal.RejectReason;
import io.tapline.signal.Stages;
import io.tapline.signal.StreamOptions;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class RecordStreamTest {
    private static final double NAN = Double.NaN;
    private static final FirFilter SUM = FirFilter.of(1000, 1, 1, 1);

    private static StreamOptions.Builder shortWait() {
        return StreamOptions.builder().maxDisorder(Duration.ofMillis(5)).maxFill(2);
    }

    private static FilterRules rule(String sensors, FirFilter filter) {
        return FilterRules.builder().add(sensors, filter, shortWait().build()).build();
    }

    private static List<Long> times(int from, int to) {
        return LongStream.range(from, to).boxed().toList();
    }

    @Test
    void recordsInOrderWaitOnlyForTheFiltersDelay() {
        RecordBench bench = new RecordBench(rule("*", SUM)).range(0, 20, "x", "y");

        assertThat(bench.times()).isEqualTo(times(0, 19));
        assertThat(bench.stream.waitingRecords()).isEqualTo(1);
        assertThat(RecordRules.waitingSamples(bench.rules.ruleLookup().ruleFor("s")))
                .isEqualTo(1);
    }

    @Test
    void aFieldThatStopsHoldsUpTheOthersOnlyUntilItsSegmentMustHaveEnded() {
        RecordBench bench =
                new RecordBench(rule("*", SUM)).range(0, 20, "x", "y").range(20, 40, "x");

        assertThat(bench.times()).isEqualTo(times(0, 39));
        assertThat(bench.values("y")).hasSize(20).endsWith(18 + 19 + 19);
    }

    @Test
    void fieldsMayShareAStampInRecordsOfTheirOwn() {
        RecordBench bench = new RecordBench(rule("*", SUM));
        for (int time = 0; time < 20; time++) {
            bench.range(time, time + 1, "x").range(time, time + 1, "y");
        }

        assertThat(bench.finish().out)
                .extracting(RecordEntry::payload)
                .hasSize(40)
                .isSorted();
        assertThat(bench.values("y")).startsWith(1, 3, 6).isEqualTo(bench.values("x"));
    }

    @Test
    void aFieldThatIsSentLaterThanTheOthersKeepsItsSegment() {
        RecordBench bench = new RecordBench(rule("*", SUM));
        for (int time = 0; time < 60; time++) {
            bench.range(time + 100, time + 101, "x").range(time, time + 1, "y");
        }

        assertThat(bench.finish().counts.segments()).isEqualTo(2);
        assertThat(bench.out).hasSize(120);
    }

    @Test
    void aClockThatIsSetBackComesOutAfterTheOldOne() {
        RecordBench bench = new RecordBench(rule("*", SUM)).range(1000, 1020, "x", "y");

        bench.range(0, 20, "x", "y");

        assertThat(bench.times()).hasSize(39).startsWith(1000L).containsSequence(1019L, 0L, 1L);
    }

    @Test
    void aStrayRecordIsDroppedAndEndsNoSegment() {
        RecordBench bench = new RecordBench(rule("*", SUM))
                .range(0, 20, "x", "y")
                .range(9000, 9001, "x")
                .range(20, 40, "x", "y");

        assertThat(bench.times()).isEqualTo(times(0, 39));
        assertThat(bench.dropped).containsExactly(20);
        assertThat(bench.counts.segments()).isEqualTo(2);
        assertThat(bench.rejects).singleElement().satisfies(reject -> {
            assertThat(reject.reason()).isEqualTo(RejectReason.STRAY_TIME);
            assertThat(reject.sample().sensor()).isEqualTo("s/x");
            assertThat(reject.origin()).isEqualTo(Origin.line("in", 21));
        });
    }

    @Test
    void aBlockThatOverlapsComesOutWithItsRepeatedValuesUntouched() {
        RecordBench bench = new RecordBench(rule("*", FirFilter.of(1000, 2)))
                .send(0, Map.of("x", new double[] {1, 2, 3}))
                .send(2, Map.of("x", new double[] {3, 4, NAN}))
                .finish();

        assertThat(bench.values("x")).containsExactly(2, 4, 6, NAN, 8, NAN);
        assertThat(bench.rejects)
                .extracting(Reject::reason)
                .containsExactly(RejectReason.DUPLICATE, RejectReason.INVALID_VALUE);
    }

    @Test
    void aSensorWithNoRulePassesAndNeedsNoState() {
        RecordBench bench = new RecordBench(rule("other", SUM)).range(0, 3, "x");

        assertThat(bench.values("x")).containsExactly(NAN, NAN, NAN);
        assertThat(bench.stream.isEmpty()).isTrue();
    }

    @Test
    void aGridGivesEachRecordTheValueAtItsOwnStamp() {
        StreamOptions grid = shortWait()
                .maxFill(10)
                .grid(StreamOptions.Grid.LINEAR)
                .stamps(StreamOptions.Stamps.INPUT)
                .build();
        RecordBench bench =
                new RecordBench(FilterRules.builder().add("*", SUM, grid).build());
        for (int time : new int[] {0, 3, 10, 4, 17, 18, 25}) {
            bench.range(time, time + 1, "x");
        }

        assertThat(bench.finish().times()).containsExactly(0L, 3L, 4L, 10L, 17L, 18L, 25L);
        assertThat(bench.values("x")).containsExactly(1, 9, 12, 30, 51, 54, 74);
    }

    @Test
    void theLimitEndsSegmentsEarlyAndLosesNothing() {
        double[] taps = new double[1001];
        taps[500] = 2;
        RecordBench bench = new RecordBench(new RecordRules(rule("*", FirFilter.of(1000, taps)), null, 20_000));
        for (int time = 0; time < 600; time++) {
            assertThat(bench.range(time, time + 1, "x").stream.waitingBytes()).isLessThanOrEqualTo(20_000);
        }

        assertThat(bench.finish().times()).isEqualTo(times(0, 600));
        assertThat(Math.round(bench.values("x")[300])).isEqualTo(600);
        assertThat(bench.warnings).singleElement().asString().contains("'s'", "20,000 bytes", "tapline.max-waiting");
    }

    @Test
    void fieldNamesThatNeverRepeatAreForgotten() {
        RecordBench bench = new RecordBench(rule("*", SUM));
        for (int time = 0; time < 5000; time++) {
            bench.range(time, time + 1, "field" + time);
        }

        assertThat(bench.stream.heapBytes()).isLessThan(3 << 20);
        assertThat(bench.finish().times()).isEqualTo(times(0, 5000));
    }

    @Test
    void waitingRecordsFollowAChangeOfRules() throws IOException {
        RecordBench bench = new RecordBench(rule("*", SUM)).range(0, 10, "longer", "gone", "slower");
        FilterRules next = FilterRules.builder()
                .add("*/longer", FirFilter.of(1000, 0, 2, 2, 2, 0), shortWait().build())
                .add("*/slower", FirFilter.of(500, 10, 10, 10), shortWait().build())
                .build();

        bench.restore(new RecordRules(next, null))
                .range(10, 20, "longer", "gone")
                .finish();

        assertThat(bench.times()).isEqualTo(times(0, 20));
        assertThat(bench.values("longer")).containsSequence(3 * 8, 6 * 9, 6 * 10);
        assertThat(bench.values("slower")).endsWith(3 * 8, 10 * (8 + 9 + 9));
        assertThat(bench.values("gone")[8]).isEqualTo(3 * 8);
        assertThat(DoubleStream.of(bench.values("gone")).skip(9)).hasSize(11).allMatch(value -> value.isNaN());
    }

    @Test
    void rulesThatChangeStampsAreRefusedWithTheReason() {
        Map.of(
                        "resample",
                                FilterRules.builder().add("a*", Stages.at(1000).resample(100)),
                        "decimate",
                                FilterRules.builder()
                                        .add("a*", SUM, shortWait().decimate(2).build()),
                        "stamps: input",
                                FilterRules.builder()
                                        .add(
                                                "a*",
                                                SUM,
                                                shortWait()
                                                        .grid(StreamOptions.Grid.HOLD)
                                                        .build()))
                .forEach((cause, rules) -> assertThatThrownBy(() -> new RecordRules(rules.build(), null))
                        .isInstanceOf(InvalidInputException.class)
                        .hasMessageContainingAll("'a*'", cause));
    }

    @Test
    void outputsGoBackInTheFieldsOwnType() {
        double[] outputs = {1.5, NAN, -1e20};

        assertThat(NumberConversion.like(new short[] {7, 8, 9}, outputs)).containsExactly(2, 8, Short.MIN_VALUE);
        assertThat(NumberConversion.like(new int[] {7, 8, 9}, outputs)).containsExactly(2, 8, Integer.MIN_VALUE);
        assertThat(NumberConversion.like(new float[] {7, 8, 9}, outputs)).containsExactly(1.5f, 8, -1e20f);
        assertThat(NumberConversion.like(new Long[] {7L, null, 9L}, outputs)).containsExactly(2L, null, Long.MIN_VALUE);
        assertThat(NumberConversion.like(Arrays.asList(7f, null, 9f), outputs)).containsExactly(1.5f, null, -1e20f);
        assertThat(NumberConversion.like(new BigDecimal("7.00"), outputs)).isEqualTo(new BigDecimal("1.50"));
        assertThat(NumberConversion.like(new boolean[] {false, true, true}, outputs))
                .containsExactly(true, true, false);
        assertThat(NumberConversion.like(true, new double[] {0.5})).isFalse();
        assertThat(NumberConversion.read(new boolean[] {true, false})).containsExactly(1, 0);
        assertThat(NumberConversion.read(true)).containsExactly(1);
        assertThat(NumberConversion.read(Arrays.asList(7, null))).containsExactly(7, NAN);
        assertThatThrownBy(() -> NumberConversion.read(List.of("7"))).hasMessageContaining("java.lang.String");
    }
}
