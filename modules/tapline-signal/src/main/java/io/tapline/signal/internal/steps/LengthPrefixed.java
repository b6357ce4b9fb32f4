package io.tapline.signal.internal.steps;

import io.tapline.signal.internal.StateIo;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.List;

/** Stores a step's state behind its length, so that a rule which no longer has that step can skip it. */
public record LengthPrefixed(Stateful step) implements Stateful {
    @Override
    public long earliestWaiting() {
        return step.earliestWaiting();
    }

    @Override
    public int waitingSamples() {
        return step.waitingSamples();
    }

    @Override
    public void addWatchers(List<SilenceWatcher> watchers) {
        step.addWatchers(watchers);
    }

    @Override
    public long heapBytes() {
        return 16 + step.heapBytes();
    }

    @Override
    public void write(DataOutput out) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        step.write(new DataOutputStream(bytes));
        StateIo.writeBytes(out, bytes.toByteArray());
    }

    @Override
    public void read(DataInput in) throws IOException {
        step.read(new DataInputStream(new ByteArrayInputStream(StateIo.readBytes(in))));
    }
}
