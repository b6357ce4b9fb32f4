package io.tapline.recordings.rows;

import io.tapline.formats.text.NumericTimes;
import io.tapline.recordings.Recording;
import java.io.Closeable;
import java.io.IOException;
import java.util.concurrent.TimeUnit;

/**
 * The common part of WAV and text recordings: a name, an input to close, and a default format for times, which is
 * seconds.
 */
public abstract class AbstractRecording implements Recording {
    private final String name;
    private final Closeable input;

    protected AbstractRecording(String name, Closeable input) {
        this.name = name;
        this.input = input;
    }

    @Override
    public final String name() {
        return name;
    }

    @Override
    public String spell(long timeNanos) {
        return NumericTimes.format(timeNanos, TimeUnit.SECONDS);
    }

    @Override
    public final void close() throws IOException {
        input.close();
    }
}
