package io.tapline.signal.internal.rules;

import io.tapline.signal.internal.StateIo;
import io.tapline.signal.internal.steps.LengthPrefixed;
import io.tapline.signal.internal.steps.SampleRun;
import io.tapline.signal.internal.steps.SilenceWatcher;
import io.tapline.signal.internal.steps.StatefulStep;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** Hands one sensor's samples to each of its rule's outputs, and stores their states by name. */
record Fork(List<Branch> branches) implements StatefulStep {
    @Override
    public void expect(int samples) {
        branches.forEach(branch -> branch.expect(samples));
    }

    @Override
    public void add(SampleRun run) {
        branches.forEach(branch -> branch.add(run));
    }

    @Override
    public void flush() {
        branches.forEach(Branch::flush);
    }

    @Override
    public void endSegment() {
        branches.forEach(Branch::endSegment);
    }

    @Override
    public void addWatchers(List<SilenceWatcher> watchers) {
        branches.forEach(branch -> branch.addWatchers(watchers));
    }

    @Override
    public long earliestWaiting() {
        long earliest = Long.MAX_VALUE;
        for (Branch branch : branches) {
            earliest = Math.min(earliest, branch.earliestWaiting());
        }
        return earliest;
    }

    /** The outputs wait for the same samples, so those of the slowest count. */
    @Override
    public int waitingSamples() {
        int most = 0;
        for (Branch branch : branches) {
            most = Math.max(most, branch.waitingSamples());
        }
        return most;
    }

    @Override
    public long heapBytes() {
        long bytes = 64;
        for (Branch branch : branches) {
            bytes += branch.heapBytes();
        }
        return bytes;
    }

    @Override
    public void write(DataOutput out) throws IOException {
        StateIo.writeNumber(out, branches.size());
        for (Branch branch : branches) {
            StateIo.writeText(out, branch.name());
            new LengthPrefixed(branch).write(out);
        }
    }

    /** An output that the rule no longer has is dropped with its state. One that is new starts at the next sample. */
    @Override
    public void read(DataInput in) throws IOException {
        for (int left = StateIo.readCount(in); left > 0; left--) {
            String name = StateIo.readText(in);
            Optional<Branch> kept = branches.stream()
                    .filter(branch -> branch.name().equals(name))
                    .findFirst();
            if (kept.isPresent()) {
                new LengthPrefixed(kept.get()).read(in);
            } else {
                StateIo.readBytes(in);
            }
        }
    }
}
