package io.tapline.cli.filter;

import io.tapline.report.ProgressLine;
import io.tapline.text.Console;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Passes on the input's bytes, and shows on the terminal how many have been read. */
public final class ProgressInput extends FilterInputStream {
    private final long size;
    private final ProgressLine progress;
    private long done;

    /** If {@code source} is a pipe, its size is not known, and only the count is shown. */
    public ProgressInput(InputStream in, Path source, Console console) throws IOException {
        super(in);
        size = Files.isRegularFile(source) ? Files.size(source) : -1;
        progress = new ProgressLine(console, "MB", 1_000_000);
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
        int count = in.read(bytes, offset, length);
        if (count < 0) {
            progress.close();
        } else {
            done += count;
            progress.show(done, size);
        }
        return count;
    }

    @Override
    public void close() throws IOException {
        progress.close();
        super.close();
    }
}
