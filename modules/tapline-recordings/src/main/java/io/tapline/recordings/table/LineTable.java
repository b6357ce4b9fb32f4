package io.tapline.recordings.table;

import java.util.ArrayList;
import java.util.List;

/** A table that reads its first lines ahead, to learn its layout, and passes over those that hold no row. */
abstract class LineTable implements Table {
    List<Cells> head = new ArrayList<>();
    long skipped;

    @Override
    public final List<Cells> takeHead() {
        List<Cells> taken = head;
        head = List.of();
        return taken;
    }

    @Override
    public final long skippedLines() {
        return skipped;
    }
}
