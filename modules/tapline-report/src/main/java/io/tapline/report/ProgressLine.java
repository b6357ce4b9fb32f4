package io.tapline.report;

import io.tapline.text.Console;
import java.time.Duration;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/**
 * Shows a progress bar in the console's status line, so that warnings can be printed above it. The bar appears only on a
 * terminal and only after a delay, so a short command neither flickers nor starts the library that draws it.
 */
public final class ProgressLine implements AutoCloseable {
    private static final Duration DELAY = Duration.ofMillis(700);
    private static final int REDRAW_MILLIS = 100;
    private static final int COLUMNS = 72;

    private final Console console;
    private final String unit;
    private final long unitSize;
    private final Duration delay;
    private final long start = System.nanoTime();
    private @Nullable ProgressBar bar;
    private boolean closed;

    /** Counts are shown divided by {@code unitSize}, and followed by {@code unit}. */
    public ProgressLine(Console console, String unit, long unitSize) {
        this(console, unit, unitSize, DELAY);
    }

    ProgressLine(Console console, String unit, long unitSize, Duration delay) {
        this.console = console;
        this.unit = unit;
        this.unitSize = unitSize;
        this.delay = delay;
    }

    /** Reports that {@code done} of {@code total} have been read. A total that is not known is -1. */
    public synchronized void show(long done, long total) {
        if (bar != null) {
            bar.stepTo(done);
        } else if (!closed && console.isTerminal() && System.nanoTime() - start >= delay.toNanos()) {
            // After Ctrl-C, the shell's prompt would otherwise follow the bar on its line.
            Runtime.getRuntime().addShutdownHook(new Thread(this::close));
            bar = ProgressBar.builder()
                    .setTaskName("Reading")
                    .setInitialMax(total)
                    .startsFrom(done, Duration.ofNanos(System.nanoTime() - start))
                    .setUnit(" " + unit, unitSize)
                    .setStyle(ProgressBarStyle.ASCII)
                    .setUpdateIntervalMillis(REDRAW_MILLIS)
                    .setConsumer(new DelegatingProgressBarConsumer(console::status, COLUMNS))
                    .build();
        }
    }

    /** Erases the bar. */
    @Override
    public synchronized void close() {
        closed = true;
        if (bar != null) {
            bar.close();
            bar = null;
            console.status("");
        }
    }
}
