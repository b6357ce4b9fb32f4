package io.tapline.formats.text;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Writes a double straight into bytes, as the same text that {@link NumberParser#format} gives: the shortest decimal that
 * reads back as the same value. Going through a string would take most of the time of a job that writes blocks as text.
 *
 * <p>The double is scaled by a power of ten, such that the reals which round to it span at least one integer and fewer
 * than ten. If a multiple of ten is among those integers, it is the only shorter decimal. Otherwise the nearest integer is
 * the answer. From about 10<sup>−11</sup> to 10<sup>15</sup>, the scaling is exact in 128 bits. Other values are rare in
 * telemetry, and are left to {@link NumberParser#format}.
 *
 * <p>A value that was rounded to seven digits or fewer needs no such search. It is recognized by rounding it again.
 */
public final class DoubleWriter {
    /** A call may write this many bytes, since digits are stored eight at a time. The text itself has at most 24. */
    public static final int ROOM = 32;

    private static final int FRACTION_BITS = 52;
    private static final long HIDDEN_BIT = 1L << FRACTION_BITS;

    /** A double is its significand times 2 to the power of its exponent field less this. */
    private static final int BIAS = 1075;

    /** With more binary places, the power of five would not fit into a long. */
    private static final int MOST_BINARY_PLACES = 89;

    private static final long[] POWERS_OF_FIVE =
            LongStream.iterate(1, power -> 5 * power).limit(28).toArray();

    /** The test for a rounded value drops this many of the 16 or 17 digits, which leaves 7 or 8. */
    private static final int DROPPED_DIGITS = 9;

    private static final int DIGITS = 17;
    private static final long TEN_TO_8 = 100_000_000L;
    private static final long TEN_TO_16 = TEN_TO_8 * TEN_TO_8;

    /** Eight characters in a long, with the first in the lowest byte. */
    private static final VarHandle WORD = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private static final long ZEROS = 0x3030_3030_3030_3030L;

    /** For each number below 10,000, its four digits, with the first in the lowest byte. */
    private static final int[] FOUR_DIGITS = IntStream.range(0, 10_000)
            .map(n -> (n / 1000) | ((n / 100 % 10) << 8) | ((n / 10 % 10) << 16) | ((n % 10) << 24))
            .toArray();

    private DoubleWriter() {}

    /** Writes from {@code at} on, where there must be {@link #ROOM}, and returns the index after the text. */
    public static int write(double value, byte[] out, int at) {
        long bits = Double.doubleToRawLongBits(value);
        long fraction = bits & (HIDDEN_BIT - 1);
        int binaryPlaces = BIAS - (int) (bits << 1 >>> (FRACTION_BITS + 1));
        // Below a power of two the doubles lie twice as close, which the scaling does not allow for.
        if (fraction == 0 || binaryPlaces < 2 || binaryPlaces > MOST_BINARY_PLACES) {
            byte[] text = NumberParser.format(value).getBytes(US_ASCII);
            System.arraycopy(text, 0, out, at, text.length);
            return at + text.length;
        }
        // The fraction 1233/4096 is close enough to log10(2) for this range.
        int decimalPlaces = ((binaryPlaces * 1233) >> 12) + 1;
        // The sign is overwritten if the value is positive. A branch on it would be unpredictable.
        out[at] = '-';
        int start = at + (int) (bits >>> 63);
        if (decimalPlaces >= DROPPED_DIGITS) {
            // The digits and the power are exact, so their quotient is the double that their text reads back as.
            double power = PowersOfTen.of(decimalPlaces - DROPPED_DIGITS);
            double fewDigits = Math.rint(Math.abs(value) * power);
            if (fewDigits / power == Math.abs(value)) {
                return writeEight((long) fewDigits, decimalPlaces, out, start);
            }
        }
        long digits = shortest(HIDDEN_BIT | fraction, POWERS_OF_FIVE[decimalPlaces], binaryPlaces - decimalPlaces);
        return writeSeventeen(digits, decimalPlaces, out, start);
    }

    /**
     * The integer that stands for significand · scale / 2<sup>shift</sup>, of 16 or 17 digits. The scale is odd, so no
     * integer lies exactly halfway to a neighbouring double.
     */
    private static long shortest(long significand, long scale, int shift) {
        long low = significand * scale;
        long whole = (Math.multiplyHigh(significand, scale) << (Long.SIZE - shift)) | (low >>> shift);
        long mask = (1L << shift) - 1;
        long rest = low & mask;
        long reach = scale >> 1;
        long lowest = whole + ((rest - reach + mask) >> shift);
        long multipleOfTen = (whole + ((rest + reach) >> shift)) / 10 * 10;
        long nearestOrEven = whole + ((rest + (mask >> 1) + (whole & 1)) >> shift);
        long isOutside = (multipleOfTen - lowest) >> 63;
        return (nearestOrEven & isOutside) | (multipleOfTen & ~isOutside);
    }

    /** Writes a value from its first 7 or 8 digits. {@code decimalPlaces} also counts the {@link #DROPPED_DIGITS}. */
    private static int writeEight(long digits, int decimalPlaces, byte[] out, int at) {
        int missing = digits < TEN_TO_8 / 10 ? 1 : 0;
        long all = spread(digits * (1 + 9 * missing));
        return layOut(all & 0xFF, all >>> Byte.SIZE, 0, DIGITS - missing - decimalPlaces, out, at);
    }

    /** Writes a value from its 16 or 17 digits, of which {@code decimalPlaces} follow the point. */
    private static int writeSeventeen(long digits, int decimalPlaces, byte[] out, int at) {
        int missing = digits < TEN_TO_16 ? 1 : 0;
        long all = digits * (1 + 9 * missing);
        long leading = all / TEN_TO_8;
        long first = leading / TEN_TO_8;
        long middle = spread(leading - first * TEN_TO_8);
        long last = spread(all - leading * TEN_TO_8);
        return layOut(first, middle, last, DIGITS - missing - decimalPlaces, out, at);
    }

    /**
     * Writes the first digit and two groups of eight from {@link #spread}, in Java's notation and without trailing zeros.
     * {@code point} digits precede the decimal point.
     */
    private static int layOut(long first, long middle, long last, int point, byte[] out, int at) {
        int count = last != 0 ? 1 + 8 + usedBytes(last) : 1 + usedBytes(middle);
        boolean isPlain = point > -3 && point <= 7;
        int before = isPlain ? point : 1;

        // The digits start as far right as they would after a decimal point.
        WORD.set(out, at, ZEROS);
        int start = at + 1 + Math.max(0, 1 - before);
        out[start] = (byte) ('0' + first);
        WORD.set(out, start + 1, middle | ZEROS);
        WORD.set(out, start + 1 + 8, last | ZEROS);
        for (int i = at; i < at + before; i++) {
            out[i] = out[i + 1];
        }
        out[at + Math.max(1, before)] = '.';
        int end = start + Math.max(count, before + 1);
        if (isPlain) {
            return end;
        }
        out[end] = 'E';
        return NumberOutput.outputInt(point - 1, out, end + 1);
    }

    /** The eight digits of a number below 10<sup>8</sup>, each in a byte. */
    private static long spread(long number) {
        int high = (int) (number / 10_000);
        return FOUR_DIGITS[high] | ((long) FOUR_DIGITS[(int) number - 10_000 * high] << Integer.SIZE);
    }

    private static int usedBytes(long word) {
        return Long.BYTES - Long.numberOfLeadingZeros(word) / Byte.SIZE;
    }
}
