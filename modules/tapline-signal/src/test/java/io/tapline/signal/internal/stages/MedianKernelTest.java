package io.tapline.signal.internal.stages;

import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.signal.internal.stages.WindowKernel.Windows;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MedianKernelTest {
    private static final int OUTPUTS = 3000;

    private final Random random = new Random(1);

    /** Noise, ties, a constant, special values, a ramp, outliers that stretch the range, and values that differ in their last bits. */
    private final List<IntToDoubleFunction> signals = List.of(
            i -> random.nextGaussian(),
            i -> random.nextInt(3) - 1,
            i -> 7,
            i -> new double[] {-0.0, 0.0, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, Double.NaN}
                    [random.nextInt(5)],
            i -> -i,
            i -> i % 97 == 0 ? Double.MAX_VALUE * (i % 2 * 2 - 1) : 1000 + random.nextDouble(),
            i -> 1 + random.nextInt(1000) * Math.ulp(1.0));

    @ParameterizedTest
    @ValueSource(ints = {3, 41, 101, 129})
    void rankingGivesTheMiddleOfEachSortedWindow(int length) {
        RankMedian kernel = new RankMedian(length);
        signals.forEach(signal -> check(kernel, length, signal));
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 101})
    void longAndShortCallsMayTakeTurns(int length) {
        signals.forEach(signal -> check(new Median(length).prepare().get(), length, signal));
    }

    private void check(WindowKernel kernel, int length, IntToDoubleFunction signal) {
        double[] input = new double[OUTPUTS + length - 1];
        Arrays.setAll(input, signal);
        for (int done = 0; done < OUTPUTS; ) {
            int count = Math.min(OUTPUTS - done, 1 + random.nextInt(random.nextBoolean() ? 10 : 1500));
            double[] output = new double[count];
            kernel.slide(new Windows(input, done, 1, output, length / 2, 0, input.length, index -> {}), count);
            int first = done;
            double[] expected = new double[count];
            Arrays.setAll(expected, i -> middle(Arrays.copyOfRange(input, first + i, first + i + length)));
            assertThat(output).isEqualTo(expected);
            done += count;
        }
    }

    private static double middle(double[] window) {
        Arrays.sort(window);
        return window[window.length / 2];
    }
}
