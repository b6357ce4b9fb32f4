package io.tapline.signal.internal;

import static io.tapline.signal.internal.Bench.MS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.tapline.design.IirFilter;
import io.tapline.signal.RejectReason;
import io.tapline.signal.Sample;
import io.tapline.signal.Stages;
import io.tapline.signal.StreamOptions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The order of readings under a rule with no rate. */
class TagOrderTest {
    private static final double YEAR = 3.2e10;

    private static Bench tag() {
        return tag(StreamOptions.builder());
    }

    private static Bench tag(StreamOptions.Builder options) {
        return new Bench(Stages.withoutRate(), options);
    }

    @Test
    void eachReadingComesOutAtOnceWhateverItsStep() {
        Bench bench = tag().at(5, 5.001, 9000, YEAR, YEAR + 1);

        assertThat(bench.times()).containsExactly(5, 5.001, 9000, YEAR, YEAR + 1);
        assertThat(bench.counts.segments()).isEqualTo(1);
        assertThat(bench.stream.earliestWaiting()).isEqualTo(Long.MAX_VALUE);
        assertThat(bench.stream.idleTimeout()).isEqualTo(Duration.ofDays(1));
    }

    @Test
    void anEqualStampIsADuplicateAndAnOlderOneLate() {
        Bench bench =
                tag().at(10, 20, 20, 40, 30, 50).send(50, -1).at(60, 1, 70).finish();

        assertThat(bench.values()).containsExactly(10, 20, 40, 50, 60, 70);
        assertThat(bench.reasons())
                .containsExactly(RejectReason.DUPLICATE, RejectReason.LATE, RejectReason.DUPLICATE, RejectReason.LATE);
    }

    @Test
    void maxDisorderSortsAndMaxFillEndsASegment() {
        Bench bench = tag(StreamOptions.builder()
                        .maxDisorder(Duration.ofMillis(15))
                        .maxFill(Duration.ofMillis(100)))
                .at(10, 30, 20, 40, 500, 510)
                .finish();

        assertThat(bench.times()).containsExactly(10, 20, 30, 40, 500, 510);
        assertThat(bench.counts.segments()).isEqualTo(2);
    }

    @ParameterizedTest
    @EnumSource(StreamOptions.OnRewind.class)
    void stampsFarAheadCostNoReading(StreamOptions.OnRewind onRewind) {
        for (double[] times :
                new double[][] {{10, 20, YEAR, 30}, {YEAR, 10, 20}, {1, 2, 3, YEAR, YEAR + 1, 6, YEAR, 7}}) {
            assertThat(tag(StreamOptions.builder().onRewind(onRewind)).at(times).times())
                    .containsExactly(times);
        }
    }

    @Test
    void aStampThatIsLessFarAheadTakesThreeReadings() {
        Bench bench = tag(StreamOptions.builder().counter(true)).at(10, 20, 900, 30, 40, 50, 910);

        assertThat(bench.values()).containsExactly(10, 20, 900, 30, 40, 50, 910);
        assertThat(bench.counts.segments()).isEqualTo(2);
    }

    @Test
    void aStrayStampDoesNotHideAResendOrAReset() {
        List<Bench> resent = List.of(
                tag().range(0, 100).at(YEAR).range(90, 200),
                tag().range(0, 100).at(YEAR, 96.5).range(100, 200),
                tag().range(0, 100).at(YEAR).range(100, 105).range(90, 200));
        Bench reset = tag().range(0, 5000);
        IntStream.range(0, 900).forEach(i -> reset.send(i == 300 ? YEAR : 4200.5 + i, -i - 1));

        assertThat(resent)
                .allSatisfy(bench -> assertThat(bench.times()).hasSize(201).doesNotHaveDuplicates());
        assertThat(reset.samples).hasSize(5899);
        assertThat(reset.reasons()).containsExactly(RejectReason.STRAY_TIME);
    }

    @Test
    void aResendThatIsRepeatedOrOutOfOrderLeavesNoTrace() {
        List<Bench> benches = List.of(
                tag().range(0, 5000).range(4900, 4910).range(4900, 4910).range(5000, 5003),
                tag().range(0, 5000).range(4900, 4910).range(4800, 5003),
                tag().range(0, 5000).range(4900, 4910).at(4911, 4910).range(4912, 5003));

        assertThat(benches)
                .allSatisfy(bench -> assertThat(bench.times()).hasSize(5003).isSorted());
    }

    @Test
    void aResendOfAnyLengthLeavesNoTrace() {
        for (int back : new int[] {1, 2, 4, 5, 9, 17, 70, 600, 5000}) {
            Bench bench = tag().range(0, 5000).range(5000 - back, 5010).finish();

            assertThat(bench.times())
                    .containsExactly(IntStream.range(0, 5010).asDoubleStream().toArray());
            assertThat(bench.reasons()).hasSize(back).containsOnly(RejectReason.DUPLICATE);
            assertThat(bench.counts.segments()).isEqualTo(1);
        }
    }

    @Test
    void aClockThatIsSetBackStartsASegmentEvenBehindALateReading() {
        for (double phase : new double[] {0, 0.5}) {
            Bench bench = tag().range(0, 5000).at(4990.25);
            IntStream.range(0, 1500).forEach(i -> bench.send(4000 + phase + i, -i - 1));

            assertThat(bench.samples).hasSize(6500);
            assertThat(bench.reasons()).containsExactly(RejectReason.LATE);
            assertThat(bench.counts.segments()).isEqualTo(2);
        }
    }

    @Test
    void anyMixOfStraysResendsAndLateReadingsLeavesEachGoodReadingOnce() {
        for (int seed = 0; seed < 100; seed++) {
            Random random = new Random(seed);
            Bench bench = tag().range(0, 10);
            for (int next = 10; next < 400; next++) {
                for (int troubles = Math.max(0, random.nextInt(16) - 13); troubles > 0; troubles--) {
                    int from = random.nextInt(next);
                    // Two different resends in a row can pass a fingerprint by, and are then taken for a reset.
                    switch (random.nextInt(troubles > 1 ? 2 : 4)) {
                        case 0 -> bench.send(YEAR * (1 + random.nextInt(9)), -1);
                        case 1 -> bench.send(next - 1.5, -1);
                        case 2 -> bench.range(from, next);
                        default -> bench.range(from, Math.min(next, from + 10));
                    }
                }
                bench.at(next).restoreWith(bench.stream.rule());
            }

            assertThat(Arrays.stream(bench.finish().values())
                            .filter(value -> value >= 0)
                            .toArray())
                    .as("seed %d", seed)
                    .containsExactly(IntStream.range(0, 400).asDoubleStream().toArray());
        }
    }

    @Test
    void aBlockIsRejectedForTheMissingRate() {
        Bench bench = tag().at(1).send(2, 7, 8).at(3);

        assertThat(bench.values()).containsExactly(1, 3);
        assertThat(bench.rejects).hasSize(2).allMatch(reject -> reject.detail().contains("rate"));
    }

    /** Whatever a broken clock sends, cuts and snapshots change nothing, and each reading is accounted for once. */
    @Test
    void troubledReadingsGiveOneResultUnderAnyCut() {
        for (int seed = 0; seed < 200; seed++) {
            Random random = new Random(seed);
            List<Sample> sent = new ArrayList<>();
            long clock = 0;
            while (sent.size() < 300) {
                int trouble = random.nextInt(40);
                clock += trouble == 0 ? -random.nextInt(5000) : 2 * (1 + random.nextInt(50));
                long stamp =
                        clock + (trouble == 1 ? 1L << random.nextInt(36) : trouble == 2 ? -random.nextInt(200) : 0);
                sent.add(new Sample("s", 2 * stamp * MS, random.nextGaussian()));
                if (trouble == 3) {
                    sent.addAll(List.copyOf(sent.subList(random.nextInt(sent.size()), sent.size())));
                }
            }
            Stages stages = Stages.withoutRate()
                    .despike()
                    .smooth(Duration.ofMillis(300))
                    .median(3);
            StreamOptions.Builder options = StreamOptions.builder().maxDisorder(Duration.ofMillis(seed % 2 * 100));
            Bench plain = new Bench(stages, options);
            sent.forEach(sample -> plain.send((double) sample.timeNanos() / MS, sample.value()));
            Bench cut = new Bench(stages, options).sendInBatches(sent, random, 1);

            assertThat(cut.samples)
                    .extracting(Sample::edge)
                    .isEqualTo(plain.finish().samples.stream().map(Sample::edge).toList());
            assertThat(cut.values()).containsExactly(plain.values(), within(1e-9));
            assertThat(cut.reasons()).isEqualTo(plain.reasons());
            assertThat(cut.samples.size() + cut.rejects.size()).isEqualTo(sent.size());
        }
    }

    @Test
    void whatNeedsARateIsRefusedWithThatWord() {
        Stages none = Stages.withoutRate();
        List<ThrowingCallable> mistakes = List.of(
                () -> none.filter(Bench.IDENTITY),
                () -> none.filter(IirFilter.notch(1000, 50, 30, 1)),
                () -> none.resample(1),
                () -> none.savgol(5, 2),
                () -> none.derivative(1, 2),
                () -> none.envelope(1),
                () -> none.average(Duration.ofSeconds(1)),
                () -> tag(StreamOptions.builder().grid(StreamOptions.Grid.HOLD)),
                () -> tag(StreamOptions.builder().align(StreamOptions.Align.CENTERED)),
                () -> tag(StreamOptions.builder().maxFill(3)));

        mistakes.forEach(mistake -> assertThatThrownBy(mistake).hasMessageStartingWith("rate is missing"));
    }
}
