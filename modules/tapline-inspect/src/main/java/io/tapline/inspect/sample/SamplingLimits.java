package io.tapline.inspect.sample;

import io.tapline.report.ProgressLine;
import io.tapline.text.Console;
import io.tapline.text.Units;
import java.time.Duration;

/** Limits a sample in messages, memory and time, and shows the progress of reading it. */
public final class SamplingLimits {
    /** The least heap that a sample can be fitted into, and the default. */
    public static final int MEGABYTES = 256;

    // These raw messages and decoded samples fit into that heap together.
    private static final long MESSAGE_BYTES = 56 << 20;
    private static final long SAMPLES = 1_500_000;

    private final int messages;
    private final int megabytes;
    private final Duration time;
    private final Console console;
    private long start = System.nanoTime();

    public SamplingLimits(int messages, int megabytes, Duration time, Console console) {
        this.messages = messages;
        this.megabytes = megabytes;
        this.time = time;
        this.console = console;
    }

    int messages() {
        return messages;
    }

    /** The most bytes of heap that raw messages may take. */
    long bytes() {
        return MESSAGE_BYTES * megabytes / MEGABYTES;
    }

    /** The most decoded samples that may be kept. */
    long samples() {
        return SAMPLES * megabytes / MEGABYTES;
    }

    /** Restarts the time limit, so that connecting does not count towards it. */
    ProgressLine begin() {
        start = System.nanoTime();
        return new ProgressLine(console, "read", 1);
    }

    boolean hasTime() {
        return Duration.ofNanos(System.nanoTime() - start).compareTo(time) < 0;
    }

    String timeInWords() {
        return Units.format(time);
    }
}
