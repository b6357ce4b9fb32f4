package io.tapline.signal.internal;

import static io.tapline.signal.internal.Bench.MS;
import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.signal.Sample;
import io.tapline.signal.StreamOptions;
import io.tapline.signal.StreamOptions.Align;
import io.tapline.signal.StreamOptions.Edges;
import io.tapline.signal.internal.OfflineChain.Point;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A sensor whose true segments are known meets random troubles, and must come out as a random chain defines. */
class TroubleMixTest {
    private static final int MAX_FILL = 4;

    /** The seeds from this one on add smooth, scale and recursive filters to the window stages. */
    private static final int WINDOW_SEEDS = 200;

    private static final long DAY = 86_400_000 * MS;

    /** A position of a segment; with no stamp, it never reached the filter. */
    private record Cell(Long time, double value) {}

    private final List<Sample> sent = new ArrayList<>();
    private final List<List<Cell>> segments = new ArrayList<>(List.of(new ArrayList<>()));
    private Random random;
    private long clock = 1_700_000_000_000L * MS;
    private int jitter;
    private int expectedRejects;

    static IntStream seeds() {
        return IntStream.range(0, WINDOW_SEEDS + 60);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void anyCuttingAndAnySnapshotGiveTheOfflineResult(int seed) {
        random = new Random(seed);
        jitter = random.nextInt(3) == 0 ? 240_000 : 0;
        for (int i = 0; i < 25; i++) {
            sent.addAll(good(45 + random.nextInt(100)));
            trouble();
        }
        sent.addAll(good(45));
        OfflineChain chain = new OfflineChain(random, seed % 2 == 0 ? 1 : random.nextInt(5), seed % 3 == 0 ? 150 : 6);
        for (int steps = seed < WINDOW_SEEDS ? 0 : 1 + random.nextInt(2); steps > 0; steps--) {
            chain.withStep();
        }
        StreamOptions.Builder options = StreamOptions.builder()
                .maxDisorder(Duration.ofMillis(20))
                .maxFill(MAX_FILL)
                .validRange(-1000, 1000)
                .align(random.nextBoolean() ? Align.CENTERED : Align.CAUSAL)
                .edges(random.nextBoolean() ? Edges.HOLD : Edges.ZERO)
                .decimate(random.nextBoolean() ? 1 : 2 + random.nextInt(5));
        if (seed >= WINDOW_SEEDS) {
            options.align(Align.CAUSAL);
        }
        List<Sample> expected = new ArrayList<>();
        segments.forEach(segment -> expected.addAll(offline(segment, chain, options.build())));

        for (int longestBlock : new int[] {1, 3, 8}) {
            Bench bench = new Bench(chain.stages, options).sendInBatches(sent, random, longestBlock);
            assertThat(bench.rejects).hasSize(expectedRejects);
            Bench.assertSame(bench.samples, expected);
            assertThat(bench.counts.samplesIn()).isEqualTo(sent.size());
            if (options.build().decimate() == 1) {
                assertThat(bench.counts.samplesOut() + bench.rejects.size()).isEqualTo(sent.size());
            }
        }
    }

    private List<Sample> good(int count) {
        List<Sample> samples = new ArrayList<>();
        for (int i = 0; i < count; i++, clock += MS) {
            Sample sample = new Sample("s", clock + random.nextInt(jitter + 1), random.nextGaussian());
            segments.get(segments.size() - 1).add(new Cell(sample.timeNanos(), sample.value()));
            samples.add(sample);
        }
        return samples;
    }

    private void lose(int count) {
        clock += count * MS;
        if (count > MAX_FILL) {
            segments.add(new ArrayList<>());
        } else {
            IntStream.range(0, count)
                    .forEach(i -> segments.get(segments.size() - 1).add(new Cell(null, 0)));
        }
    }

    private void sendInVain(long time, double value) {
        sent.add(new Sample("s", time, value));
        expectedRejects++;
    }

    private void trouble() {
        int size = 1 + random.nextInt(7);
        switch (random.nextInt(9)) {
            case 0 -> lose(random.nextBoolean() ? size : 5000);
            case 1 -> {
                IntStream.range(0, size).forEach(i -> sendInVain(clock + i * MS, i % 2 == 0 ? Double.NaN : 1e9));
                lose(size);
            }
            case 2 -> {
                List<Sample> overtaken = good(size);
                sent.addAll(good(1 + random.nextInt(7)));
                sent.addAll(overtaken);
            }
            case 3 ->
                List.copyOf(sent.subList(sent.size() - size - 3, sent.size() - random.nextInt(4)))
                        .forEach(again -> sendInVain(again.timeNanos(), again.value()));
            case 4 -> {
                sendInVain(random.nextBoolean() ? clock + DAY : 0, 5);
                lose(1);
            }
            case 5 -> {
                clock -= random.nextBoolean() ? DAY : 30 * MS;
                segments.add(new ArrayList<>());
            }
            case 6 -> {
                long overdue = clock;
                lose(1);
                sent.addAll(good(40));
                sendInVain(overdue, 5);
            }
            case 7 ->
                List.copyOf(sent.subList(sent.size() - 37 - size, sent.size()))
                        .forEach(again -> sendInVain(again.timeNanos(), again.value()));
            default -> {
                sendInVain(clock + 30 * MS, 5);
                lose(random.nextInt(2));
            }
        }
    }

    private static List<Sample> offline(List<Cell> cells, OfflineChain chain, StreamOptions options) {
        List<Point> even = IntStream.range(0, cells.size())
                .mapToObj(n ->
                        new Point(interpolated(cells, n), false, cells.get(n).time() == null))
                .toList();
        List<Point> points = chain.apply(even, options);
        List<Sample> outputs = new ArrayList<>();
        for (int n = 0; n < cells.size(); n += options.decimate()) {
            Point point = points.get(n);
            if (cells.get(n).time() != null) {
                outputs.add(new Sample("s", cells.get(n).time(), point.value(), point.edge(), point.filled()));
            }
        }
        return outputs;
    }

    private static double interpolated(List<Cell> cells, int at) {
        int before = at;
        int after = at;
        while (cells.get(before).time() == null) {
            before--;
        }
        while (cells.get(after).time() == null) {
            after++;
        }
        double rise = cells.get(after).value() - cells.get(before).value();
        return cells.get(before).value() + (after == before ? 0 : rise * (at - before) / (after - before));
    }
}
