package io.tapline.signal.internal;

import io.tapline.signal.Origin;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Writes and reads numbers, text and arrays compactly. These encodings are in savepoints, so none may change. */
public final class StateIo {
    private static final int CHUNK = 1024;
    private static final int NO_ORIGIN = 0;
    private static final int NEW_SOURCE = 1;
    private static final int SAME_SOURCE = 2;

    /** Arrays pass through here in little-endian order, which makes it a plain copy on common processors. */
    private record Scratch(byte[] bytes, DoubleBuffer doubles) {}

    private static final ThreadLocal<Scratch> SCRATCH = ThreadLocal.withInitial(() -> {
        byte[] bytes = new byte[Double.BYTES * CHUNK];
        return new Scratch(
                bytes, ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer());
    });

    private StateIo() {}

    /** Zigzag, then seven bits to the byte: numbers near zero are short. */
    public static void writeNumber(DataOutput out, long number) throws IOException {
        long rest = (number << 1) ^ (number >> 63);
        for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
            out.writeByte((int) rest | 0x80);
        }
        out.writeByte((int) rest);
    }

    public static long readNumber(DataInput in) throws IOException {
        long bits = 0;
        int shift = 0;
        byte next;
        do {
            next = in.readByte();
            bits |= (next & 0x7FL) << shift;
            shift += 7;
        } while (next < 0);
        return (bits >>> 1) ^ -(bits & 1);
    }

    public static int readCount(DataInput in) throws IOException {
        return Math.toIntExact(readNumber(in));
    }

    public static void writeBytes(DataOutput out, byte[] bytes) throws IOException {
        writeNumber(out, bytes.length);
        out.write(bytes);
    }

    public static byte[] readBytes(DataInput in) throws IOException {
        byte[] bytes = new byte[readCount(in)];
        in.readFully(bytes);
        return bytes;
    }

    /** UTF-8 would turn half a surrogate pair into '?', and a sensor's name into another key. */
    public static void writeText(DataOutput out, String text) throws IOException {
        boolean isAscii = true;
        for (int i = 0; i < text.length(); i++) {
            isAscii &= text.charAt(i) < 0x80;
        }
        out.writeBoolean(isAscii);
        if (isAscii) {
            writeBytes(out, text.getBytes(StandardCharsets.ISO_8859_1));
        } else {
            writeNumber(out, text.length());
            out.writeChars(text);
        }
    }

    public static String readText(DataInput in) throws IOException {
        if (in.readBoolean()) {
            return new String(readBytes(in), StandardCharsets.US_ASCII);
        }
        char[] chars = new char[readCount(in)];
        for (int i = 0; i < chars.length; i++) {
            chars[i] = in.readChar();
        }
        return new String(chars);
    }

    public static void writeDoubles(DataOutput out, double[] values, int from, int count) throws IOException {
        writeNumber(out, count);
        Scratch scratch = SCRATCH.get();
        for (int done = 0; done < count; done += CHUNK) {
            int size = Math.min(CHUNK, count - done);
            scratch.doubles().put(0, values, from + done, size);
            out.write(scratch.bytes(), 0, Double.BYTES * size);
        }
    }

    public static double[] readDoubles(DataInput in) throws IOException {
        return readDoubles(in, null);
    }

    /** Fills {@code spare} if it has the right length. */
    public static double[] readDoubles(DataInput in, double @Nullable [] spare) throws IOException {
        int count = readCount(in);
        double[] values = spare != null && spare.length == count ? spare : new double[count];
        Scratch scratch = SCRATCH.get();
        for (int done = 0; done < values.length; done += CHUNK) {
            int size = Math.min(CHUNK, values.length - done);
            in.readFully(scratch.bytes(), 0, Double.BYTES * size);
            scratch.doubles().get(0, values, done, size);
        }
        return values;
    }

    /** After an origin in the same file or partition, only the distance to it is written. */
    public static void writeOrigin(DataOutput out, @Nullable Origin origin, @Nullable Origin previous)
            throws IOException {
        if (origin == null) {
            out.writeByte(NO_ORIGIN);
        } else if (previous != null
                && previous.partition() == origin.partition()
                && previous.source().equals(origin.source())) {
            out.writeByte(SAME_SOURCE);
            writeNumber(out, origin.position() - previous.position());
        } else {
            out.writeByte(NEW_SOURCE);
            writeText(out, origin.source());
            writeNumber(out, origin.partition());
            writeNumber(out, origin.position());
        }
    }

    public static @Nullable Origin readOrigin(DataInput in, @Nullable Origin previous) throws IOException {
        int kind = in.readByte();
        if (kind == SAME_SOURCE && previous != null) {
            return new Origin(previous.source(), previous.partition(), previous.position() + readNumber(in));
        }
        return kind == NO_ORIGIN ? null : new Origin(readText(in), readCount(in), readNumber(in));
    }
}
