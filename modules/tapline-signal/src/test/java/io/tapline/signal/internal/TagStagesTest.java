package io.tapline.signal.internal;

import static io.tapline.signal.internal.Bench.MS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapline.design.FirFilter;
import io.tapline.signal.Sample;
import io.tapline.signal.SampleBlock;
import io.tapline.signal.Stages;
import io.tapline.signal.StreamOptions;
import io.tapline.signal.internal.rules.Rule;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** {@code smooth}, {@code scale}, {@code deadband} and {@code counter}, against their formulas. */
class TagStagesTest {
    private static final Stages TAG = Stages.withoutRate();

    private static Bench bench(Stages stages) {
        return new Bench(stages, StreamOptions.builder());
    }

    private static List<Sample> polled(Random random, int count) {
        List<Sample> readings = new ArrayList<>();
        for (long time = 0; readings.size() < count; time += 2 * MS + random.nextInt(60_000_000)) {
            readings.add(new Sample("s", time, 100 + random.nextGaussian()));
        }
        return readings;
    }

    @Test
    void aLagInTimeWeighsEachReadingByItsStep() {
        for (int seed = 0; seed < 20; seed++) {
            List<Sample> sent = polled(new Random(seed), 300);
            List<Sample> expected = new ArrayList<>();
            double y = sent.get(0).value();
            long last = 0;
            for (Sample x : sent) {
                y += (1 - Math.exp(-(x.timeNanos() - last) / 1e8)) * (x.value() - y);
                last = x.timeNanos();
                expected.add(new Sample("s", last, y, Math.exp(-last / 1e8) >= 0.001, false));
            }

            Bench.assertSame(
                    bench(TAG.smooth(Duration.ofMillis(100))).sendInBatches(sent, new Random(seed), 1).samples,
                    expected);
        }
    }

    @Test
    void withARateAGapIsFilledAndFlaggedForAsLongAsItCounts() {
        for (int seed = 0; seed < 20; seed++) {
            Random random = new Random(seed);
            double[] x = random.doubles(400).toArray();
            x[200] = (x[199] + x[201]) / 2;
            boolean inTime = seed % 2 == 0;
            double weight = inTime ? 1 - Math.exp(-1 / 4.0) : 1 / 5.0;
            List<Sample> sent = new ArrayList<>();
            List<Sample> expected = new ArrayList<>();
            double y = 0;
            for (int n = 0; n < x.length; n++) {
                y += weight * (x[n] - y);
                if (n != 200) {
                    sent.add(new Sample("s", n * MS, x[n]));
                    boolean filled = n > 200 && Math.pow(1 - weight, n - 200) >= 0.001;
                    expected.add(new Sample("s", n * MS, y, Math.pow(1 - weight, n) >= 0.001, filled));
                }
            }
            Stages stages = inTime
                    ? Stages.at(1000).smooth(Duration.ofMillis(4))
                    : Stages.at(1000).smooth(4);

            Bench.assertSame(
                    new Bench(stages, Bench.shortWait().edges(StreamOptions.Edges.ZERO))
                            .sendInBatches(sent, random, 1 + seed)
                            .samples,
                    expected);
        }
    }

    @Test
    void anotherLagStartsFromTheLastInput() {
        Bench bench = bench(TAG.smooth(1)).range(0, 50);

        bench.restoreWith(new Rule(TAG.smooth(3), StreamOptions.defaults())).send(50, 53);

        assertThat(bench.samples.get(49).edge()).isFalse();
        assertThat(bench.samples.get(50)).isEqualTo(new Sample("s", 50 * MS, 50, true, false));
    }

    @Test
    void smoothingNeitherOverflowsNorBecomesDenormal() {
        Bench bench = bench(TAG.scale(10, 0).smooth(0.5)).send(0, 1e308).send(1, -1e308);
        IntStream.range(2, 1500).forEach(time -> bench.send(time, 0));

        assertThat(Arrays.stream(bench.values()))
                .allMatch(y -> y == 0 || (Math.abs(y) >= Double.MIN_NORMAL && Double.isFinite(y)))
                .endsWith(0.0);
    }

    @Test
    void decimationKeepsEveryKthOutputOfAStep() {
        double[] all = new Bench(Stages.at(1000).smooth(2), Bench.shortWait())
                .range(0, 30)
                .finish()
                .values();
        Bench bench = new Bench(Stages.at(1000).smooth(2), Bench.shortWait().decimate(7));

        bench.send(0, IntStream.range(0, 9).asDoubleStream().toArray())
                .range(9, 30)
                .finish();

        assertThat(bench.times()).containsExactly(0, 7, 14, 21, 28);
        assertThat(bench.values()).containsExactly(all[0], all[7], all[14], all[21], all[28]);
    }

    @Test
    void scaleHitsBothEndsExactly() {
        assertThat(bench(TAG.scale(5530, 27648, 0, 10)).at(5530, 16589, 27648).values())
                .containsExactly(0, 5, 10);
        assertThat(bench(TAG.scale(1.8, 32)).at(-40, 100).values()).containsExactly(-40, 212);
        assertThatThrownBy(() -> TAG.scale(4, 4, 0, 1)).hasMessageContaining("from needs two different");
    }

    @Test
    void deadbandEmitsChangesAndHeartbeats() {
        Bench bench = bench(TAG.deadband(2, Duration.ofMillis(10)));
        double[] values = {0, 1, 1.9, 2, 3, 0, 0, 0, 0, 0, 0};
        for (int i = 0; i < values.length; i++) {
            bench.send(2 * i, values[i]).restoreWith(bench.stream.rule());
        }

        assertThat(bench.times()).containsExactly(0, 6, 10, 20);
        assertThat(bench.values()).containsExactly(0, 2, 0, 0);
        assertThat(bench(TAG.deadband(0.1)).at(20.1, 20.2, 20.29, 20.3).values())
                .containsExactly(20.1, 20.2, 20.3);
        assertThatThrownBy(() -> TAG.deadband(1).smooth(2)).hasMessageContaining("comes last");
    }

    @Test
    void deadbandStartsAfreshInEachSegmentAndEmitsNoFilledSample() {
        Bench bench = new Bench(Stages.at(1000).deadband(3), Bench.shortWait())
                .send(0, 0, 1)
                .send(5, 5, 5)
                .send(100, 5, 6)
                .finish();

        assertThat(bench.times()).containsExactly(0, 5, 100);
        assertThat(bench.blocks).extracting(SampleBlock::timeNanos).containsExactly(0L, 5 * MS, 100 * MS);
    }

    @Test
    void aCounterIsAddedUpBeforeItsGapsAreFilled() {
        Stages previous = Stages.at(1000).filter(FirFilter.of(1000, 0, 1));
        Bench bench = new Bench(previous, Bench.shortWait().counter(true).align(StreamOptions.Align.CAUSAL));

        bench.send(0, 98, 100)
                .send(3, 4, 6, 2)
                .send(500, 3, 3)
                .restoreWith(bench.stream.rule())
                .send(502, 1, 1)
                .finish();

        assertThat(bench.values()).containsExactly(98, 98, 102, 104, 106, 109, 109, 109, 110);
    }

    @Test
    void onlyAnAngleIsWrapped() {
        StreamOptions.Builder compass = StreamOptions.builder().wrap(0, 360);

        assertThat(new Bench(TAG.smooth(1), compass).send(0, 350).send(1, 20).values())
                .containsExactly(350, 5);
        assertThat(new Bench(TAG.scale(1, 15), compass).send(0, 350).values()).containsExactly(5);
        assertThat(new Bench(TAG.scale(0, 360, -2, 2), compass)
                        .send(0, 270)
                        .send(1, 90)
                        .send(2, 180)
                        .values())
                .containsExactly(1, -1, 0);
        Stages difference = Stages.at(1000).filter(FirFilter.of(1000, 1, -1));
        assertThat(new Bench(difference, compass.align(StreamOptions.Align.CAUSAL))
                        .send(0, 10, 350)
                        .finish()
                        .values())
                .containsExactly(0, -20);
    }

    @Test
    void aChangedRuleFinishesTheOldSegmentThroughTheStepsThatItKeeps() {
        Stages old = Stages.at(1000).median(3).smooth(1);
        StreamOptions.Builder centered = Bench.shortWait().align(StreamOptions.Align.CENTERED);
        double[] undisturbed = new Bench(old, centered).range(0, 20).finish().values();

        Bench bench = new Bench(old, centered).range(0, 20).restoreWith(new Rule(old.deadband(1), centered.build()));

        assertThat(bench.values()).containsExactly(undisturbed);
        assertThat(bench.restoreWith(new Rule(TAG, StreamOptions.defaults()))
                        .at(20)
                        .values())
                .endsWith(20);
    }

    @Test
    void theTailOfAChangedRuleIsStillScaled() {
        StreamOptions.Builder waiting = StreamOptions.builder().maxDisorder(Duration.ofMillis(25));
        List<Stages> rules = List.of(TAG.smooth(1).scale(2, 0), TAG.scale(2, 0));
        for (Stages before : rules) {
            for (Stages after : rules) {
                Bench bench = new Bench(before, waiting);
                IntStream.range(0, 6).forEach(i -> bench.send(10 * i, 5));

                double[] values = bench.restoreWith(new Rule(after, waiting.build()))
                        .finish()
                        .values();

                assertThat(values).hasSize(6).containsOnly(10);
            }
        }
    }

    /** Flink's side adds 20 bytes at most. The steps are long, since those take the most bytes. */
    @Test
    void aSmoothedTagStoresLittleAtAnyAge() {
        Bench bench = bench(TAG.smooth(Duration.ofHours(1)));
        int most = 0;
        for (int i = 0; i < 40_000; i++) {
            bench.send(1.7e12 + 600_000.0 * i, i);
            most = i % 101 == 0 ? Math.max(most, bench.snapshot().length) : most;
        }

        assertThat(most).isLessThanOrEqualTo(256 - 20);
    }
}
