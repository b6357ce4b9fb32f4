package io.tapline.signal.internal;

import static io.tapline.signal.Summary.Figure.COUNT;
import static io.tapline.signal.Summary.Figure.CREST;
import static io.tapline.signal.Summary.Figure.FREQUENCY;
import static io.tapline.signal.Summary.Figure.KURTOSIS;
import static io.tapline.signal.Summary.Figure.MEAN;
import static io.tapline.signal.Summary.Figure.STD;
import static io.tapline.signal.internal.Bench.MS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tapline.signal.Sample;
import io.tapline.signal.Stages;
import io.tapline.signal.Summary;
import io.tapline.signal.Summary.Figure;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The figures of {@code summary}, against their definitions. */
class SummaryFiguresTest {
    private static final Figure[] WITHOUT_SPECTRUM =
            EnumSet.complementOf(EnumSet.of(FREQUENCY)).toArray(Figure[]::new);

    private static double defined(Figure figure, double[] x) {
        DoubleSummaryStatistics all = Arrays.stream(x).summaryStatistics();
        double rms = Math.sqrt(moment(x, 0, 2));
        double peak = Math.max(all.getMax(), -all.getMin());
        double[] shifted = Arrays.stream(x).map(value -> value - all.getMin()).toArray();
        double center = moment(shifted, 0, 1);
        return switch (figure) {
            case COUNT -> x.length;
            case MEAN -> all.getAverage();
            case MIN -> all.getMin();
            case MAX -> all.getMax();
            case STD -> Math.sqrt(moment(shifted, center, 2));
            case RMS -> rms;
            case PEAK -> peak;
            case PEAK_TO_PEAK -> all.getMax() - all.getMin();
            case CREST -> peak / rms;
            case KURTOSIS -> moment(shifted, center, 4) / Math.pow(moment(shifted, center, 2), 2);
            case FREQUENCY -> throw new IllegalArgumentException("it needs a spectrum");
        };
    }

    private static double moment(double[] x, double center, int power) {
        return Arrays.stream(x).map(v -> Math.pow(v - center, power)).sum() / x.length;
    }

    /** The one-sided periodogram times a bin's width, by the defining sum. */
    private static double power(double[] x, int bin) {
        int n = x.length;
        double mean = moment(x, 0, 1);
        double real = 0;
        double imaginary = 0;
        double squares = 0;
        for (int i = 0; i < n; i++) {
            double taper = Math.pow(Math.sin(Math.PI * i / n), 2);
            real += (x[i] - mean) * taper * Math.cos(2 * Math.PI * i * bin / n);
            imaginary += (x[i] - mean) * taper * Math.sin(2 * Math.PI * i * bin / n);
            squares += taper * taper;
        }
        return (bin == 0 || 2 * bin == n ? 1 : 2) * (real * real + imaginary * imaginary) / (n * squares);
    }

    private static double[] valuesOf(Bench bench, Object figure) {
        return bench.samples.stream()
                .filter(sample -> sample.sensor().equals("s/" + figure))
                .mapToDouble(Sample::value)
                .toArray();
    }

    private static Bench ofOneSegment(Figure[] figures, double... values) {
        Stages stages = Stages.at(1000).summary(Summary.everySegment().take(figures));
        return new Bench(stages, Bench.shortWait()).send(0, values).finish();
    }

    @ParameterizedTest
    @CsvSource({"true, 0, 70", "true, 1e9, 2500", "false, 0, 70", "false, 1e9, 2500"})
    void equalTheirDefinitionsHoweverTheInputIsCut(boolean hasRate, double offset, int everyMs) {
        Random random = new Random(everyMs);
        List<Sample> sent = new ArrayList<>();
        for (long ms = -3011; sent.size() < 6000; ms += random.nextInt(hasRate ? 100 : 2) == 0 ? 3 : 1) {
            sent.add(new Sample("s", ms * MS, offset + Math.pow(random.nextGaussian(), 3)));
        }
        List<Sample> expected = new ArrayList<>();
        var windows = sent.stream()
                .collect(Collectors.groupingBy(
                        s -> Math.floorDiv(s.timeNanos(), everyMs * MS), TreeMap::new, Collectors.toList()));
        windows.forEach((index, window) -> {
            double[] x = window.stream().mapToDouble(Sample::value).toArray();
            long stamp = Math.max(index * everyMs * MS, sent.get(0).timeNanos());
            Arrays.stream(WITHOUT_SPECTRUM).forEach(f -> expected.add(new Sample("s/" + f, stamp, defined(f, x))));
        });
        expected.removeIf(sample -> Double.isNaN(sample.value()));
        Stages stages = (hasRate ? Stages.at(1000) : Stages.withoutRate())
                .summary(Summary.every(Duration.ofMillis(everyMs)).take(WITHOUT_SPECTRUM));

        for (int longestBlock : hasRate ? new int[] {1, 7, 300} : new int[] {1}) {
            Bench bench = new Bench(stages, Bench.shortWait()).sendInBatches(sent, random, longestBlock);

            assertThat(bench.samples).hasSameSizeAs(expected);
            for (int i = 0; i < expected.size(); i++) {
                Sample want = expected.get(i);
                Sample got = bench.samples.get(i);
                assertThat(got.sensor() + got.timeNanos()).isEqualTo(want.sensor() + want.timeNanos());
                assertThat(got.value()).isCloseTo(want.value(), within(1e-10 + 1e-14 * Math.abs(want.value())));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {64, 100, 125, 211})
    void theSpectrumIsThePeriodogramWithTheFilledSamples(int length) {
        Random random = new Random(length);
        double[] x = random.doubles(3L * length).toArray();
        // The gap lies across a window's end.
        x[length - 1] = (2 * x[length - 2] + x[length + 1]) / 3;
        x[length] = (x[length - 2] + 2 * x[length + 1]) / 3;
        List<Sample> sent = IntStream.range(0, x.length)
                .filter(i -> i != length - 1 && i != length)
                .mapToObj(i -> new Sample("s", i * MS, x[i]))
                .toList();
        Summary summary = Summary.every(Duration.ofMillis(length))
                .take(FREQUENCY)
                .band("low", 0, 200)
                .band("high", 200, 500);

        Bench bench = new Bench(Stages.at(1000).summary(summary), Bench.shortWait()).sendInBatches(sent, random, 3);

        for (int window = 0; window < 3; window++) {
            double[] part = Arrays.copyOfRange(x, window * length, (window + 1) * length);
            double[] bands = new double[3];
            int strongest = 1;
            for (int bin = 0; bin <= length / 2; bin++) {
                bands[5 * bin < length ? 0 : 2 * bin < length ? 1 : 2] += power(part, bin);
                strongest = bin > 0 && power(part, bin) > power(part, strongest) ? bin : strongest;
            }
            assertThat(valuesOf(bench, "low")[window]).isCloseTo(Math.sqrt(bands[0]), within(1e-12));
            assertThat(valuesOf(bench, "high")[window]).isCloseTo(Math.sqrt(bands[1]), within(1e-12));
            assertThat(valuesOf(bench, FREQUENCY)[window]).isCloseTo(1000.0 * strongest / length, within(1e-9));
        }
    }

    @Test
    void aSegmentsSpectrumStopsAtTheLimit() {
        double[] x = new double[(1 << 20) + 200_000];
        Arrays.setAll(x, i -> i < 1 << 20 ? i % 4 : 1000 * (i % 8));

        assertThat(ofOneSegment(new Figure[] {COUNT, FREQUENCY}, x).values()).containsExactly(x.length, 250);
    }

    /** These three figures do not depend on the signal's size. */
    @ParameterizedTest
    @ValueSource(doubles = {1e-300, 1e-170, 1e-161, 1e-100, 1e-81, 1e80, 1e153, 1e154, 1e200, 1e307})
    void whereASumOverflowsOrUnderflowsAFigureIsRightOrLeftOut(double size) {
        Figure[] figures = {CREST, KURTOSIS, FREQUENCY};
        double[] x = new Random(1).doubles(100, -1, 1).toArray();
        Bench plain = ofOneSegment(figures, x);

        Bench scaled = ofOneSegment(figures, Arrays.stream(x).map(v -> v * size).toArray());

        for (Figure figure : figures) {
            double right = valuesOf(plain, figure)[0];
            assertThat(Arrays.stream(valuesOf(scaled, figure)))
                    .as(figure.toString())
                    .allSatisfy(value -> assertThat(value).isCloseTo(right, within(1e-9)));
        }
    }
}
