package io.tapline.convolve.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PolyphaseTest {
    @ParameterizedTest
    @CsvSource({"8, 1.37", "40, 1.37", "312, 1.37", "40, 0.75", "40, 1.2501", "16, 2", "56, 0.78125", "24, 0.1"})
    void eachKindGivesTheSumUnderTapsBetweenTwoRows(int length, double step) {
        Random random = new Random(length);
        double[][] rows =
                Stream.generate(() -> random.doubles(length).toArray()).limit(6).toArray(double[][]::new);
        double[] input = random.doubles(length + 540).toArray();
        double[] expected = new double[255];
        for (int i = 0; i < expected.length; i++) {
            double instant = Math.rint((0.3 + (4 + i) * step) * 0x1p32) * 0x1p-32;
            double phase = 5 * (instant % 1);
            for (int k = 0; k < length; k++) {
                double tap = rows[(int) phase][k] * (1 - phase % 1) + rows[(int) phase + 1][k] * (phase % 1);
                expected[i] += tap * input[2 + (int) instant + k];
            }
        }
        assertThat(Kernels.best().polyphase(rows).getClass() == Polyphase.class)
                .isEqualTo(Boolean.getBoolean("expectPortable"));
        for (Polyphase kind : List.of(new Polyphase(rows), Kernels.best().polyphase(rows))) {
            double[] output = new double[3 + expected.length];
            kind.place(2, 0.3, step, 4, 7);
            kind.place(2, 0.3, step, 11, 248);
            assertThat(kind.compute(input, output, 3)).isEqualTo(255);
            assertThat(Arrays.copyOfRange(output, 3, output.length)).containsExactly(expected, within(1e-12));
        }
    }
}
