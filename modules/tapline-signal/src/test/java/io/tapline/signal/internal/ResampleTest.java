package io.tapline.signal.internal;

import static io.tapline.signal.internal.Bench.MS;
import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.signal.Origin;
import io.tapline.signal.Sample;
import io.tapline.signal.Stages;
import io.tapline.signal.StreamOptions;
import io.tapline.signal.internal.order.RecordBatch;
import io.tapline.signal.internal.rules.Rule;
import io.tapline.signal.internal.steps.Step;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ResampleTest {
    private static final long START = 1_700_000_000_000_000_000L;

    private static double tone(double hz, long stamp) {
        return Math.sin(2 * Math.PI * hz * (stamp - START) / 1e9);
    }

    private static Bench run(Stages stages, int count, IntToLongFunction stamp, IntToDoubleFunction value) {
        Bench bench = new Bench(stages, StreamOptions.builder());
        RecordBatch<Origin> records = new RecordBatch<>();
        IntStream.range(0, count).forEach(n -> records.add(stamp.applyAsLong(n), value.applyAsDouble(n), null));
        bench.stream.add(records);
        return bench.finish();
    }

    private static double worstError(List<Sample> outputs, double offset, double hz) {
        return outputs.stream()
                .filter(output -> !output.edge())
                .mapToDouble(output -> Math.abs(output.value() - offset - tone(hz, output.timeNanos())))
                .max()
                .orElseThrow();
    }

    @ParameterizedTest
    @CsvSource({
        "1000, 250, 60",
        "100, 128, 60",
        "1000, 1000, 60",
        "1000, 999, 20",
        "25000, 1000, 60",
        "1000, 3, 60",
        "1, 50, 60",
        "1000, 160, 100",
        "1000, 30, 100"
    })
    void passesUpTo80PercentAndStopsFromTheLowerNyquistFrequency(double rate, double to, double decibels) {
        Stages stages = Stages.at(rate).resample(to, decibels);
        double deviation = Math.pow(10, -decibels / 20);
        double nyquist = Math.min(rate, to) / 2;
        int count = (int) (200 * Math.max(1, rate / to));
        IntToLongFunction stamp = n -> START + 12_345 + Math.round(n * 1e9 / rate);
        for (double share : new double[] {0.01, 0.3, 0.55, 0.7, 0.75, 0.78, 0.8}) {
            double hz = share * nyquist;
            Bench bench = run(stages, count, stamp, n -> 101_325 + tone(hz, stamp.applyAsLong(n)));
            assertThat(worstError(bench.samples, 101_325, hz)).as("%s Hz", hz).isLessThan(deviation);
        }
        for (double hz = nyquist; hz < rate / 2; hz *= hz < 1.2 * nyquist ? 1.01 : 1.37) {
            double stopped = hz;
            Bench bench = run(stages, count, stamp, n -> tone(stopped, stamp.applyAsLong(n)));
            assertThat(worstError(bench.samples, 0, 0)).as("%s Hz", hz).isLessThan(deviation);
        }
    }

    @ParameterizedTest
    @CsvSource({"3, 1", "128, 1", "997123, 1000", "3, 7", "25600, 1"})
    void stampsAreTheMultiplesOfThePeriodSince1970(long ticks, long seconds) {
        long first = START + 123_456_789;
        Bench bench = run(Stages.at(10).resample((double) ticks / seconds), 100, n -> first + n * 100 * MS, n -> 1);
        BigDecimal period = BigDecimal.valueOf(seconds * 1_000_000_000L)
                .divide(BigDecimal.valueOf(ticks), 30, RoundingMode.HALF_UP);
        long tick = BigDecimal.valueOf(first)
                .divide(period, 0, RoundingMode.CEILING)
                .longValueExact();
        long last = BigDecimal.valueOf(first + 9900 * MS)
                .divide(period, 0, RoundingMode.FLOOR)
                .longValueExact();
        assertThat(bench.samples).hasSize((int) (last - tick + 1));
        double worst = 0;
        for (Sample sample : bench.samples) {
            BigDecimal exact = period.multiply(BigDecimal.valueOf(tick++));
            worst = Math.max(
                    worst,
                    Math.abs(exact.subtract(BigDecimal.valueOf(sample.timeNanos()))
                            .doubleValue()));
        }
        assertThat(worst).isLessThan(1.01);
    }

    @Test
    void followsADriftingClockAndSmoothsItsJitter() {
        Random random = new Random(1);
        IntToLongFunction truth = n -> START + n * 1_004_000L;
        Bench bench = run(
                Stages.at(1000).resample(200),
                30_000,
                n -> truth.applyAsLong(n) + random.nextInt(-200_000, 200_001),
                n -> tone(50, truth.applyAsLong(n)));
        // Taken as they are, the stamps would cost 0.063.
        assertThat(worstError(bench.samples.subList(1000, bench.samples.size()), 0, 50))
                .isLessThan(0.005);
    }

    @Test
    void aClockThatGetsStuckNeedsNoMoreStateAsItGoesOn() {
        Bench bench =
                new Bench(Stages.at(1000).resample(500), StreamOptions.builder().tolerance(Duration.ofMillis(100)));
        for (int n = 0; n < 300_000; n += 50) {
            bench.send(Math.min(n, 10_000), new double[50]);
        }
        assertThat(bench.snapshot().length).isLessThan(2000);
        assertThat(bench.finish().samples).hasSizeBetween(5000, 6000);
    }

    @Test
    void oneKilohertzToOneAMinuteNeedsLittleState() {
        Bench bench = new Bench(Stages.at(1000).resample(1.0 / 60), StreamOptions.builder());
        for (int second = 0; second < 3600; second++) {
            double[] block = new double[1000];
            int first = 1000 * second;
            Arrays.setAll(block, n -> tone(1.0 / 600, START + (first + n) * MS) + n % 2);
            bench.stream.add(RecordBatch.of(START + first * MS, block, null));
        }
        assertThat((long) bench.snapshot().length)
                .isLessThan(bench.stream.rule().stateBytes())
                .isLessThan(10_000);
        assertThat(bench.finish().samples).hasSize(60);
        assertThat(worstError(bench.samples, 0.5, 1.0 / 600)).isLessThan(0.001);
    }

    static IntStream seeds() {
        return IntStream.range(0, 60);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void anyCuttingAndAnySnapshotGiveTheSameResult(int seed) {
        Random random = new Random(seed);
        double to = new double[] {1000, 3000, 333, 40, 7}[seed % 5];
        Stages stages = new OfflineChain(random, random.nextInt(3), 6).stages.resample(to);
        stages = random.nextBoolean() ? stages.average(5) : random.nextBoolean() ? stages.resample(to * 0.7) : stages;
        StreamOptions.Builder options = Bench.shortWait().maxFill(3).edges(StreamOptions.Edges.values()[seed % 2]);
        if (seed % 7 == 0) {
            options.grid(StreamOptions.Grid.LINEAR);
        }
        List<Sample> sent = new ArrayList<>();
        int jitter = random.nextBoolean() ? 1 : 200_000;
        for (int n = 0; n < 8000; n += random.nextInt(900) == 0 ? 2 + random.nextInt(4) : 1) {
            sent.add(new Sample("s", START + n * MS + random.nextInt(jitter), random.nextGaussian()));
        }
        Bench whole = run(stages, options, sent);
        assertThat(whole.samples).isNotEmpty().isSortedAccordingTo(Comparator.comparingLong(Sample::timeNanos));
        Bench.assertSame(
                new Bench(stages, options).sendInBatches(sent, random, 1 + random.nextInt(9)).samples, whole.samples);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1280, 333, 7})
    void sensorsThatTakeTurnsInOneRulesArraysComeOutAsIfAlone(double to) {
        Stages stages = Stages.at(1000).average(3).resample(to).average(5).average(3);
        Rule shared = new Rule(stages, StreamOptions.defaults());
        List<Bench> alone = Stream.generate(() -> new Bench(stages, StreamOptions.builder()))
                .limit(2)
                .toList();
        List<Bench> sharing = Stream.generate(() -> new Bench(stages, StreamOptions.builder()).restoreWith(shared))
                .limit(2)
                .toList();
        Random random = new Random(1);
        int sent = 0;
        for (int size : new int[] {1, 9000, 2, 300, Step.PIECE + 5000, 40, 1, 5000}) {
            for (int sensor = 0; sensor < 2; sensor++) {
                double[] block = random.doubles(size).toArray();
                alone.get(sensor).send(sent, block.clone());
                sharing.get(sensor).send(sent, block);
            }
            sent += size;
        }
        for (int sensor = 0; sensor < 2; sensor++) {
            assertThat(alone.get(sensor).finish().samples).hasSizeGreaterThan((int) (0.99 * sent * to / 1000));
            Bench.assertSame(sharing.get(sensor).finish().samples, alone.get(sensor).samples);
        }
    }

    private static Bench run(Stages stages, StreamOptions.Builder options, List<Sample> sent) {
        Bench bench = new Bench(stages, options);
        RecordBatch<Origin> records = new RecordBatch<>();
        sent.forEach(sample -> records.add(sample.timeNanos(), sample.value(), null));
        bench.stream.add(records);
        return bench.finish();
    }

    @Test
    void flagsReachAllThatDependsOnAFillOrAnEdge() {
        Stages stages = Stages.at(1000).resample(40);
        List<Sample> sent = IntStream.range(0, 6000)
                .mapToObj(n -> new Sample("s", n * MS, Math.sin(n * n)))
                .toList();
        List<Sample> clean = run(stages, Bench.shortWait(), sent).samples;
        List<Sample> cut = new ArrayList<>(sent.subList(1200, 5200));
        cut.remove(2000);
        List<Sample> outputs = run(stages, Bench.shortWait(), cut).samples;
        List<Sample> unflagged = outputs.stream()
                .filter(output -> !output.edge() && !output.filled())
                .toList();
        assertThat(unflagged).hasSizeBetween(60, outputs.size() - 60);
        Bench.assertSame(
                unflagged,
                unflagged.stream()
                        .map(output -> clean.get((int) (output.timeNanos() / (25 * MS))))
                        .toList());
    }
}
