package io.tapline.signal.internal;

import static io.tapline.signal.RejectReason.DUPLICATE;
import static io.tapline.signal.RejectReason.INVALID_VALUE;
import static io.tapline.signal.RejectReason.LATE;
import static io.tapline.signal.RejectReason.STRAY_TIME;
import static io.tapline.signal.internal.Bench.IDENTITY;
import static io.tapline.signal.internal.Bench.MS;
import static io.tapline.signal.internal.Bench.shortWait;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.tapline.signal.Sample;
import io.tapline.signal.Stages;
import io.tapline.signal.StreamOptions;
import io.tapline.signal.StreamOptions.Align;
import io.tapline.signal.StreamOptions.BlockTime;
import io.tapline.signal.StreamOptions.Grid;
import io.tapline.signal.StreamOptions.Stamps;
import io.tapline.signal.internal.OfflineChain.Point;
import io.tapline.signal.internal.output.OutputBatch;
import io.tapline.signal.internal.rules.Rule;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class GridTest {
    private static final long LONGEST_STEP = 40 * MS;

    static IntStream seeds() {
        return IntStream.range(0, 150);
    }

    private static StreamOptions.Builder on(Grid grid) {
        return shortWait().grid(grid).maxFill(Duration.ofNanos(LONGEST_STEP));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void anyArrivalAndAnySnapshotGiveTheOfflineResult(int seed) {
        Random random = new Random(seed);
        StreamOptions.Builder options = on(Grid.values()[seed % 3])
                .stamps(random.nextBoolean() ? Stamps.GRID : Stamps.INPUT)
                .align(random.nextBoolean() ? Align.CENTERED : Align.CAUSAL);
        OfflineChain chain = new OfflineChain(random, random.nextInt(4), 8);
        double meanStep = (random.nextBoolean() ? 0.3 : 3) * MS;
        List<Sample> sent = new ArrayList<>();
        List<Sample> expected = new ArrayList<>();
        long time = (random.nextBoolean() ? 1_700_000_000_000L : -300) * MS;
        for (int segments = 0; segments < 5; segments++) {
            List<Sample> segment = new ArrayList<>();
            time += LONGEST_STEP;
            for (int left = 1 + random.nextInt(random.nextBoolean() ? 3 : 200); left > 0; left--) {
                time += 100_000 * (1 + Math.min(399, (long) (random.nextExponential() * meanStep / 100_000)));
                segment.add(new Sample("s", time, random.nextGaussian()));
            }
            sent.addAll(segment);
            expected.addAll(offline(segment, chain, options.build()));
        }
        int repeats = shuffleAndRepeat(sent, random);

        Bench bench = new Bench(chain.stages, options).sendInBatches(sent, random, 1);
        Bench.assertSame(bench.samples, expected);
        assertThat(bench.reasons()).hasSize(repeats).allMatch(DUPLICATE::equals);
    }

    private static int shuffleAndRepeat(List<Sample> sent, Random random) {
        int repeats = 0;
        for (int i = 0; i + 1 < sent.size(); i += 3 + random.nextInt(20)) {
            if (random.nextBoolean()) {
                sent.add(i + 1, new Sample("s", sent.get(i).timeNanos(), 99));
                repeats++;
            } else if (sent.get(i + 1).timeNanos() - sent.get(i).timeNanos() < 5 * MS) {
                Collections.swap(sent, i, i + 1);
            }
        }
        return repeats;
    }

    private static List<Sample> offline(List<Sample> segment, OfflineChain chain, StreamOptions options) {
        Grid grid = options.grid().orElseThrow();
        long start = segment.get(0).timeNanos();
        long end = segment.get(segment.size() - 1).timeNanos();
        long first = grid == Grid.MEAN ? Math.floorDiv(start + MS / 2, MS) : Math.floorDiv(start, MS);
        long last = grid == Grid.MEAN ? Math.floorDiv(end + MS / 2, MS) : -Math.floorDiv(-end, MS);
        List<Sample> known = grid == Grid.MEAN ? cellMeans(segment) : segment;
        List<Point> even = LongStream.rangeClosed(first, last)
                .mapToObj(k -> new Point(
                        at(known, k * MS, grid == Grid.HOLD).value(),
                        false,
                        grid == Grid.MEAN && known.stream().noneMatch(cell -> cell.timeNanos() == k * MS)))
                .toList();
        List<Sample> points = new ArrayList<>();
        for (Point point : chain.apply(even, options)) {
            points.add(new Sample("s", (first + points.size()) * MS, point.value(), point.edge(), point.filled()));
        }
        if (options.stamps() == Stamps.INPUT) {
            return segment.stream()
                    .map(sample -> at(points, sample.timeNanos(), false))
                    .toList();
        }
        points.removeIf(point -> grid != Grid.MEAN && (point.timeNanos() < start || point.timeNanos() > end));
        return points;
    }

    private static List<Sample> cellMeans(List<Sample> segment) {
        Map<Long, Double> means = segment.stream()
                .collect(Collectors.groupingBy(
                        sample -> Math.floorDiv(sample.timeNanos() + MS / 2, MS) * MS,
                        TreeMap::new,
                        Collectors.averagingDouble(Sample::value)));
        return means.entrySet().stream()
                .map(cell -> new Sample("s", cell.getKey(), cell.getValue()))
                .toList();
    }

    /** NumPy's interp, with the flags of both neighbours. */
    private static Sample at(List<Sample> known, long time, boolean holds) {
        Sample before = known.stream()
                .filter(s -> s.timeNanos() <= time)
                .reduce((a, b) -> b)
                .orElse(known.get(0));
        Sample after =
                known.stream().filter(s -> s.timeNanos() >= time).findFirst().orElse(before);
        double share = holds || after == before
                ? 0
                : (double) (time - before.timeNanos()) / (after.timeNanos() - before.timeNanos());
        return new Sample(
                "s",
                time,
                before.value() + share * (after.value() - before.value()),
                before.edge() || after.edge() || time < before.timeNanos() || time > after.timeNanos(),
                before.filled() || after.filled());
    }

    @Test
    void everyRecordWaitsAndOutputGoesNoFurtherThanTheLastStamp() {
        Bench bench = new Bench(IDENTITY, on(Grid.HOLD)).at(0.5, 3.2);
        assertThat(bench.samples).isEmpty();
        assertThat(bench.at(8.5).times()).containsExactly(1, 2, 3);
        assertThat(bench.stream.earliestWaiting()).isEqualTo(4 * MS);
        assertThat(bench.finish().values()).containsExactly(0.5, 0.5, 0.5, 3.2, 3.2, 3.2, 3.2, 3.2);
    }

    @Test
    void eachMisplacedSampleGetsItsTrueReason() {
        Bench bench = new Bench(IDENTITY, on(Grid.LINEAR).stamps(Stamps.INPUT));
        bench.at(0, 3, 7, 14, 20, 7, 21, 8, 22, 30, 9e6, 31, 32, -9e6, 33)
                .send(34, Double.NaN)
                .at(35)
                .finish();
        assertThat(bench.times()).containsExactly(0, 3, 7, 14, 20, 21, 22, 30, 31, 32, 33, 35);
        assertThat(bench.reasons()).containsExactly(DUPLICATE, LATE, STRAY_TIME, STRAY_TIME, INVALID_VALUE);
        assertThat(bench.counts.segments()).isOne();
    }

    @Test
    void aHoleOfAMillionPointsIsMadeInPieces() {
        for (StreamOptions.Builder options : List.of(on(Grid.LINEAR), on(Grid.MEAN), shortWait())) {
            List<Integer> pieces = new ArrayList<>();
            Bench bench = new Bench(Stages.at(1000).average(3), options.maxFill(Duration.ofMillis(1 << 20))) {
                @Override
                public void filtered(OutputBatch outputs) {
                    pieces.add(outputs.values().length);
                }
            };
            bench.at(0, 1 << 20).finish();
            assertThat(bench.counts.segments()).isOne();
            assertThat(bench.counts.samplesOut())
                    .isEqualTo(options.build().grid().isPresent() ? (1 << 20) + 1 : 2);
            assertThat(pieces).allMatch(size -> size <= 1 << 17);
        }
    }

    @Test
    void maxFillAsADurationIsTheLongestStepWithinASegment() {
        Bench bench = new Bench(IDENTITY, shortWait().maxFill(Duration.ofMillis(30)));
        assertThat(bench.range(0, 9).range(38, 50).range(80, 90).finish().counts.fills())
                .isEqualTo(29);
        assertThat(bench.counts.segments()).isEqualTo(2);
        assertThat(new Rule(IDENTITY, shortWait().maxFill(Duration.ofMinutes(9)).build()).idleTimeout())
                .hasMinutes(9);
        assertThatThrownBy(() -> new Rule(
                        IDENTITY,
                        shortWait().maxFill(Duration.ofMillis((1 << 20) + 1)).build()))
                .hasMessageContainingAll("max-fill", "1,048,576", "17.48min");
    }

    @Test
    void anAngleIsFilledAndAveragedTheShortWayRound() {
        Bench bench = new Bench(Stages.at(1000).average(3), shortWait().wrap(0, 360));
        bench.send(0, 340, 350)
                .restoreWith(bench.stream.rule())
                .send(3, 10, 20)
                .send(99, 355, 355)
                .finish();
        assertThat(bench.values()).containsExactly(new double[] {343.33, 350, 10, 16.67, 355, 355}, within(0.01));
    }

    @Test
    void aHugeAngleCostsOnlyItself() {
        Bench bench = new Bench(IDENTITY, shortWait().wrap(-180, 180))
                .send(0, 1e30, 101.25, 3e38, -170, 170)
                .finish();
        assertThat(bench.values()).containsSubsequence(101.25, -170, 170);
    }

    @Test
    void aBlockMayBeStampedAtItsLastSample() {
        Bench bench = new Bench(IDENTITY, shortWait().blockTime(BlockTime.LAST));
        assertThat(bench.send(2, 7, 8, 9).send(3, 10).send(5, 11, 12).finish().times())
                .containsExactly(0, 1, 2, 3, 4, 5);
    }

    @Test
    void turningAGridOnEndsTheSegmentAndLosesNothing() {
        Bench bench = new Bench(Stages.at(1000).average(5), shortWait()).range(0, 20);
        bench.restoreWith(new Rule(Stages.at(1000).average(5), on(Grid.LINEAR).build()))
                .at(20, 23.5, 29)
                .finish();
        assertThat(bench.times())
                .containsExactly(IntStream.range(0, 30).asDoubleStream().toArray());
    }
}
