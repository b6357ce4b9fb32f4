package io.tapline.signal.internal.records;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapline.design.FirFilter;
import io.tapline.design.InvalidInputException;
import io.tapline.signal.FilterRules;
import io.tapline.signal.Reject;
import io.tapline.signal.RejectReason;
import io.tapline.signal.Stages;
import io.tapline.signal.StreamOptions;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each value is its time, and each output lies halfway from the last output to it. */
class FieldsWithoutRateTest {
    private static final int HOUR = 3_600_000;
    private static final Stages HALFWAY = Stages.withoutRate().smooth(1);

    private static RecordBench bench(int maxDisorder) {
        StreamOptions.Builder options = StreamOptions.builder();
        if (maxDisorder > 0) {
            options.maxDisorder(Duration.ofMillis(maxDisorder));
        }
        return new RecordBench(FilterRules.builder()
                .add(
                        "s/even",
                        FirFilter.of(1000, 2),
                        StreamOptions.builder().maxDisorder(Duration.ZERO).build())
                .add("*", HALFWAY, options.build())
                .build());
    }

    private static void at(RecordBench bench, int time, String... fields) throws IOException {
        bench.range(time, time + 1, fields).restore(bench.rules);
    }

    private static List<Long> times(int from, int to) {
        return LongStream.range(from, to).boxed().toList();
    }

    @Test
    void aRecordComesOutAtOnceAndAFieldThatIsAbsentForHoursKeepsItsSegment() throws IOException {
        RecordBench bench = bench(0);
        at(bench, 0, "x", "rare");
        for (int time = HOUR / 10; time < 10 * HOUR; time += HOUR / 10) {
            at(bench, time, "x");
            assertThat(bench.out).hasSize(bench.sent);
        }
        at(bench, 10 * HOUR, "rare");

        assertThat(bench.values("rare")).containsExactly(0, 5 * HOUR);
    }

    @Test
    void aFieldThatIsAbsentForIdleTimeoutStartsANewSegment() throws IOException {
        RecordBench bench = bench(0);
        at(bench, 0, "x", "rare");
        at(bench.range(25 * HOUR, 25 * HOUR + 2, "x"), 26 * HOUR, "rare");

        assertThat(bench.values("rare")).containsExactly(0, 26 * HOUR);
    }

    @ParameterizedTest
    @ValueSource(strings = {"x", "even"})
    void aRareFieldHoldsUpTheOthersForMaxDisorderAndTwoRecords(String frequent) throws IOException {
        RecordBench bench = bench(10).range(0, 100, frequent);
        at(bench, 100, frequent, "rare");
        bench.range(101, 113, frequent);
        assertThat(bench.times()).startsWith(times(0, 103).toArray(Long[]::new));

        at(bench.range(113, 200, frequent), 200, frequent, "rare");
        assertThat(bench.finish().values("rare")).containsExactly(100, 150);
    }

    @Test
    void theSensorsClockDoesNotCutARareFieldsWaitShort() throws IOException {
        RecordBench bench = bench(10).range(0, 101, "x");
        at(bench, 100, "rare");
        at(bench, 92, "rare");
        at(bench.range(101, 107, "x"), 98, "rare");

        assertThat(bench.finish().rejects).isEmpty();
        assertThat(bench.values("rare")).containsExactly(92, 95, 97.5);
        assertThat(bench.times()).isSorted();
    }

    @ParameterizedTest
    @ValueSource(strings = {"x", "even"})
    void aRareFieldsLateValueHoldsUpNoRecordUntilTheFieldIsHeardAgain(String frequent) throws IOException {
        RecordBench bench = bench(0).range(0, 100, frequent);
        at(bench, 101, "rare");
        at(bench, 100, frequent, "rare");
        bench.range(101, 110, frequent);

        assertThat(bench.out).hasSize(bench.sent);
        assertThat(bench.rejects).extracting(Reject::reason).containsExactly(RejectReason.LATE);
        at(bench, 201, "rare");
        assertThat(bench.values("rare")).containsExactly(101, Double.NaN, 151);
    }

    @ParameterizedTest
    @ValueSource(ints = {HOUR, 100 * HOUR})
    void oneStampFarAheadCostsNoValueOfARareField(int ahead) throws IOException {
        RecordBench bench = bench(0).range(0, 10, "x", "rare");
        at(bench, ahead, "x", "rare");
        at(bench.range(10, 20, "x"), 20, "x", "rare");
        assertThat(bench.range(21, 30, "x").out).hasSize(bench.sent);
        at(bench, 30, "x", "rare");

        assertThat(bench.rejects).isEmpty();
        assertThat(bench.values("rare")).hasSize(13).endsWith(20, 25);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 10})
    void aRareFieldFollowsAClockThatIsSetBack(int maxDisorder) throws IOException {
        RecordBench bench = bench(maxDisorder).range(HOUR, HOUR + 50, "x", "rare");
        at(bench.range(0, 50, "x"), 50, "x", "rare");
        bench.range(51, 100, "x");
        assertThat(bench.stream.waitingRecords()).isLessThanOrEqualTo(maxDisorder);
        at(bench, 100, "x", "rare");

        assertThat(bench.finish().times().subList(50, bench.sent)).isEqualTo(times(0, 101));
        assertThat(bench.values("rare")).endsWith(50, 75);
        assertThat(bench.counts.samplesOut()).isEqualTo(bench.counts.samplesIn());
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 10})
    void aResendLeavesNoTrace(int maxDisorder) {
        RecordBench once = bench(maxDisorder);
        RecordBench twice = bench(maxDisorder);
        for (int time = 0; time < 600; time += 50) {
            once.range(time, time + 1, "x", "rare").range(time + 1, time + 50, "x");
            twice.range(time, time + 1, "x", "rare").range(time + 1, time + 50, "x");
            for (int again = 100; time == 350 && again <= time; again += 50) {
                twice.range(again, again + 1, "x", "rare").range(again + 1, again + 50, "x");
            }
        }

        assertThat(twice.finish().times()).isEqualTo(times(0, 600));
        assertThat(twice.values("x")).isEqualTo(once.finish().values("x"));
        assertThat(twice.values("rare")).isEqualTo(once.values("rare"));
        assertThat(twice.rejects).extracting(Reject::reason).hasSize(306).containsOnly(RejectReason.DUPLICATE);
    }

    @Test
    void deadbandIsRefusedWithAndWithoutARate() {
        for (Stages start : List.of(HALFWAY, Stages.at(10))) {
            FilterRules rules =
                    FilterRules.builder().add("a*", start.deadband(1)).build();
            assertThatThrownBy(() -> new RecordRules(rules, null))
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContainingAll("'a*'", "deadband", "fewer outputs");
        }
    }
}
