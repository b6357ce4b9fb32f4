package io.tapline.messages;

import com.fasterxml.jackson.core.io.NumberOutput;
import io.tapline.formats.text.DoubleWriter;
import io.tapline.formats.text.NumericTimes;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;

/** Collects the UTF-8 bytes of one message after another. Numbers go into it without becoming strings. */
final class TextBuffer extends OutputStream {
    private static final int LONGEST_LONG = String.valueOf(Long.MIN_VALUE).length();

    private byte[] bytes = new byte[256];
    private int size;

    @Override
    public void write(int ascii) {
        reserve(1);
        bytes[size++] = (byte) ascii;
    }

    @Override
    public void write(byte[] utf8) {
        write(utf8, 0, utf8.length);
    }

    @Override
    public void write(byte[] utf8, int from, int length) {
        reserve(length);
        System.arraycopy(utf8, from, bytes, size, length);
        size += length;
    }

    void writeText(String text) {
        write(text.getBytes(StandardCharsets.UTF_8));
    }

    void writeDouble(double value) {
        reserve(DoubleWriter.ROOM);
        size = DoubleWriter.write(value, bytes, size);
    }

    /** Writes the time in the unit, with as many decimals as it needs. */
    void writeTime(long nanos, TimeUnit unit) {
        long whole = unit.convert(nanos, TimeUnit.NANOSECONDS);
        if (unit.toNanos(whole) == nanos) {
            reserve(LONGEST_LONG);
            size = NumberOutput.outputLong(whole, bytes, size);
        } else {
            writeText(NumericTimes.format(nanos, unit));
        }
    }

    void clear() {
        size = 0;
    }

    byte[] toBytes() {
        return Arrays.copyOf(bytes, size);
    }

    private void reserve(int more) {
        if (more > bytes.length - size) {
            bytes = Arrays.copyOf(bytes, 2 * (size + more));
        }
    }
}
