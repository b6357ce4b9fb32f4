package io.tapline.signal.internal;

import static io.tapline.signal.internal.Bench.MS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.tapline.signal.Sample;
import io.tapline.signal.Stages;
import io.tapline.signal.StreamOptions;
import io.tapline.signal.Summary;
import io.tapline.signal.Summary.Figure;
import io.tapline.signal.internal.rules.Rule;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class SummaryTest {
    private static final Stages START = Stages.at(1000);
    private static final Summary TENTH = Summary.every(Duration.ofMillis(100));
    private static final Set<Figure> PLAIN = EnumSet.complementOf(EnumSet.of(Figure.FREQUENCY));

    private static List<Sample> of(Bench bench, Object figure) {
        return bench.samples.stream()
                .filter(sample -> sample.sensor().equals("s/" + figure))
                .toList();
    }

    /** Each result as value@milliseconds, with e for edge and f for filled. */
    private static String show(Bench bench, Object figure) {
        return of(bench, figure).stream()
                .map(s -> Math.round(s.value()) + "@" + s.timeNanos() / MS + (s.edge() ? "e" : "")
                        + (s.filled() ? "f" : ""))
                .collect(Collectors.joining(" "));
    }

    /** By the definitions, for values that are {@code offset} plus {@code x}. */
    private static double defined(Figure figure, double offset, double[] x) {
        DoubleSummaryStatistics all = Arrays.stream(x).summaryStatistics();
        IntToDoubleFunction moment = k -> Arrays.stream(x)
                .map(v -> Math.pow(v - all.getAverage(), k))
                .average()
                .orElseThrow();
        double rms = Math.sqrt(
                Arrays.stream(x).map(v -> (offset + v) * (offset + v)).average().orElseThrow());
        double peak = Arrays.stream(x).map(v -> Math.abs(offset + v)).max().orElseThrow();
        return switch (figure) {
            case COUNT -> x.length;
            case MEAN -> offset + all.getAverage();
            case MIN -> offset + all.getMin();
            case MAX -> offset + all.getMax();
            case STD -> Math.sqrt(moment.applyAsDouble(2));
            case RMS -> rms;
            case PEAK -> peak;
            case PEAK_TO_PEAK -> all.getMax() - all.getMin();
            case CREST -> peak / rms;
            case KURTOSIS -> moment.applyAsDouble(4) / Math.pow(moment.applyAsDouble(2), 2);
            case FREQUENCY -> throw new IllegalArgumentException();
        };
    }

    @Test
    void figuresEqualTheirDefinitionsUnderAnyCutAndOffset() {
        for (int seed = 0; seed < 16; seed++) {
            Random random = new Random(seed);
            double offset = seed % 2 * 1e9;
            boolean isTag = seed % 4 > 1;
            List<Sample> sent = new ArrayList<>();
            for (long n = -2730; n < 2890; n += random.nextInt(30) > 0 ? 1 : 3) {
                sent.add(new Sample("s", n * MS, offset + Math.exp(random.nextGaussian()) - 2));
            }
            Summary summary = Summary.every(Duration.ofSeconds(2)).take(PLAIN.toArray(Figure[]::new));
            Stages stages = (isTag ? Stages.withoutRate() : START).summary(summary);

            Bench bench = new Bench(stages, Bench.shortWait()).sendInBatches(sent, random, isTag ? 1 : 1 + 4 * seed);

            for (Figure figure : PLAIN) {
                assertThat(of(bench, figure))
                        .extracting(result -> result.timeNanos() / MS)
                        .containsExactly(-2730L, -2000L, 0L, 2000L);
                for (Sample result : of(bench, figure)) {
                    double[] x = sent.stream()
                            .filter(s -> Math.floorDiv(s.timeNanos(), 2000 * MS)
                                    == Math.floorDiv(result.timeNanos(), 2000 * MS))
                            .mapToDouble(s -> s.value() - offset)
                            .toArray();
                    double expected = defined(figure, offset, x);
                    assertThat(result.value())
                            .as("%s", result)
                            .isCloseTo(expected, within(1e-11 * Math.abs(expected) + 1e-13));
                }
            }
        }
    }

    @Test
    void windowsAreFlaggedAtSegmentEndsAndFilledGaps() {
        Bench bench = new Bench(START.summary(TENTH.take(Figure.COUNT)), Bench.shortWait());

        bench.range(30, 298).range(303, 450).range(470, 520);
        assertThat(bench.stream.earliestWaiting()).isEqualTo(500 * MS);

        assertThat(show(bench.finish(), Figure.COUNT))
                .isEqualTo("70@30e 100@100 98@200f 97@300f 50@400e 30@470e 20@500e");
    }

    @Test
    void anUndefinedFigureIsLeftOut() {
        Summary summary = TENTH.take(Figure.KURTOSIS, Figure.CREST, Figure.FREQUENCY, Figure.STD);

        Bench bench = new Bench(START.summary(summary), Bench.shortWait())
                .send(0, new double[50])
                .finish();

        assertThat(bench.samples).containsExactly(new Sample("s/std", 0, 0, true, false));
    }

    @Test
    void aSegmentIsSummarizedWithoutItsEdgesUnlessItHasNothingElse() {
        Stages stages = START.average(11).summary(Summary.everySegment().take(Figure.COUNT));

        assertThat(show(
                        new Bench(stages, Bench.shortWait())
                                .range(7, 107)
                                .range(500, 508)
                                .finish(),
                        Figure.COUNT))
                .isEqualTo("90@7 8@500e");
    }

    /** A Hann taper puts 2/3 of a line's power into its own bin, and 1/6 into each neighbour. */
    @Test
    void bandsGiveTheRmsOfTheirLines() {
        Summary summary = TENTH.take(Figure.FREQUENCY)
                .band("low", 20, 100)
                .band("line", 200, 210)
                .band("empty", 300, 500);
        List<Sample> sent = LongStream.range(0, 300)
                .mapToObj(n ->
                        new Sample("s", n * MS, 1e6 + Math.sin(0.1 * Math.PI * n) + 3 * Math.cos(0.4 * Math.PI * n)))
                .toList();

        Bench bench = new Bench(START.summary(summary), Bench.shortWait()).sendInBatches(sent, new Random(1), 2);

        Map.of("frequency", 200.0, "low", Math.sqrt(0.5), "line", Math.sqrt(3), "empty", 0.0)
                .forEach((figure, value) -> assertThat(of(bench, figure))
                        .hasSize(3)
                        .allSatisfy(result -> assertThat(result.value()).isCloseTo(value, within(1e-9))));
    }

    @Test
    void aRestartMayChangeTheFiguresAndTheWindow() {
        Bench bench = new Bench(START.summary(TENTH.take(Figure.COUNT)), Bench.shortWait()).range(0, 150);
        StreamOptions options = Bench.shortWait().build();

        bench.restoreWith(new Rule(START.summary(TENTH.take(Figure.MIN, Figure.FREQUENCY)), options))
                .range(150, 320);
        bench.restoreWith(new Rule(
                        START.summary(Summary.every(Duration.ofMillis(50)).take(Figure.MIN)), options))
                .range(320, 410);

        assertThat(show(bench, Figure.MIN)).isEqualTo("100@100 200@200 300@300e 320@320e 350@350");
        assertThat(show(bench, Figure.FREQUENCY)).isEqualTo("10@200");
    }

    @Test
    void theMeanOfAnAngleIsWrappedAndExtremeStampsAreWindowed() {
        Stages stages = Stages.withoutRate().summary(TENTH.take(Figure.MEAN, Figure.PEAK_TO_PEAK));
        Bench vane = new Bench(stages, StreamOptions.builder().wrap(0, 360))
                .send(0, 350)
                .send(1, 30)
                .finish();
        Bench broken = new Bench(stages, StreamOptions.builder())
                .send(-1e30, 1)
                .send(1e30, 2)
                .finish();

        assertThat(vane.values()).containsExactly(10, 40);
        assertThat(broken.values()).containsExactly(1, 0, 2, 0);
    }

    @Test
    void mistakesAreRefusedWithTheirCause() {
        Map.of(
                        TENTH,
                        "take is missing",
                        TENTH.take(Figure.RMS).band("rms", 0, 50),
                        "two figures are named 'rms'",
                        TENTH.band("high", 400, 600),
                        "above the Nyquist frequency",
                        TENTH.band("thin", 50, 55),
                        "narrower than the 10 Hz",
                        Summary.every(Duration.ofHours(1)).take(Figure.FREQUENCY),
                        "1,048,576")
                .forEach((summary, cause) ->
                        assertThatThrownBy(() -> START.summary(summary)).hasMessageContaining(cause));
        assertThatThrownBy(() -> Stages.withoutRate().summary(TENTH.band("a", 1, 2)))
                .hasMessageContaining("rate is missing");
        assertThatThrownBy(() -> START.summary(TENTH.take(Figure.RMS)).median(3))
                .hasMessageContaining("comes last");
    }
}
