package io.tapline.inspect.sample;

import io.tapline.text.Console;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.time.Duration;

/** How much of the input is read, and the bar that shows how far that has come. */
public final class SamplingLimits implements AutoCloseable {
    /** The least heap that a sample can be fitted into, and the default. */
    public static final int MEGABYTES = 256;

    // What fits into that heap together.
    private static final long MESSAGE_BYTES = 56 << 20;
    private static final long SAMPLES = 1_500_000;

    private static final int BAR = 30;
    private static final long REDRAW_NANOS = 100_000_000;

    private final int messages;
    private final int megabytes;
    private final Duration time;
    private final Console console;
    private long start = System.nanoTime();
    private long lastDraw = start;

    public SamplingLimits(int messages, int megabytes, Duration time, Console console) {
        this.messages = messages;
        this.megabytes = megabytes;
        this.time = time;
        this.console = console;
    }

    int messages() {
        return messages;
    }

    /** The heap for raw messages. */
    long bytes() {
        return MESSAGE_BYTES * megabytes / MEGABYTES;
    }

    /** The heap for readings, counted in samples. */
    long samples() {
        return SAMPLES * megabytes / MEGABYTES;
    }

    /** Starts the time anew, once the input is open. */
    void begin() {
        start = System.nanoTime();
    }

    boolean hasTime() {
        return Duration.ofNanos(System.nanoTime() - start).compareTo(time) < 0;
    }

    String timeInWords() {
        return Units.format(time);
    }

    void show(long done, long expected) {
        if (System.nanoTime() - lastDraw > REDRAW_NANOS) {
            lastDraw = System.nanoTime();
            int filled = (int) Math.min(BAR, BAR * done / Math.max(1, expected));
            console.status("[" + "#".repeat(filled) + "-".repeat(BAR - filled) + "] " + Text.count(done) + " read");
        }
    }

    @Override
    public void close() {
        console.status("");
    }
}
