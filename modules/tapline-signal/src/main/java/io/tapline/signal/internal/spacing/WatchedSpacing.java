package io.tapline.signal.internal.spacing;

import io.tapline.signal.internal.steps.SilenceWatcher;
import io.tapline.signal.internal.time.TimeRules;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/** Tells a sensor's {@link SilenceWatcher}s of each reading, before any stage can hold it back. */
public record WatchedSpacing(List<SilenceWatcher> watchers, double period, Spacing next) implements Spacing {
    @Override
    public void add(long origin, int offset, double[] values, int from, int count) {
        for (SilenceWatcher watcher : watchers) {
            watcher.heard(
                    TimeRules.stamp(origin, offset, period),
                    TimeRules.stamp(origin, (long) offset + count - 1, period));
        }
        next.add(origin, offset, values, from, count);
    }

    @Override
    public void skip(long samples, long stamp) {
        watchers.forEach(watcher -> watcher.missed(stamp));
        next.skip(samples, stamp);
    }

    @Override
    public boolean continuesAt(long stamp) {
        return next.continuesAt(stamp);
    }

    @Override
    public void endSegment() {
        next.endSegment();
    }

    @Override
    public long earliestWaiting() {
        return next.earliestWaiting();
    }

    @Override
    public long heapBytes() {
        return 56 + next.heapBytes();
    }

    @Override
    public void write(DataOutput out) throws IOException {
        next.write(out);
    }

    @Override
    public void read(DataInput in) throws IOException {
        next.read(in);
    }
}
