package io.tapline.signal.internal.records;

import io.tapline.signal.internal.LiveStream;
import io.tapline.signal.internal.StateIo;
import io.tapline.signal.internal.rules.Rule;
import io.tapline.signal.internal.time.TimeRules;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;

/**
 * A small summary of a {@link RecordStream} that stays serialized in state because it does not fit the cache.
 *
 * <p>Reading and writing the whole stream for each batch would take time in the square of its waiting records. So new
 * records are appended to a queue in state, and this tells when that is long enough to open the stream. No value or
 * order changes.
 */
public final class ParkedStream implements LiveStream {
    /** The fewest records for which a stream is parked at its start, where they wait for max-disorder anyway. */
    private static final int FEW = 16;

    /** The fewest for which it is parked later on, until the queue is one of so many {@link #PARTS} of it. */
    private static final int MANY = 256;

    private static final int PARTS = 4;

    private Duration idleTimeout = Duration.ZERO;
    private long earliest;
    private long latest;
    private int samples;
    private int stored;
    private int queued;
    private long bytes;
    private long waitAtStart;

    private ParkedStream() {}

    public static boolean suits(RecordStream<?> stream) {
        return stream.waitingRecords() >= (stream.waitAtStart() > 0 ? FEW : MANY);
    }

    public static ParkedStream of(RecordStream<?> stream) {
        ParkedStream parked = new ParkedStream();
        parked.idleTimeout = stream.idleTimeout();
        parked.earliest = stream.earliestWaiting();
        parked.latest = stream.latestStamp();
        parked.samples = stream.waitingSamples();
        parked.stored = stream.waitingRecords();
        parked.bytes = stream.waitingBytes();
        parked.waitAtStart = stream.waitAtStart();
        return parked;
    }

    /** Counts a record that has joined the queue. */
    public void note(RecordEntry<?> entry) {
        long stamp = entry.timeNanos();
        earliest = Math.min(earliest, stamp);
        latest = Math.max(latest, stamp);
        queued++;
        bytes += entry.heapBytes();
        for (double[] values : entry.values()) {
            samples += values.length;
        }
    }

    /** A queued record may bring a new field, whose rule has a longer idle-timeout. */
    public void noteRule(Rule rule) {
        idleTimeout = Collections.max(List.of(idleTimeout, rule.idleTimeout()));
    }

    public boolean isDue(RecordRules rules) {
        if (bytes > rules.mostBytes()) {
            return true;
        }
        return waitAtStart > 0 ? TimeRules.between(earliest, latest) >= waitAtStart : queued >= stored / PARTS;
    }

    @Override
    public void finish() {
        throw new IllegalStateException("a parked stream must be opened to be finished");
    }

    @Override
    public Duration idleTimeout() {
        return idleTimeout;
    }

    @Override
    public long earliestWaiting() {
        return earliest;
    }

    @Override
    public long latestStamp() {
        return latest;
    }

    @Override
    public int waitingSamples() {
        return samples;
    }

    @Override
    public int waitingRecords() {
        return stored + queued;
    }

    @Override
    public long waitingBytes() {
        return bytes;
    }

    @Override
    public long heapBytes() {
        return 256;
    }

    public void write(DataOutput out) throws IOException {
        out.writeLong(idleTimeout.toMillis());
        out.writeLong(earliest);
        out.writeLong(latest);
        out.writeLong(waitAtStart);
        StateIo.writeNumber(out, samples);
        StateIo.writeNumber(out, stored);
        StateIo.writeNumber(out, queued);
        StateIo.writeNumber(out, bytes);
    }

    public static ParkedStream read(DataInput in) throws IOException {
        ParkedStream parked = new ParkedStream();
        parked.idleTimeout = Duration.ofMillis(in.readLong());
        parked.earliest = in.readLong();
        parked.latest = in.readLong();
        parked.waitAtStart = in.readLong();
        parked.samples = StateIo.readCount(in);
        parked.stored = StateIo.readCount(in);
        parked.queued = StateIo.readCount(in);
        parked.bytes = StateIo.readNumber(in);
        return parked;
    }
}
