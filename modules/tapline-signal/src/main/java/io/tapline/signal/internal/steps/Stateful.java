package io.tapline.signal.internal.steps;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/** A part of a sensor's processing that keeps something between calls, which goes into checkpoints. */
public interface Stateful {
    /** The earliest timestamp that it may yet emit, which holds the watermark; {@link Long#MAX_VALUE} for none. */
    default long earliestWaiting() {
        return Long.MAX_VALUE;
    }

    /** The samples that it has yet to hand on. */
    default int waitingSamples() {
        return 0;
    }

    /** Adds those of its steps that watch for silence. */
    default void addWatchers(List<SilenceWatcher> watchers) {}

    /** An estimate of the heap that it takes. */
    long heapBytes();

    /** Is called after a flush. Later releases must be able to read these bytes. */
    void write(DataOutput out) throws IOException;

    /** Restores a new instance from what {@link #write} wrote. */
    void read(DataInput in) throws IOException;
}
