package io.tapline.recordings.wav;

import io.tapline.design.InvalidInputException;
import io.tapline.text.Text;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Writes frames to a WAV file as they come. The JDK's writer would have to pull them from a stream. */
public final class WavWriter implements Closeable {
    private static final int HEADER_BYTES = 44;
    private static final long MOST_BYTES = 0xffffffffL - HEADER_BYTES;
    private static final int MOST_FRAME_BYTES = 0xffff;

    private final FileChannel file;
    private final WavSamples samples;
    private final int channels;
    private final int rateHz;
    private final ByteBuffer buffer = ByteBuffer.allocate(2 * MOST_FRAME_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    private long dataBytes;
    private long clipped;

    public WavWriter(Path path, WavSamples samples, int channels, int rateHz) throws IOException {
        if (channels * samples.bytes > MOST_FRAME_BYTES) {
            throw new InvalidInputException("a WAV file cannot hold " + Text.count(channels) + " channels; write CSV");
        }
        this.samples = samples;
        this.channels = channels;
        this.rateHz = rateHz;
        file = FileChannel.open(path, StandardOpenOption.WRITE).position(HEADER_BYTES);
    }

    public void write(double[] frame) throws IOException {
        for (double value : frame) {
            clipped += samples.write(value, buffer) ? 0 : 1;
        }
        dataBytes += (long) channels * samples.bytes;
        if (dataBytes >= MOST_BYTES) {
            throw new InvalidInputException(
                    "a WAV file cannot hold more than 4 GB; write fewer columns, a lower rate or CSV");
        }
        if (buffer.position() >= MOST_FRAME_BYTES) {
            drain();
        }
    }

    /** How many samples were beyond full scale. */
    public long clipped() {
        return clipped;
    }

    /** Completes the header. */
    @Override
    public void close() throws IOException {
        if (!file.isOpen()) {
            return;
        }
        try (file) {
            int padding = (int) (dataBytes % 2);
            buffer.put(new byte[padding]);
            drain();
            int frameBytes = channels * samples.bytes;
            buffer.put(ascii("RIFF"))
                    .putInt((int) (HEADER_BYTES - 8 + dataBytes + padding))
                    .put(ascii("WAVEfmt "));
            buffer.putInt(16).putShort((short) (samples.isFloat() ? 3 : 1)).putShort((short) channels);
            buffer.putInt(rateHz)
                    .putInt(rateHz * frameBytes)
                    .putShort((short) frameBytes)
                    .putShort((short) (8 * samples.bytes));
            buffer.put(ascii("data")).putInt((int) dataBytes);
            file.position(0);
            drain();
        }
    }

    private void drain() throws IOException {
        buffer.flip();
        while (buffer.hasRemaining()) {
            file.write(buffer);
        }
        buffer.clear();
    }

    private static byte[] ascii(String text) {
        return text.getBytes(StandardCharsets.US_ASCII);
    }
}
