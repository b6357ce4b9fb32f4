package io.tapline.design.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FrequencyResponseTest {
    @ParameterizedTest
    @ValueSource(ints = {4, 8, 64, 512})
    void fftEqualsTheDefiningSumAndInverts(int size) {
        double[] x = new Random(size).doubles(size, -1, 1).toArray();
        Fft fft = new Fft(size);

        Fft.Bins bins = fft.forward(x);

        for (int k = 0; k <= size / 2; k++) {
            assertThat(new double[] {bins.real()[k], bins.imaginary()[k]})
                    .containsExactly(definingSum(x, (double) k / size), within(1e-11));
        }
        assertThat(fft.inverse(bins)).containsExactly(x, within(1e-14));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 33, 128, 129})
    void gainBetweenBinsEqualsTheDefiningSum(int length) {
        Random random = new Random(length);
        double[] taps = random.doubles(length, -1, 1).toArray();
        FrequencyResponse response = FrequencyResponse.of(taps);

        for (double frequency : new double[] {0, 1e-9, 0.001, random.nextDouble(0.5), 0.4999, 0.5}) {
            double[] sum = definingSum(taps, frequency);
            assertThat(response.gainAt(frequency)).isCloseTo(Math.hypot(sum[0], sum[1]), within(1e-12));
        }
    }

    @Test
    void findsPeaksBetweenBinsAndAtEdges() {
        double[] average = new double[5];
        Arrays.fill(average, 0.2);
        FrequencyResponse response = FrequencyResponse.of(average);

        // The gain is |4c² + 2c − 1|/5 with c = cos 2πf, whose side lobe peaks at c = −1/4.
        assertThat(response.highest(0.2, 0.4)).isCloseTo(0.25, within(1e-12));
        assertThat(response.highest(1.0 / 6, 0.19)).isCloseTo(0.2, within(1e-12));
        assertThat(response.lowest(0, 1.0 / 6)).isCloseTo(0.2, within(1e-12));
    }

    private static double[] definingSum(double[] x, double frequency) {
        double[] sum = new double[2];
        for (int n = 0; n < x.length; n++) {
            sum[0] += x[n] * Math.cos(2 * Math.PI * frequency * n);
            sum[1] -= x[n] * Math.sin(2 * Math.PI * frequency * n);
        }
        return sum;
    }
}
