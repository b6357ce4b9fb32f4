package io.tapline.convolve.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The build runs this at each vector width, and with no Vector API, both with and without a fused multiply-add. */
class KernelsTest {
    private static final double UNTOUCHED = -7777;

    static Stream<Named<Function<double[], ConvolutionKernel>>> kernels() {
        return Stream.of(
                Named.of("direct", Kernels.best()::direct),
                Named.of("overlap-save", Kernels.best()::overlapSave),
                Named.of("cheaper of the two", Kernels.best()::forTaps));
    }

    @Test
    void theVectorPathRunsUnlessItsModuleIsLeftOut() {
        if (Boolean.getBoolean("expectPortable")) {
            assertThat(Kernels.best().description()).contains("portable", "--add-modules=jdk.incubator.vector");
        } else {
            assertThat(Kernels.best().vectorBits())
                    .as(Kernels.best().description())
                    .isGreaterThanOrEqualTo(128);
        }
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void equalsTheDefiningSum(Function<double[], ConvolutionKernel> make) {
        Random random = new Random(1);
        for (int round = 0; round < 60; round++) {
            double[] taps = random.doubles((long) Math.pow(1500, random.nextDouble()), -1, 1)
                    .toArray();
            ConvolutionKernel kernel = make.apply(taps);
            for (int call = 0; call < 3; call++) {
                int step = random.nextBoolean() ? 1 : 1 + random.nextInt(40);
                int count = (int) Math.pow(6000.0 / step, random.nextDouble()) - 1;
                check(kernel, taps, step, count, random);
            }
        }
    }

    @Test
    void largeBlocksEqualTheDefiningSum() {
        Random random = new Random(2);
        for (int length : new int[] {2047, 4095, 4096, 20_001, 262_145}) {
            double[] taps = random.doubles(length, -1, 1).toArray();
            check(Kernels.best().overlapSave(taps), taps, length / 50, 200, random);
        }
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void aValueThatIsNotFiniteReachesOnlyAsFarAsTheTaps(Function<double[], ConvolutionKernel> make) {
        double[] taps = new double[128];
        Arrays.fill(taps, 1.0 / 128);
        for (int place = 0; place < 1127; place += 23) {
            double[] input = new double[1127];
            Arrays.fill(input, 3);
            input[place] = place % 2 == 0 ? Double.NaN : Double.POSITIVE_INFINITY;
            double[] output = new double[1000];
            make.apply(taps).convolve(input, 0, 1, output, 0, 1000);
            for (int i = 0; i < 1000; i++) {
                assertThat(Math.abs(output[i] - 3) < 1e-12).as("output %d", i).isEqualTo(i < place - 127 || i > place);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void hugeValuesNeitherOverflowNorTouchTheNextCall(Function<double[], ConvolutionKernel> make) {
        double[] taps = new double[128];
        Arrays.fill(taps, 1.0 / 128);
        ConvolutionKernel kernel = make.apply(taps);
        double[] input = new double[1127];
        Arrays.fill(input, 0x1p1023);
        double[] output = new double[1000];
        kernel.convolve(input, 0, 1, output, 0, 1000);
        assertThat(Arrays.stream(output)).allMatch(value -> Math.abs(value / 0x1p1023 - 1) < 1e-12);
        check(kernel, taps, 1, 990, new Random(3));
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void aResultThatOverflowsSpoilsNoOther(Function<double[], ConvolutionKernel> make) {
        double[] taps = new double[255];
        Arrays.fill(taps, 0.001);
        taps[127] = 2;
        ConvolutionKernel kernel = make.apply(taps);
        for (int place = 2000; place < 2100; place++) {
            double[] input = new double[4254];
            Arrays.fill(input, 1);
            input[place] = 1e308;
            double[] output = new double[4000];
            kernel.convolve(input, 0, 1, output, 0, output.length);
            assertThat(IntStream.range(0, output.length).filter(i -> !Double.isFinite(output[i])))
                    .containsExactly(place - 127);
        }
    }

    /** NaN surrounds the input and a marker the output, so that a stray read or write shows. */
    private static void check(ConvolutionKernel kernel, double[] taps, int step, int count, Random random) {
        int from = random.nextInt(9);
        int at = random.nextInt(9);
        int used = Math.max(0, (count - 1) * step + taps.length);
        double[] input = new double[from + used + 9];
        Arrays.setAll(input, i -> i < from || i >= from + used ? Double.NaN : 2 * random.nextDouble() - 1);
        double[] output = new double[at + count + 9];
        Arrays.fill(output, UNTOUCHED);

        kernel.convolve(input, from, step, output, at, count);

        double worst = 0;
        for (int i = -at; i < count + 9; i++) {
            double expected = i < 0 || i >= count ? UNTOUCHED : sum(taps, input, from + i * step + taps.length - 1);
            worst = Math.max(worst, Math.abs(output[at + i] - expected));
        }
        assertThat(worst)
                .as("%d taps, step %d, %d outputs", taps.length, step, count)
                .isLessThanOrEqualTo(1e-12 * Arrays.stream(taps).map(Math::abs).sum());
    }

    private static double sum(double[] taps, double[] input, int newest) {
        double sum = 0;
        for (int k = 0; k < taps.length; k++) {
            sum += taps[k] * input[newest - k];
        }
        return sum;
    }

    @Test
    void theFirstValueOutsideTheBoundsIsFoundAtAnyPlace() {
        for (double outside : new double[] {Double.NaN, -1.5, 2.5, Double.POSITIVE_INFINITY}) {
            for (int place = 0; place < 40; place++) {
                double[] values = new double[40];
                Arrays.setAll(values, i -> i % 2 == 0 ? -1 : 2);
                values[place] = outside;
                assertThat(Kernels.best().firstOutside(values, 3, 38, -1, 2))
                        .isEqualTo(place < 3 ? 38 : Math.min(place, 38));
            }
        }
    }
}
