package io.tapline.design.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IntegratorTest {
    private static final int POINTS = 100;

    @Test
    void meetsRandomSpecifications() {
        Random random = new Random(24);
        for (int i = 0; i < 30; i++) {
            double rate = Math.pow(10, random.nextDouble(-1, 5));
            double high = rate * random.nextDouble(0.08, 0.49);
            double low = high / Math.pow(10, random.nextDouble(0.02, 1.2));
            check(rate, low, high, 1 + i % 2, random.nextDouble(10, 140));
        }
    }

    @ParameterizedTest
    @CsvSource({"1, 12000", "2, 15000"})
    void meetsTheBandOfMachineVibration(int times, int mostTaps) {
        assertThat(check(12_800, 10, 1000, times, 60)).isLessThan(mostTaps);
    }

    @ParameterizedTest
    @CsvSource({
        "0, 100, 1, 60, pass, above 0 Hz",
        "NaN, 100, 1, 60, pass, above 0 Hz",
        "100, 100, 1, 60, pass, low below high",
        "10, 500, 1, 60, pass, Nyquist",
        "0.001, 100, 1, 60, pass, resample to a lower rate first",
        "10, 499.999, 1, 60, pass, Nyquist",
        "10, 100, 3, 60, times, 1 or 2",
        "10, 100, 1, 141, attenuation, at most 140 dB"
    })
    void namesTheKeyAtFault(double low, double high, int times, double decibels, String key, String words) {
        assertThatThrownBy(() -> Integrator.design(1000, low, high, times, decibels))
                .hasMessageContaining(words)
                .isInstanceOfSatisfying(ParameterException.class, error -> assertThat(error.word())
                        .isEqualTo(key));
    }

    /** Checks a design against its promises, and returns its length. */
    private static int check(double rate, double low, double high, int times, double decibels) {
        double[] taps = Integrator.design(rate, low, high, times, decibels).taps();
        String name = Arrays.toString(new double[] {rate, low, high, times, decibels});
        double deviation = Math.pow(10, -decibels / 20);
        assertThat(taps.length % 2).as(name).isOne();
        assertThat(Math.abs(Arrays.stream(taps).sum()))
                .as(name)
                .isLessThan(1e-14 * Arrays.stream(taps).map(Math::abs).sum());
        for (int i = 0; i <= POINTS; i++) {
            double share = (double) i / POINTS;
            double hz = low * Math.pow(high / low, share);
            double gain = Math.pow(2 * Math.PI * hz, -times);
            // One integration multiplies by −j/ω, and two by −1/ω².
            assertThat(distance(taps, hz / rate, times == 2 ? -gain : 0, times == 1 ? -gain : 0))
                    .as(name)
                    .isLessThan(0.01 * gain);
            assertThat(distance(taps, share * low / 2 / rate, 0, 0))
                    .as(name)
                    .isLessThan(deviation * Math.pow(2 * Math.PI * low, -times));
            double stop = 1.25 * high / rate;
            if (stop < 0.5) {
                assertThat(distance(taps, stop + (0.5 - stop) * share * share, 0, 0))
                        .as(name)
                        .isLessThan(deviation * Math.pow(2 * Math.PI * high, -times));
            }
        }
        return taps.length;
    }

    /** How far the response of the centered taps is from a complex number, by the defining sum. */
    private static double distance(double[] taps, double frequency, double real, double imaginary) {
        double cosines = 0;
        double sines = 0;
        int middle = taps.length / 2;
        for (int n = 0; n < taps.length; n++) {
            double angle = -2 * Math.PI * frequency * (n - middle);
            cosines += taps[n] * Math.cos(angle);
            sines += taps[n] * Math.sin(angle);
        }
        return Math.hypot(cosines - real, sines - imaginary);
    }
}
