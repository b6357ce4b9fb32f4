package io.tapline.signal.internal.records;

import io.tapline.signal.Reject;
import io.tapline.signal.RejectReason;
import io.tapline.signal.Sample;
import io.tapline.signal.internal.SignalPath;
import io.tapline.signal.internal.StateIo;
import io.tapline.signal.internal.Track;
import io.tapline.signal.internal.health.SampleCounts;
import io.tapline.signal.internal.health.SensorHealth;
import io.tapline.signal.internal.order.RecordBatch;
import io.tapline.signal.internal.output.RowJoiner;
import io.tapline.signal.internal.records.WaitingRecord.Slot;
import io.tapline.signal.internal.rules.Rule;
import io.tapline.signal.internal.steps.SampleRun;
import io.tapline.signal.internal.time.TimeRules;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One field of a sensor's records. It goes through a {@link Track} like any sensor, and its outputs are written back
 * into the records.
 */
final class FieldStream<P> implements Track.Listener<Slot<P>>, RowJoiner.Collector {
    /** The stream of the sensor that the field belongs to. */
    interface Owner<P> {
        void accepted(WaitingRecord<P> record);

        void rejected(Slot<P> slot, Reject reject);

        void warn(String warning);
    }

    final Rule rule;
    final Track<Slot<P>> track;
    private final String name;
    private final Owner<P> owner;
    private final SensorHealth health;
    private final TimeRules time;
    private final long idleNanos;
    private final RecordBatch<Slot<P>> arriving = new RecordBatch<>();

    /**
     * The slots that wait for outputs. A track gives one output for each valid sample, in order, so no timestamps are
     * compared.
     */
    private final ArrayDeque<Slot<P>> due = new ArrayDeque<>();

    /** It is kept only without a rate. With one, an absent field's segment ends, and that decides on all its slots. */
    private final @Nullable UndecidedSlots<P> undecided;

    /** Whether a segment may be going on. */
    boolean isOpen;

    /** False for a field that has lost its rule. */
    boolean replacesValues = true;

    /** The field's latest arrival: its turn, stamp and size, and the sensor's clock at that moment. */
    private long heardTurn;

    private long heardStamp;
    private int heardCount;
    private long heardClock;

    /** No sample that is yet to come can be accepted before this stamp. */
    private long nextStamp = Long.MAX_VALUE;

    FieldStream(String name, Rule rule, SampleCounts counts, Owner<P> owner) {
        this.name = name;
        this.rule = rule;
        this.owner = owner;
        time = rule.time();
        idleNanos = time.hasRate() ? Long.MAX_VALUE : rule.idleTimeout().toNanos();
        undecided = time.hasRate() ? null : new UndecidedSlots<>();
        health = new SensorHealth(time, counts, 1);
        track = new Track<>(name, rule, health, new SignalPath(rule, health, this), this);
    }

    void add(Slot<P> slot, long sensorClock) {
        heardTurn = slot.owner.turn;
        heardStamp = slot.owner.stamp();
        heardCount = slot.values.length;
        heardClock = sensorClock;
        if (undecided != null) {
            undecided.add(slot);
        }
        arriving.add(heardStamp, slot.values, 0, heardCount, slot);
        track.add(arriving);
        arriving.clear();
    }

    /** Rejects all the slot's samples as late, and keeps no trace of them. */
    void refuse(Slot<P> slot, String detail) {
        RecordBatch<Slot<P>> refused = RecordBatch.of(slot.owner.stamp(), slot.values, slot);
        health.received(slot.values.length);
        for (int index = 0; index < slot.values.length; index++) {
            health.rejected(RejectReason.LATE);
            rejected(refused, 0, index, RejectReason.LATE, detail);
        }
    }

    /**
     * Ends the waits of a field without a rate, which has been absent while the sensor's clock moved to this stamp. A
     * value that has stepped back would wait for the field's next ones to tell whether it is late or the clock was set
     * back. If other records wait behind it, the sensor's clock tells that instead.
     */
    void endWaitAt(long sensorStamp) {
        if (!mayBeOvertaken(track.earliestHeld(), sensorStamp) && !mayBeOvertaken(track.latestStamp(), sensorStamp)) {
            track.releaseHeld();
        }
        if (undecided == null || track.earliestHeld() != Long.MAX_VALUE || !undecided.holdUpOthers()) {
            return;
        }
        if (TimeRules.between(sensorStamp, clock()) > time.maxDisorder()) {
            track.restartWith(undecided.records());
        }
        track.decideAll();
    }

    private boolean mayBeOvertaken(long held, long sensorStamp) {
        return Math.abs(TimeRules.between(held, sensorStamp)) < time.maxDisorder();
    }

    private void noteDecided(Slot<P> slot) {
        if (undecided != null) {
            undecided.remove(slot);
        }
    }

    long heardTurn() {
        return heardTurn;
    }

    /** Whether it has ever accepted a sample. */
    boolean hasPast() {
        return nextStamp != Long.MAX_VALUE;
    }

    /** Whether a record shows that the field has been absent for longer than {@code nanos}. */
    boolean isLeftBehindBy(long turn, long stamp, double nanos) {
        return turn > heardTurn && !areWithin(heardStamp, stamp, nanos) && !areWithin(heardClock, stamp, nanos);
    }

    /** Whether the field may yet accept a record that belongs before this one. */
    boolean mayPrecede(WaitingRecord<P> record, OutputQueue<P> queue) {
        long held = track.earliestHeld();
        if (undecided == null) {
            return isShortlyBefore(nextStamp, record.stamp()) || isShortlyBefore(held, record.stamp());
        }
        // Without a rate, no next sample is due, and a record must not wait for one. Nor must it wait for a held one
        // whose clock was set back, which a step of up to idle-timeout does not tell apart.
        return isShortlyBefore(held, record.stamp())
                && undecided.anyMatch(other -> other.stamp() == held && queue.passes(other, record));
    }

    private boolean isShortlyBefore(long one, long other) {
        return one < other && areWithin(one, other, longestStep());
    }

    /** The earliest stamp of a record that waits for this field, or that is yet to be accepted by it. */
    long holdsUpFrom() {
        return Math.min(track.earliestWaiting(), time.hasRate() ? nextStamp : Long.MAX_VALUE);
    }

    /** How far the accepted samples reach; {@link Long#MIN_VALUE} before the first. */
    long clock() {
        return hasPast() ? nextStamp : Long.MIN_VALUE;
    }

    /**
     * How far apart two timestamps of one segment can be. A block is sent when it is over, so the next one may arrive up
     * to two block lengths after this one's timestamp. Where no gap ends a segment, idle-timeout does.
     */
    double longestStep() {
        double step = Math.min(time.longestFilledStep(), (double) idleNanos);
        return time.maxDisorder() + step + 2 * (heardCount - 1) * time.period();
    }

    private static boolean areWithin(long one, long other, double nanos) {
        return Math.abs(TimeRules.between(one, other)) <= nanos;
    }

    @Override
    public void accepted(RecordBatch<Slot<P>> records, int record, int first, long missing) {
        Slot<P> slot = Objects.requireNonNull(records.tag(record));
        noteDecided(slot);
        due.add(slot);
        long last = time.stamp(records.time(record), records.count(record) - 1);
        nextStamp = time.isEven() ? TimeRules.stamp(last, 1, Math.max(0, time.period() - time.tolerance())) : last;
        owner.accepted(slot.owner);
    }

    @Override
    public void rejected(RecordBatch<Slot<P>> records, int record, int index, RejectReason reason, String detail) {
        Slot<P> slot = Objects.requireNonNull(records.tag(record));
        noteDecided(slot);
        slot.reject(index);
        dropAnswered();
        Sample sample = new Sample(name, time.stamp(records.time(record), index), records.value(record, index));
        owner.rejected(slot, new Reject(reason, detail, slot.owner.entry.origin(), sample, null));
    }

    @Override
    public void add(SampleRun run) {
        if (!run.is(SampleRun.HIDDEN)) {
            for (int i = 0; i < run.count(); i++) {
                due.element().answer(replacesValues ? run.values()[run.from() + i] : Double.NaN);
                dropAnswered();
            }
            health.emitted(run.count());
        }
    }

    private void dropAnswered() {
        while (!due.isEmpty() && due.element().due == 0) {
            due.remove();
        }
    }

    @Override
    public void warn(String warning) {
        if (replacesValues) {
            owner.warn(warning);
        }
    }

    void write(DataOutput out, WaitingRecordCodec<P> codec) throws IOException {
        track.write(out, codec);
        out.writeBoolean(isOpen);
        StateIo.writeNumber(out, heardTurn);
        StateIo.writeNumber(out, heardCount);
        out.writeLong(heardStamp);
        out.writeLong(heardClock);
        out.writeLong(nextStamp);
        List<Slot<P>> waiting = due.stream().filter(slot -> slot.due > 0).toList();
        StateIo.writeNumber(out, waiting.size());
        for (Slot<P> slot : waiting) {
            codec.writeSlot(out, slot);
        }
    }

    /** Reads what follows the track's shape. */
    void read(DataInput in, int format, WaitingRecordCodec<P> codec) throws IOException {
        track.read(in, format, undecided == null ? codec : undecided.collecting(codec));
        isOpen = in.readBoolean();
        heardTurn = StateIo.readNumber(in);
        heardCount = StateIo.readCount(in);
        heardStamp = in.readLong();
        heardClock = in.readLong();
        nextStamp = in.readLong();
        for (int left = StateIo.readCount(in); left > 0; left--) {
            due.add(codec.readSlot(in));
        }
    }
}
