package io.tapline.cli.filter;

import io.tapline.text.Console;
import io.tapline.text.Text;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/** The input's bytes, with a bar on the terminal for how many have been read. */
public final class ProgressInput extends FilterInputStream {
    private static final int WIDTH = 30;
    private static final long QUIET_START = TimeUnit.MILLISECONDS.toNanos(700);
    private static final long REDRAW = TimeUnit.MILLISECONDS.toNanos(100);

    private final long size;
    private final Console console;

    /** For Ctrl-C, after which the prompt would stand behind the bar. */
    private final Thread eraser;

    private long done;
    private long nextDraw = System.nanoTime() + QUIET_START;

    /** If {@code source} is a pipe, its size is not known, and only the count is shown. */
    public ProgressInput(InputStream in, Path source, Console console) throws IOException {
        super(in);
        size = Files.isRegularFile(source) ? Files.size(source) : 0;
        this.console = console;
        eraser = new Thread(() -> console.status(""));
        Runtime.getRuntime().addShutdownHook(eraser);
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
        int count = in.read(bytes, offset, length);
        done += Math.max(count, 0);
        if (count < 0) {
            console.status("");
        } else if (System.nanoTime() - nextDraw > 0) {
            nextDraw = System.nanoTime() + REDRAW;
            console.status(line(done, size));
        }
        return count;
    }

    @Override
    public void close() throws IOException {
        console.status("");
        try {
            Runtime.getRuntime().removeShutdownHook(eraser);
        } catch (IllegalStateException e) {
            // The process is ending already.
        }
        super.close();
    }

    static String line(long done, long size) {
        String megabytes = Text.count(done / 1_000_000) + " MB";
        if (size == 0) {
            return megabytes + " read";
        }
        double share = Math.min(1, (double) done / size);
        int filled = (int) (WIDTH * share);
        return "[" + "#".repeat(filled) + "-".repeat(WIDTH - filled) + "] " + (int) (100 * share) + "%  " + megabytes;
    }
}
