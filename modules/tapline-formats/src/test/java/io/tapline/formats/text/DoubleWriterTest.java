package io.tapline.formats.text;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DoubleWriterTest {
    private static final int TRIALS = Integer.getInteger("trials", 200_000);

    private static String written(double value) {
        byte[] out = new byte[1 + DoubleWriter.ROOM];
        return new String(out, 1, DoubleWriter.write(value, out, 1) - 1, US_ASCII);
    }

    private static void assertSameAsJackson(double value) {
        String expected = NumberOutput.toString(value, true);
        if (!written(value).equals(expected)) {
            assertThat(written(value)).as(Double.toHexString(value)).isEqualTo(expected);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "0.0",
                "-0.0",
                "1.0",
                "-0.1",
                "0.001",
                "9.99E-4",
                "100.0",
                "1200.5",
                "9999999.0",
                "1.0E7",
                "-1.2345E10",
                "0.30000000000000004",
                "4.9E-324",
                "-1.7976931348623157E308",
                "NaN",
                "-Infinity"
            })
    void writesJavasNotation(String text) {
        assertThat(written(Double.parseDouble(text))).isEqualTo(text);
    }

    @Test
    void agreesWithJacksonAroundEachPowerOfTwoAndOfTen() {
        for (int exponent = -70; exponent <= 70; exponent++) {
            for (double power : new double[] {Math.scalb(1.0, exponent), Double.parseDouble("1e" + exponent)}) {
                for (int step = -20; step <= 20; step++) {
                    assertSameAsJackson(Double.longBitsToDouble(Double.doubleToLongBits(power) + step));
                }
            }
        }
    }

    /** The shortcut for rounded values must not take their neighbours, which need all their digits. */
    @Test
    void agreesWithJacksonOnRoundedValuesAndTheirNeighbours() {
        Random random = new Random(2);
        for (int trial = 0; trial < TRIALS; trial++) {
            long digits = random.nextLong((long) Math.pow(10, random.nextInt(1, 11)));
            double rounded = Double.parseDouble(digits + "e" + random.nextInt(-22, 5));
            assertSameAsJackson(rounded);
            assertSameAsJackson(-Math.nextUp(rounded));
            assertSameAsJackson(Math.nextDown(rounded));
        }
    }

    /** A significand with few bits can lie exactly between two decimals. */
    @Test
    void agreesWithJacksonOnLongShortAndHalfwayValues() {
        Random random = new Random(1);
        for (int trial = 0; trial < TRIALS; trial++) {
            long significand = random.nextLong() >> 11;
            assertSameAsJackson(Math.scalb((double) significand, random.nextInt(-100, 10)));
            assertSameAsJackson(Math.scalb((double) (significand >> random.nextInt(53)), random.nextInt(-60, 5)));
            assertSameAsJackson((significand >> random.nextInt(53)) / Math.pow(10, random.nextInt(23)));
        }
    }
}
