package io.tapline.messages.rewrite;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.protobuf.CodedOutputStream;
import io.tapline.formats.text.DoubleWriter;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Arrays;

/**
 * How a number is encoded in a message. A value that the encoding cannot hold becomes the nearest one that it can.
 * Savepoints store the ordinals, so new constants must go at the end.
 */
public enum NumberEncoding {
    TEXT,
    SIGNED_TEXT,
    UNSIGNED_TEXT,
    DOUBLE,
    FLOAT,
    ZIGZAG,
    SIGNED_VARINT,
    UNSIGNED_VARINT,
    SIGNED_FIXED,
    UNSIGNED_FIXED,
    /** The unscaled value in big-endian two's complement, in as few bytes as possible. */
    DECIMAL,
    /** Like {@link #DECIMAL}, but padded to the original width. */
    FIXED_DECIMAL,
    /** {@code true} for a value above one half, and otherwise {@code false}. */
    BOOLEAN_TEXT;

    private static final double TWO_TO_63 = 0x1p63;

    /**
     * Encodes a finite value that replaces {@code width} bytes. See {@link ValueSpan} for {@code size} and
     * {@code scale}.
     */
    byte[] encode(double value, int size, int scale, int width) {
        return switch (this) {
            case TEXT -> {
                byte[] text = new byte[DoubleWriter.ROOM];
                yield Arrays.copyOf(text, DoubleWriter.write(value, text, 0));
            }
            case SIGNED_TEXT -> Long.toString(signed(value, size)).getBytes(ISO_8859_1);
            case UNSIGNED_TEXT -> Long.toUnsignedString(unsigned(value, size)).getBytes(ISO_8859_1);
            case DOUBLE -> littleEndian(Double.doubleToRawLongBits(value), Long.SIZE);
            case FLOAT -> {
                float nearest = (float) Math.max(-Float.MAX_VALUE, Math.min(value, Float.MAX_VALUE));
                yield littleEndian(Float.floatToRawIntBits(nearest), Integer.SIZE);
            }
            case ZIGZAG -> varint(CodedOutputStream.encodeZigZag64(signed(value, size)));
            case SIGNED_VARINT -> varint(signed(value, size));
            case UNSIGNED_VARINT -> varint(unsigned(value, size));
            case SIGNED_FIXED -> littleEndian(signed(value, size), size);
            case UNSIGNED_FIXED -> littleEndian(unsigned(value, size), size);
            case DECIMAL -> unscaled(value, size, scale).toByteArray();
            case FIXED_DECIMAL -> padded(unscaled(value, size, scale).toByteArray(), width);
            case BOOLEAN_TEXT -> word(unsigned(value, 1) == 1, size).getBytes(ISO_8859_1);
        };
    }

    private static String word(boolean value, int capitals) {
        return switch (capitals) {
            case 0 -> value ? "true" : "false";
            case 1 -> value ? "True" : "False";
            default -> value ? "TRUE" : "FALSE";
        };
    }

    static byte[] varint(long value) {
        byte[] bytes = new byte[CodedOutputStream.computeUInt64SizeNoTag(value)];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = (byte) ((value >>> (7 * i) & 0x7F) | (i < bytes.length - 1 ? 0x80 : 0));
        }
        return bytes;
    }

    private static long signed(double value, int bits) {
        long most = Long.MAX_VALUE >> (Long.SIZE - bits);
        return Math.max(-most - 1, Math.min((long) Math.rint(value), most));
    }

    private static long unsigned(double value, int bits) {
        if (bits == Long.SIZE && value >= TWO_TO_63) {
            return (long) (value - TWO_TO_63) | Long.MIN_VALUE;
        }
        return Math.max(0, signed(value, Math.min(bits + 1, Long.SIZE)));
    }

    private static byte[] littleEndian(long value, int bits) {
        byte[] bytes = new byte[bits / Byte.SIZE];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = (byte) (value >>> (Byte.SIZE * i));
        }
        return bytes;
    }

    private static BigInteger unscaled(double value, int digits, int scale) {
        BigInteger most = BigInteger.TEN.pow(digits).subtract(BigInteger.ONE);
        return BigDecimal.valueOf(value)
                .setScale(scale, RoundingMode.HALF_EVEN)
                .unscaledValue()
                .min(most)
                .max(most.negate());
    }

    private static byte[] padded(byte[] number, int width) {
        byte[] bytes = new byte[width];
        Arrays.fill(bytes, (byte) (number[0] < 0 ? -1 : 0));
        System.arraycopy(number, 0, bytes, width - number.length, number.length);
        return bytes;
    }
}
