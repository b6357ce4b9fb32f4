package io.tapline.recordings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tapline.recordings.clock.ClockEstimate;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Stamps are given in milliseconds, by row. */
class ClockEstimateTest {
    private static final ClockEstimate EVEN_100_HZ = new ClockEstimate(ClockEstimate.Kind.EVEN, 100, null, null, "");

    private final Random random = new Random(11);

    @Test
    void leavesGapsAndLossesOutOfTheRate() {
        int[] position = {0};
        ClockEstimate cadence =
                of(i -> 10.0 * (position[0] += i % 700 == 0 ? 100_000 : random.nextInt(5) == 0 ? 2 : 1));

        assertThat(cadence).isEqualTo(EVEN_100_HZ);
    }

    @Test
    void takesNoLossAt1kHzForRounding() {
        int[] position = {0};

        assertThat(of(i -> position[0] += random.nextInt(10) == 0 ? 2 : 1).rateHz())
                .isEqualTo(1000);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.9, 30, 128, 256, 300, 400, 512, 660, 700, 900, 990, 1024, 2000, 25_600})
    void seesThroughStampsInWholeMilliseconds(double rate) {
        assertCovers(of(i -> Math.floor(i * 1000 / rate)), rate, i -> Math.floor(i * 1000 / rate));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.8, 1.1, 10, 250})
    void seesThroughStampsInWholeSeconds(double rate) {
        IntToDoubleFunction stamp = i -> 1000 * Math.floor(0.3 + i / rate);

        assertCovers(of(stamp), rate, stamp);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 8, 50, 200})
    void countsBurstsButNotTheGapBetweenThem(int burst) {
        IntToDoubleFunction stamp = i -> i / burst * burst * 4.0 + i % burst * 0.01;
        ClockEstimate cadence = of(i -> stamp.applyAsDouble(i) + (i >= 2000 ? 60_000 : 0));

        assertCovers(cadence, 250, stamp);
        assertThat(cadence.tolerance()).isLessThan(Duration.ofMillis(8L * burst));
    }

    @Test
    void coversLateStampsThatCatchUp() {
        double[] late =
                random.doubles(5000).map(share -> share < 0.02 ? 8 : share).toArray();

        assertCovers(of(i -> 10 * i + late[i]), 100, i -> 10 * i + late[i]);
    }

    @Test
    void coversAStallInBursts() {
        IntToDoubleFunction stamp = i -> i >= 1000 && i < 1100 ? 4400 : i / 4 * 16;

        assertCovers(of(stamp), 250, stamp);
    }

    @Test
    void keepsTheGridOfASensorThatRests() {
        assertThat(of(i -> i / 50 * 60_000 + i % 50 * 10)).isEqualTo(EVEN_100_HZ);
    }

    @Test
    void keepsTheGridWhenRowsAreWrittenTwice() {
        List<Row> rows =
                IntStream.range(0, 400).mapToObj(i -> row(i / 2 * 10, i / 2)).toList();

        assertThat(ClockEstimate.of(rows).orElseThrow()).isEqualTo(EVEN_100_HZ);
    }

    @Test
    void coversTheJitterOfPackets() {
        List<Row> rows = IntStream.range(0, 400)
                .mapToObj(i -> row(i * 1000 + random.nextInt(100), new double[100]))
                .toList();
        ClockEstimate cadence = ClockEstimate.of(rows).orElseThrow();

        assertThat(cadence.rateHz()).isCloseTo(100, withinPercentage(0.1));
        assertThat(cadence.tolerance()).isBetween(Duration.ofMillis(100), Duration.ofMillis(200));
    }

    @ParameterizedTest
    @CsvSource({"60, 1000", "300, 1000", "5000, 1000", "300, 10", "5000, 10"})
    void findsNoPeriodInRandomSteps(int rows, double scale) {
        List<DoubleSupplier> kinds = List.of(
                () -> random.nextDouble(0.2, 3),
                () -> random.nextDouble(5, 15),
                random::nextExponential,
                () -> Math.exp(random.nextGaussian()),
                () -> Math.ceil(5 * random.nextExponential()));
        for (DoubleSupplier step : kinds) {
            double[] time = {0};
            ClockEstimate cadence = of(rows, i -> time[0] += scale * step.getAsDouble());

            assertThat(cadence.kind()).as("kind %d", kinds.indexOf(step)).isEqualTo(ClockEstimate.Kind.UNEVEN);
            assertThat(rows / cadence.rateHz() / (time[0] / 1000)).isBetween(0.2, 1.3);
        }
    }

    @ParameterizedTest
    @CsvSource({"300, 10", "300, 40", "4500, 10", "4500, 60", "2500, 16", "2500, 0.2"})
    void namesTheLineOnWhichThePaceChanges(int change, double after) {
        ClockEstimate cadence = of(i -> 20 * Math.min(i, change) + after * Math.max(0, i - change));

        assertThat(cadence.kind()).isEqualTo(ClockEstimate.Kind.UNEVEN);
        assertThat(cadence.pattern())
                .startsWith("from line " + (change + 2) + " ")
                .endsWith(" 20ms");
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.1, 0.25, 0.45})
    void takesJitterForNoLackOfAPeriod(double jitter) {
        for (double period : new double[] {10, 60_000}) {
            ClockEstimate cadence = of(i -> period * (i + random.nextDouble(-jitter, jitter)));

            assertThat(cadence.kind()).isNotEqualTo(ClockEstimate.Kind.UNEVEN);
            assertThat(cadence.rateHz()).isCloseTo(1000 / period, withinPercentage(0.2));
        }
    }

    /** The rate is right, and no row would be taken for a gap or a duplicate. */
    private static void assertCovers(ClockEstimate cadence, double rate, IntToDoubleFunction stamp) {
        assertThat(cadence.rateHz()).isCloseTo(rate, withinPercentage(0.2));
        double period = 1000 / cadence.rateHz();
        double worst = IntStream.range(1, 5000)
                .mapToDouble(i -> Math.abs(stamp.applyAsDouble(i) - stamp.applyAsDouble(i - 1) - period))
                .max()
                .orElseThrow();
        assertThat(worst)
                .isLessThanOrEqualTo(
                        cadence.tolerance() == null
                                ? period / 2
                                : cadence.tolerance().toNanos() / 1e6);
    }

    private static ClockEstimate of(IntToDoubleFunction stamp) {
        return of(5000, stamp);
    }

    private static ClockEstimate of(int rows, IntToDoubleFunction stamp) {
        return ClockEstimate.of(IntStream.range(0, rows)
                        .mapToLong(i -> Math.round(stamp.applyAsDouble(i) * 1e6))
                        .toArray())
                .orElseThrow();
    }

    private static Row row(double millis, double... values) {
        return new Row(1, "", List.of(), Math.round(millis * 1e6), new double[][] {values}, null);
    }
}
