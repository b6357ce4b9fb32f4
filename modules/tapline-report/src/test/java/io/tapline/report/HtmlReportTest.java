package io.tapline.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tapline.design.BandType;
import io.tapline.design.FilterSpec;
import io.tapline.design.FirFilter;
import io.tapline.design.IirFilter;
import io.tapline.signal.internal.response.FirResponse;
import io.tapline.signal.internal.response.IirResponse;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HtmlReportTest {
    private static final FirFilter FILTER =
            FilterSpec.lowPass(1024).passTo(100).stopFrom(150).design();
    private static final long PERIOD_NANOS = 1_000_000_000 / 1024;

    @TempDir
    Path folder;

    @Test
    void tenMillionSamplesMakeASmallPageThatKeepsTheirSpikes() throws IOException {
        SignalTrace trace = new SignalTrace("long", 1024);
        for (int n = 0; n < 10_000_000; n++) {
            trace.add(n * PERIOD_NANOS, n == 1_234_567 ? 99 : n % 7 / 7.0, n == 9_999_999 ? -55 : n % 3 / 3.0);
        }

        Chart signal = trace.section().charts().get(0);
        double[] before = signal.lines().get(0).y();
        int spike = Arrays.stream(before).boxed().toList().indexOf(99.0);
        assertThat(signal.x()[spike]).isCloseTo(1_234_567 / 1024.0, within(1.0));
        assertThat(signal.lines().get(1).y()).contains(-55).hasSameSizeAs(signal.x());
        assertThat(page("long", trace).length()).isLessThan(2_000_000);
    }

    @Test
    void aFullPageIsWrittenInASmallHeap() throws Exception {
        Path file = folder.resolve("full.html");
        Process writer = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx80m",
                        "-XX:+UseSerialGC",
                        "-cp",
                        System.getProperty("java.class.path"),
                        FullPage.class.getName(),
                        file.toString())
                .redirectErrorStream(true)
                .start();
        byte[] output = writer.getInputStream().readAllBytes();

        assertThat(writer.waitFor())
                .as(new String(output, StandardCharsets.UTF_8))
                .isZero();
        assertThat(Files.size(file)).isGreaterThan(20_000_000);
    }

    /** The most signals, each with the most points, and with other times before than after. */
    static final class FullPage {
        private FullPage() {}

        public static void main(String[] args) {
            List<SignalTrace> traces = new ArrayList<>();
            for (int i = 0; i < HtmlReport.MOST_TRACES; i++) {
                SignalTrace trace = new SignalTrace("Δp " + i, 1024);
                for (int n = 0; n < 2 * MinMaxLine.MOST_BUCKETS; n++) {
                    trace.addBefore(n * PERIOD_NANOS, Math.sin(n));
                    trace.addAfter(n * PERIOD_NANOS + 1000, Math.cos(n));
                }
                traces.add(trace);
            }
            HtmlReport.write(Path.of(args[0]), "full", FILTER, traces);
        }
    }

    @Test
    void aShortSignalIsDrawnAsItWasEvenWhenItsClockStepsBack() {
        SignalTrace trace = new SignalTrace("short", 1);
        long[] seconds = {500, 501, 3, 4, 104};
        for (int n = 0; n < seconds.length; n++) {
            trace.add(seconds[n] * 1_000_000_000, n, n);
        }

        Chart signal = trace.section().charts().get(0);
        assertThat(signal.x()).containsExactly(0, 1, 2, 3, 4, 103);
        assertThat(signal.lines().get(0).y()).containsExactly(0, 1, 2, 3, Double.NaN, 4);
    }

    @ParameterizedTest
    @ValueSource(ints = {1000, 50_000})
    void theSpectrumReadsATonesAmplitudeDespiteAnOffset(int samples) {
        SignalTrace trace = new SignalTrace("tone", 1024);
        for (int n = 0; n < samples; n++) {
            double tone = Math.sin(2 * Math.PI * 50 * n / 1024);
            trace.add(n * PERIOD_NANOS, n == 20_000 ? Double.NaN : 101_325 + 10 * tone, 0.01 * tone);
        }

        Chart spectrum = trace.section().charts().get(1);
        assertThat(spectrum.x()[200]).isEqualTo(50);
        assertThat(spectrum.lines().get(0).y()[200]).isCloseTo(20, within(0.01));
        assertThat(spectrum.lines().get(1).y()[200]).isCloseTo(-40, within(0.01));
        assertThat(spectrum.lines().get(0).y()[800]).isLessThan(-80);
    }

    @Test
    void beforeKeepsItsOwnRateAndIsNotAliased() {
        SignalTrace trace = new SignalTrace("tone", 1024, true, 128, true);
        for (int n = 0; n < 50_000; n++) {
            trace.addBefore(n * PERIOD_NANOS, Math.sin(2 * Math.PI * 100 * n / 1024));
            if (n % 8 == 0) {
                trace.addAfter(n * PERIOD_NANOS, 0);
            }
        }

        Chart spectrum = trace.section().charts().get(1);
        double[] before = spectrum.lines().get(0).y();
        assertThat(before[Arrays.binarySearch(spectrum.x(), 100)]).isCloseTo(0, within(0.01));
        assertThat(before[Arrays.binarySearch(spectrum.x(), 28)]).isLessThan(-80);
        assertThat(spectrum.lines().get(1).y()[Arrays.binarySearch(spectrum.x(), 100)])
                .isNaN();
    }

    @Test
    void namesStayText() throws IOException {
        String name = "</script><!--<img src=x>{{js}}$1";

        assertThat(page(name, new SignalTrace(name, 1024)))
                .doesNotContain("<img")
                .contains("\\u003c/script>\\u003c!--\\u003cimg src=x>{{js}}$1");
    }

    @Test
    void theLimitsAreThoseOfTheSpecification() {
        List<Chart> charts = FilterCharts.of(new FirResponse(FILTER));

        assertThat(charts.get(0).limits()).hasSize(3).contains(new Chart.Limit(150, 512, -60, true));
        assertThat(Arrays.stream(charts.get(1).lines().get(0).y())).allMatch(decibels -> Math.abs(decibels) < 0.0087);
        assertThat(charts.get(2).lines().get(0).y()).containsOnly(FILTER.delaySamples());
        assertThat(charts.get(3).lines().get(0).y()).containsExactly(FILTER.taps());
        assertThat(charts.get(4).lines().get(0).y()[FILTER.length() - 1]).isCloseTo(1, within(1e-14));
    }

    /** A Butterworth filter has a gain of 1/√(1 + (f/cutoff)^2n), and a second-order one overshoots by exp(−π). */
    @ParameterizedTest
    @ValueSource(doubles = {0.01, 1})
    void aCutoffFarBelowTheRateIsResolved(double cutoffHz) {
        List<Chart> charts =
                FilterCharts.of(new IirResponse(IirFilter.butterworth(1000, BandType.LOWPASS, 2, cutoffHz)));

        Chart magnitude = charts.get(0);
        assertThat(magnitude.logX()).isTrue();
        assertThat(magnitude.x()[0]).isPositive().isLessThan(cutoffHz / 9);
        assertThat(IntStream.range(0, magnitude.x().length)
                        .filter(i -> magnitude.x()[i] < 3 * cutoffHz))
                .hasSizeGreaterThan(50)
                .allSatisfy(i -> assertThat(magnitude.lines().get(0).y()[i])
                        .isCloseTo(-10 * Math.log10(1 + Math.pow(magnitude.x()[i] / cutoffHz, 4)), within(0.01)));
        double[] step = charts.get(4).lines().get(0).y();
        assertThat(Arrays.stream(step).max().orElseThrow()).isCloseTo(1 + Math.exp(-Math.PI), within(1e-4));
        assertThat(step[step.length - 1]).isCloseTo(1, within(1e-3));
    }

    @Test
    void aNotchNarrowerThanTheGridShowsItsDepth() {
        Chart magnitude = FilterCharts.of(new IirResponse(IirFilter.notch(50_000, 1234.5, 5000, 1)))
                .get(0);

        assertThat(Arrays.stream(magnitude.lines().get(0).y()).min().orElseThrow())
                .isLessThan(-100);
    }

    private String page(String title, SignalTrace trace) throws IOException {
        Path file = folder.resolve("report.html");
        HtmlReport.write(file, title, FILTER, List.of(trace));
        return Files.readString(file);
    }
}
