package io.tapline.design;

import static io.tapline.design.BandType.BANDPASS;
import static io.tapline.design.BandType.BANDSTOP;
import static io.tapline.design.BandType.HIGHPASS;
import static io.tapline.design.BandType.LOWPASS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tapline.design.internal.ParameterException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** SciPy's values are from its release 1.10.1. */
class IirFilterTest {
    /** Samples 0, 1, 7 and 40 of {@code sosfilt(butter(…, fs=1000, output="sos"), impulse)}. */
    @Test
    void butterworthHasSciPysImpulseResponse() {
        assertImpulse(
                IirFilter.butterworth(1000, LOWPASS, 4, 35),
                0.000111381075595069,
                0.000827104145200251,
                0.0435851504808579,
                -0.000932588693355409);
        assertImpulse(
                IirFilter.butterworth(1000, HIGHPASS, 3, 0.5),
                0.996863335697075,
                -0.00626347448839037,
                -0.00614578319307363,
                -0.00551843286675231);
        assertImpulse(
                IirFilter.butterworth(1000, BANDPASS, 3, 20, 200),
                0.0767459069023136,
                0.266827165283458,
                -0.0713086464162399,
                -0.00429835958315787);
        assertImpulse(
                IirFilter.butterworth(1000, BANDSTOP, 3, 45, 55),
                0.939091652311958,
                -0.112270931294679,
                0.0660243240327506,
                -0.0165388015091232);
    }

    @Test
    void eachNotchIsSciPys() {
        double[][] sos = IirFilter.notch(1000, 50, 30, 2).sections();

        double[] first = {
            0.9947912376593769, -1.8922053778585424, 0.9947912376593769, 1, -1.8922053778585424, 0.9895824753187539
        };
        double[] second = {
            0.9896361753628921, -1.6012649682336106, 0.9896361753628921, 1, -1.6012649682336106, 0.9792723507257841
        };
        assertThat(sos).hasNumberOfRows(2);
        assertThat(sos[0]).containsExactly(first, within(1e-15));
        assertThat(sos[1]).containsExactly(second, within(1e-15));
    }

    /** A ripple of 0.1 dB allows a loss of 0.050144 dB, which is what {@code buttord} was given. */
    @Test
    void aSpecificationGetsTheOrderOfSciPysButtord() {
        List<FilterSpec> specs = List.of(
                FilterSpec.lowPass(1000).passTo(35).stopFrom(70),
                FilterSpec.highPass(1000).stopTo(35).passFrom(70),
                FilterSpec.bandPass(1000).stopTo(50).passFrom(100).passTo(200).stopFrom(300),
                FilterSpec.bandStop(1000).passTo(30).stopFrom(48).stopTo(52).passFrom(80));

        assertThat(specs).map(spec -> IirFilter.butterworth(spec).order()).containsExactly(13, 13, 9, 4);
        assertThat(IirFilter.butterworth(specs.get(0)).spec().orElseThrow().rippleDb())
                .isEqualTo(0.1);
    }

    @ParameterizedTest
    @EnumSource(BandType.class)
    void randomSpecificationsAreMetAndMeasuredTruly(BandType band) {
        Random random = new Random(band.toString().hashCode());
        for (int round = 0; round < 8; round++) {
            FilterSpec spec = randomSpec(band, random);
            IirFilter filter = IirFilter.butterworth(spec);

            Measurement measured = filter.measurement().orElseThrow();
            assertThat(measured.meetsSpec()).isTrue();
            for (Measurement.BandResult result : measured.bands()) {
                Band range = result.band();
                double worst = 0;
                for (int i = 0; i <= 10; i++) {
                    double gain = exactGain(filter, range.fromHz() + (range.toHz() - range.fromHz()) * i / 10);
                    worst = Math.max(worst, Math.abs(gain - (range.passes() ? 1 : 0)));
                }
                assertThat(worst).as("%s", spec).isLessThanOrEqualTo(result.limit());
                assertThat(result.deviation()).as("%s", spec).isCloseTo(worst, within(0.01 * result.limit()));
            }
        }
    }

    @ParameterizedTest
    @EnumSource(BandType.class)
    void order16AtAMillionthOfTheRateFollowsTheFormula(BandType band) {
        double[] cutoffs = Arrays.copyOf(new double[] {1, 3}, band.cutoffs());
        IirFilter filter = IirFilter.butterworth(1e6, band, 16, cutoffs);

        for (double hz = 0.5; hz < 6; hz *= 1.05) {
            // So far below the Nyquist frequency, warping changes only the eleventh digit.
            double ratio = band.cutoffs() == 1 ? hz : (hz - 3 / hz) / 2;
            double ideal = 1 / Math.sqrt(1 + Math.pow(ratio, band == LOWPASS || band == BANDPASS ? 32 : -32));
            assertThat(exactGain(filter, hz)).isCloseTo(ideal, within(1e-4));
            assertThat(filter.gainAt(hz)).isCloseTo(exactGain(filter, hz), within(1e-12));
        }
    }

    @Test
    void theWorstDelayIsThatOfSciPysGroupDelayUpToTheCutoff() {
        assertThat(IirFilter.butterworth(1000, LOWPASS, 4, 35).worstDelaySamples())
                .isCloseTo(17.876105, within(1e-5));
        assertThat(IirFilter.butterworth(1000, HIGHPASS, 2, 0.5).worstDelaySamples())
                .isCloseTo(450.158, within(1e-2));
        assertThat(IirFilter.of(1000, new double[] {0, 0, 1, 1, 0, 0}).delaySamplesAt(123))
                .isCloseTo(2, within(1e-12));
    }

    @Test
    void aNotchsPassBandsAreItsFrequencyOverQApart() {
        List<Band> bands = IirFilter.notch(1000, 50, 25, 1).passBands();

        assertThat(bands).hasSize(2);
        assertThat(bands.get(1).fromHz() - bands.get(0).toHz()).isCloseTo(2, within(1e-9));
    }

    @Test
    void theSettlingTimeIsWhereTheImpulseResponsesTailFallsBelowAThousandth() {
        for (IirFilter filter : List.of(
                IirFilter.butterworth(1000, LOWPASS, 4, 35),
                IirFilter.butterworth(1000, HIGHPASS, 16, 1),
                IirFilter.butterworth(1000, BANDPASS, 5, 0.5, 40),
                IirFilter.notch(1000, 250, 3000, 1))) {
            double[] h = impulseResponse(filter, 100_000);
            int last = h.length;
            for (double tail = 0; tail < 1e-3; tail += Math.abs(h[last])) {
                last--;
            }
            assertThat((double) filter.settlingSamples()).as("%s", filter).isCloseTo(last, withinPercentage(1));
        }
        assertThat(IirFilter.of(1, new double[] {1, 1, 1, 1, 0, 0}).settlingSamples())
                .isEqualTo(2);
        assertThat(IirFilter.of(1, new double[] {3, 0, 0, 1, 0, 0}).settlingSamples())
                .isZero();
        // The tail of one pole at r is r^n.
        assertThat((double) IirFilter.of(1, new double[] {1e-9, 0, 0, 1, 1e-9 - 1, 0})
                        .settlingSamples())
                .isCloseTo(Math.log(1000) * 1e9, withinPercentage(1));
    }

    @Test
    void ownSectionsAreNormalizedCopiedAndSerializable() throws IOException, ClassNotFoundException {
        double[] row = {1, 0, 0, -2, 1, 0};
        IirFilter filter = IirFilter.of(10, row);
        row[0] = 7;
        filter.sections()[0][0] = 7;
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        new ObjectOutputStream(bytes).writeObject(filter);

        IirFilter same = IirFilter.of(10, new double[] {-0.5, 0, 0, 1, -0.5, 0});
        assertThat(new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject())
                .isEqualTo(same)
                .hasSameHashCodeAs(same)
                .isNotEqualTo(IirFilter.of(20, same.sections()))
                .hasToString("1 section of order 1, at 10 Hz");
    }

    @Test
    void badSectionsAreRefusedByRowAndCause() {
        double[] good = {1, 0, 0, 1, 0, 0};
        assertRefused(
                () -> IirFilter.of(1, good, new double[] {1, 0, 0, 1, -2.5, 1}),
                "sos",
                "row 2 is unstable: it has a pole at radius 2,");
        assertRefused(() -> IirFilter.of(1, new double[] {1, 0, 0, 1, 0, 1.21}), "sos", "radius 1.1,");
        assertRefused(() -> IirFilter.of(1, new double[] {1, 0, 0, 1, -1.9, 0.9}), "sos", "radius 1,");
        assertRefused(() -> IirFilter.of(1, new double[] {1, 0, 0, 0, 1, 0}), "sos", "row 1 has a0 = 0");
        assertRefused(() -> IirFilter.of(1, new double[] {1, Double.NaN, 0, 1, 0, 0}), "sos", "its b1 is NaN");
        assertRefused(() -> IirFilter.of(1, new double[] {0, 0, 0, 1, 0, 0}), "sos", "pass nothing");
        assertRefused(() -> IirFilter.of(1, new double[] {1e300, 0, 0, 1, 0, 0}), "sos", "highest gain");
        assertRefused(() -> IirFilter.of(1, new double[5]), "sos", "six numbers");
        assertRefused(() -> IirFilter.of(1, new double[65][6]), "sos", "from 1 to 64 rows");
    }

    @Test
    void badDesignsAreRefusedWithTheRuleOrTheCure() {
        assertRefused(
                () -> IirFilter.butterworth(1000, LOWPASS, 2, 500), "cutoff", "below the Nyquist frequency, 500 Hz");
        assertRefused(() -> IirFilter.butterworth(1000, LOWPASS, 65, 5), "order", "from 1 to 64");
        assertRefused(() -> IirFilter.butterworth(1000, BANDPASS, 2, 5), "cutoff", "two cutoffs");
        assertRefused(() -> IirFilter.butterworth(1000, BANDPASS, 2, 5, 5), "cutoff", "must ascend");
        assertRefused(() -> IirFilter.butterworth(1e9, LOWPASS, 4, 1), "cutoff", "resample stage first");
        assertRefused(
                () -> IirFilter.butterworth(FilterSpec.lowPass(1000).passTo(35).stopFrom(36)),
                "stop",
                "the limit is 64");
        assertRefused(
                () -> IirFilter.butterworth(
                        FilterSpec.notch(1000).at(50, 100).width(2).transition(9)),
                "stop",
                "two or three bands");
        assertRefused(() -> IirFilter.notch(1000, 50, 30, 10), "harmonics", "at most 9");
        assertRefused(() -> IirFilter.notch(1000, 50, 0.1, 1), "q", "500 Hz wide");
        assertRefused(() -> IirFilter.notch(1e9, 1, 30, 1), "at", "resample stage first");
    }

    private static void assertRefused(ThrowingCallable design, String key, String cause) {
        assertThatThrownBy(design)
                .hasMessageContaining(cause)
                .isInstanceOfSatisfying(
                        ParameterException.class, e -> assertThat(e.word()).isEqualTo(key));
    }

    private static FilterSpec randomSpec(BandType band, Random random) {
        double[] edges = new double[4];
        double hz = 490;
        for (int i = 3; i >= 0; i--) {
            hz /= random.nextDouble(1.4, 8);
            edges[i] = hz;
        }
        FilterSpec spec =
                switch (band) {
                    case LOWPASS -> FilterSpec.lowPass(1000).passTo(edges[1]).stopFrom(edges[2]);
                    case HIGHPASS -> FilterSpec.highPass(1000).stopTo(edges[2]).passFrom(edges[3]);
                    case BANDPASS ->
                        FilterSpec.bandPass(1000)
                                .stopTo(edges[0])
                                .passFrom(edges[1])
                                .passTo(edges[2])
                                .stopFrom(edges[3]);
                    case BANDSTOP ->
                        FilterSpec.bandStop(1000)
                                .passTo(edges[0])
                                .stopFrom(edges[1])
                                .stopTo(edges[2])
                                .passFrom(edges[3]);
                };
        return spec.attenuationDb(random.nextDouble(20, 100)).rippleDb(random.nextDouble(0.01, 2));
    }

    private static void assertImpulse(IirFilter filter, double... expected) {
        double[] h = impulseResponse(filter, 41);
        assertThat(new double[] {h[0], h[1], h[7], h[40]}).containsExactly(expected, within(1e-13));
    }

    private static double[] impulseResponse(IirFilter filter, int length) {
        double[] x = new double[length + 2];
        x[2] = 1;
        for (double[] c : filter.sections()) {
            double[] y = new double[x.length];
            for (int n = 2; n < x.length; n++) {
                y[n] = c[0] * x[n] + c[1] * x[n - 1] + c[2] * x[n - 2] - c[4] * y[n - 1] - c[5] * y[n - 2];
            }
            x = y;
        }
        return Arrays.copyOfRange(x, 2, x.length);
    }

    private static double exactGain(IirFilter filter, double hz) {
        BigDecimal cos =
                BigDecimal.ONE.subtract(new BigDecimal(2 * Math.pow(Math.sin(Math.PI * hz / filter.rateHz()), 2)));
        double gain = 1;
        for (double[] c : filter.sections()) {
            gain *= Math.sqrt(power(c[0], c[1], c[2], cos) / power(c[3], c[4], c[5], cos));
        }
        return gain;
    }

    /** |p + q/z + r/z²|² = (p − r)² + q² + 2·q·(p + r)·cos ω + 4·p·r·cos² ω, without rounding. */
    private static double power(double first, double second, double third, BigDecimal cos) {
        BigDecimal p = new BigDecimal(first);
        BigDecimal q = new BigDecimal(second);
        BigDecimal r = new BigDecimal(third);
        BigDecimal twiceCos = cos.add(cos);
        return p.subtract(r)
                .pow(2)
                .add(q.pow(2))
                .add(q.multiply(p.add(r)).multiply(twiceCos))
                .add(p.multiply(r).multiply(twiceCos.pow(2)))
                .doubleValue();
    }
}
