package io.tapline.convolve.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PowerSpectrumTest {
    /** Powers of two, smooth lengths, and ones with a large prime factor; odd and even. */
    @ParameterizedTest
    @ValueSource(ints = {4, 5, 6, 7, 8, 15, 100, 199, 211, 422, 512, 1000, 1023, 1024, 1367})
    void equalsTheDefiningSum(int length) {
        double[] x = new Random(length).doubles(length, -1, 1).toArray();
        double[] expected = new double[length / 2 + 1];
        for (int bin = 0; bin < expected.length; bin++) {
            double real = 0;
            double imaginary = 0;
            for (int n = 0; n < length; n++) {
                real += x[n] * Math.cos(2 * Math.PI * (n * bin % length) / length);
                imaginary += x[n] * Math.sin(2 * Math.PI * (n * bin % length) / length);
            }
            expected[bin] = real * real + imaginary * imaginary;
        }
        double[] values = Arrays.copyOf(x, length + 3);

        new PowerSpectrum(length).transform(values);

        assertThat(Arrays.copyOf(values, expected.length)).containsExactly(expected, within(1e-9));
    }
}
