package io.tapline.signal.internal;

import static io.tapline.design.BandType.BANDPASS;
import static io.tapline.design.BandType.BANDSTOP;
import static io.tapline.design.BandType.HIGHPASS;
import static io.tapline.design.BandType.LOWPASS;
import static io.tapline.signal.internal.Bench.MS;
import static io.tapline.signal.internal.Bench.shortWait;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tapline.design.BandType;
import io.tapline.design.IirFilter;
import io.tapline.signal.Sample;
import io.tapline.signal.Stages;
import io.tapline.signal.StreamOptions;
import io.tapline.signal.internal.rules.Rule;
import io.tapline.signal.internal.stages.Recursive;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A recursive filter as it runs, against its defining recurrence in 34 digits. */
class RecursiveTest {
    private static final IirFilter LOW = IirFilter.butterworth(1000, LOWPASS, 4, 100);

    /** Each input keeps half of the output before it, so ten samples leave less than 0.1%. */
    private static final IirFilter HALVING = IirFilter.of(1000, new double[] {0.5, 0, 0, 1, -0.5, 0});

    private final double[] x = new Random(1).doubles(450, 99, 101).toArray();

    static List<IirFilter> filters() {
        return List.of(
                LOW,
                IirFilter.butterworth(1000, HIGHPASS, 1, 0.5),
                IirFilter.butterworth(1000, LOWPASS, 3, 490),
                IirFilter.butterworth(1000, BANDPASS, 7, 20, 200),
                IirFilter.butterworth(1000, BANDSTOP, 4, 45, 55),
                IirFilter.notch(1000, 50, 30, 3));
    }

    @ParameterizedTest
    @MethodSource("filters")
    void followsTheRecurrenceFromASteadyStateOrFromRest(IirFilter filter) {
        Bench fromRest = new Bench(stages(filter), shortWait().edges(StreamOptions.Edges.ZERO));

        assertThat(whole(filter, x).values()).containsExactly(recurrence(filter, x[0], x), within(1e-10));
        assertThat(fromRest.send(0, x).finish().values()).containsExactly(recurrence(filter, 0, x), within(1e-10));
    }

    @ParameterizedTest
    @MethodSource("filters")
    void anyCutAndAnyRestoreGiveTheSameBitsAndFlags(IirFilter filter) {
        x[400] = 1.7e308;
        x[401] = -1.7e308;
        List<Sample> sent = samples(x);
        sent.subList(300, 350).clear();
        sent.subList(200, 203).clear();
        Bench single = new Bench(stages(filter), shortWait());
        sent.forEach(sample -> single.send((double) sample.timeNanos() / MS, sample.value()));
        single.finish();

        for (int longest : new int[] {1, 4, 300}) {
            Bench cut = new Bench(stages(filter), shortWait()).sendInBatches(sent, new Random(longest), longest);
            assertThat(cut.samples).hasSameSizeAs(sent).isEqualTo(single.samples);
        }
    }

    /** The values are those of SciPy 1.10.1's {@code sosfilt} with {@code sosfilt_zi}, for an elliptic low-pass. */
    @Test
    void startsAsSciPyDoes() {
        IirFilter elliptic = IirFilter.of(
                1000,
                new double[] {
                    0.006067524712658635,
                    0.007791254018171962,
                    0.0060675247126586365,
                    1,
                    -1.389163070553749,
                    0.5156216741179254
                },
                new double[] {1, -0.2040155948588561, 0.9999999999999999, 1, -1.5047983118898256, 0.7910716611902846});

        double[] expected = {
            4.942765473284694, 4.948832997997352, 4.960810515132088, 4.990502294792521, 5.0401033585851085
        };
        assertThat(whole(elliptic, 5, 6, 4, 7, 5).values()).containsExactly(expected, within(1e-13));
    }

    @ParameterizedTest
    @EnumSource(names = {"LOWPASS", "HIGHPASS"})
    void order16AtAMillionthOfTheRateKeepsItsDigitsOnALargeOffset(BandType band) {
        IirFilter filter = IirFilter.butterworth(1000, band, 16, 0.001);
        double[] pascals = new Random(2).doubles(200, 101_325, 101_326).toArray();

        assertThat(whole(filter, pascals).values())
                .containsExactly(recurrence(filter, pascals[0], pascals), within(1e-6));
    }

    @Test
    void theStartAndAFilledGapAreFlaggedWhileTheyHaveAnEffect() {
        Bench bench = new Bench(stages(HALVING), shortWait())
                .range(0, 15)
                .range(17, 30)
                .range(100, 112)
                .finish();

        assertThat(bench.flags()).isEqualTo("eeeeeeeee......" + "fffffffff...." + "eeeeeeeee...");
    }

    @Test
    void anEarlierStagesEdgeLastsOn() {
        Stages stages = Stages.at(1000).average(3).filter(HALVING);

        assertThat(new Bench(stages, shortWait()).range(0, 14).finish().flags()).isEqualTo("eeeeeeeeeee...");
    }

    @Test
    void newCoefficientsStartInTheSteadyStateOfTheLastInput() {
        // The mirror image differs only in signs, and the other filter has more sections.
        for (IirFilter changed : List.of(IirFilter.of(1000, new double[] {-0.5, 0, 0, 1, 0.5, 0}), LOW)) {
            Bench bench = new Bench(stages(HALVING), shortWait()).range(0, 99).send(99, x[99]);
            assertThat(bench.samples).hasSize(100);
            bench.restoreWith(new Rule(stages(changed), shortWait().build()));
            double[] later = Arrays.copyOfRange(x, 100, 300);
            bench.send(100, later).finish();

            assertThat(Arrays.copyOfRange(bench.values(), 100, 300))
                    .containsExactly(recurrence(changed, x[99], later), within(1e-10));
            assertThat(bench.flags()).matches("e{9}\\.{91}e{" + changed.settlingSamples() + "}\\.+");
        }
    }

    @ParameterizedTest
    @MethodSource("filters")
    void hugeValuesGiveFiniteOutputs(IirFilter filter) {
        Arrays.fill(x, 100, 120, Double.MAX_VALUE);
        Arrays.fill(x, 120, 140, -Double.MAX_VALUE);
        x[0] = 1e308;

        assertThat(Arrays.stream(whole(filter, x).values())).hasSize(x.length).allMatch(Double::isFinite);
    }

    @Test
    void afterAnOverflowItStartsAgain() {
        IirFilter amplifier = IirFilter.of(1000, new double[] {5, 0, 0, 1, -0.5, 0});
        x[20] = 1e308;

        Bench bench = whole(amplifier, Arrays.copyOf(x, 35));

        assertThat(bench.values()[20]).isEqualTo(Double.MAX_VALUE);
        assertThat(Arrays.copyOfRange(bench.values(), 21, 35))
                .containsExactly(recurrence(amplifier, x[21], Arrays.copyOfRange(x, 21, 35)), within(1e-10));
        assertThat(bench.flags()).isEqualTo("eeeeeeeee..........." + "eeeeeeeeee.....");
    }

    @Test
    void ringingEndsInZeroWithoutDenormalNumbers() {
        double[] impulse = new double[5000];
        impulse[1] = 1;
        for (IirFilter filter : List.of(LOW, HALVING, IirFilter.butterworth(1000, LOWPASS, 1, 245))) {
            double[] h = whole(filter, impulse).values();

            assertThat(Arrays.stream(h)).noneMatch(y -> y != 0 && Math.abs(y) < Double.MIN_NORMAL);
            assertThat(h[h.length - 1]).isZero();
        }
    }

    @Test
    void aBlockIsCutOnlyWhereItsFlagsChange() {
        assertThat(whole(HALVING, new double[3000]).blocks)
                .map(block -> block.values().length)
                .containsExactly(9, 2991);
    }

    @Test
    void onlyAGainOfPlusOneKeepsTheLevel() {
        assertThat(new Recursive(IirFilter.butterworth(1000, LOWPASS, 16, 0.001)).keepsLevel())
                .isTrue();
        assertThat(new Recursive(IirFilter.butterworth(1000, HIGHPASS, 2, 1)).keepsLevel())
                .isFalse();
        assertThat(new Recursive(IirFilter.of(1000, new double[] {-0.5, 0, 0, 1, -0.5, 0})).keepsLevel())
                .isFalse();
    }

    private static Stages stages(IirFilter filter) {
        return Stages.of(filter);
    }

    private static Bench whole(IirFilter filter, double... values) {
        return new Bench(stages(filter), shortWait()).send(0, values).finish();
    }

    private static List<Sample> samples(double[] values) {
        return new ArrayList<>(IntStream.range(0, values.length)
                .mapToObj(n -> new Sample("s", n * MS, values[n]))
                .toList());
    }

    /** The output for an input that has always been {@code before} until these values. */
    private static double[] recurrence(IirFilter filter, double before, double[] values) {
        BigDecimal[] in = new BigDecimal[values.length + 2];
        Arrays.setAll(in, n -> new BigDecimal(n < 2 ? before : values[n - 2]));
        for (double[] row : filter.sections()) {
            BigDecimal[] c = Arrays.stream(row)
                    .mapToObj(value -> new BigDecimal(value, MathContext.DECIMAL128))
                    .toArray(BigDecimal[]::new);
            BigDecimal[] out = new BigDecimal[in.length];
            out[0] = in[0].multiply(c[0].add(c[1]).add(c[2]))
                    .divide(c[3].add(c[4]).add(c[5]), MathContext.DECIMAL128);
            out[1] = out[0];
            for (int n = 2; n < in.length; n++) {
                out[n] = c[0].multiply(in[n])
                        .add(c[1].multiply(in[n - 1]))
                        .add(c[2].multiply(in[n - 2]))
                        .subtract(c[4].multiply(out[n - 1]))
                        .subtract(c[5].multiply(out[n - 2]), MathContext.DECIMAL128);
            }
            System.arraycopy(out, 0, in, 0, in.length);
        }
        return Arrays.stream(in).skip(2).mapToDouble(BigDecimal::doubleValue).toArray();
    }
}
