package io.tapline.signal.internal.records;

import io.tapline.signal.Reject;
import io.tapline.signal.RejectReason;
import io.tapline.signal.internal.LiveStream;
import io.tapline.signal.internal.StateIo;
import io.tapline.signal.internal.Track;
import io.tapline.signal.internal.health.SampleCounts;
import io.tapline.signal.internal.records.WaitingRecord.Slot;
import io.tapline.signal.internal.rules.Rule;
import io.tapline.signal.internal.rules.StateLayout;
import io.tapline.text.Text;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Filters one sensor whose records come back whole. Each field is ordered and filtered by itself, as if it were a
 * sensor. A record comes out once all its fields have their results, and no earlier record can still come.
 *
 * @param <P> the payload, which is only carried along
 */
public final class RecordStream<P> implements LiveStream {
    /** The stored format's version. Each field's track has one of its own. */
    private static final int FORMAT = 1;

    /** Takes each record once. */
    public interface Listener<P> {
        void filtered(RecordEntry<P> entry);

        /** All the record's samples were {@link #rejected} for their timestamps, so it does not come out. */
        void dropped(RecordEntry<P> entry, RejectReason reason);

        /** One sample of the entry's field with this index. It is told before the entry is filtered or dropped. */
        void rejected(RecordEntry<P> entry, int field, Reject reject);

        void warn(String warning);
    }

    private final String sensor;
    private final RecordRules rules;
    private final SampleCounts counts;
    private final Listener<P> listener;
    private final FieldStream.Owner<P> owner = new FieldResults();
    private final OutputQueue<P> outputQueue = new OutputQueue<>();
    private final ClockAdvances advances = new ClockAdvances();
    private final Map<String, FieldStream<P>> fields = new LinkedHashMap<>();
    private final List<FieldStream<P>> open = new ArrayList<>();

    /** The streams for the last record's fields, with null where there is no rule. */
    private final List<@Nullable FieldStream<P>> lastStreams = new ArrayList<>();

    private String[] lastFields = {};
    private Duration idleTimeout = Duration.ZERO;
    private long turns;
    private int waitingRecords;
    private long waitingBytes;
    private boolean hasBeenCrowded;

    public RecordStream(String sensor, RecordRules rules, SampleCounts counts, Listener<P> listener) {
        this.sensor = sensor;
        this.rules = rules;
        this.counts = counts;
        this.listener = listener;
    }

    public void add(RecordEntry<P> entry) {
        WaitingRecord<P> record = new WaitingRecord<>(entry, ++turns);
        count(record, 1);
        findStreams(entry.fields());
        for (int field = 0; field < lastStreams.size(); field++) {
            Slot<P> slot = record.slots.get(field);
            if (lastStreams.get(field) == null) {
                Arrays.fill(slot.values, Double.NaN);
            } else {
                slot.expect(slot.values.length);
            }
        }
        long clock = clock();
        if (record.due == 0) {
            owner.accepted(record);
        } else if (record.stamp() > clock) {
            // The record may still be held for sorting, but it is no resend, so it shows how far the sensor has come.
            advances.note(record);
        }
        if (fields.size() > EndedFields.FEWEST) {
            refuseForgottenFields(record);
        }
        for (int field = 0; field < lastStreams.size(); field++) {
            FieldStream<P> stream = lastStreams.get(field);
            Slot<P> slot = record.slots.get(field);
            if (stream != null && slot.due > 0) {
                reopen(stream);
                stream.add(slot, clock);
            }
        }
        endAbsentFields();
        if (waitingBytes > rules.mostBytes()) {
            makeRoom();
        }
    }

    /** Emits all that can be computed. No value depends on when it is called. */
    public void flush() {
        for (FieldStream<P> field : open) {
            field.track.flush();
        }
        emit();
    }

    @Override
    public void finish() {
        while (!open.isEmpty()) {
            end(open.get(0));
        }
        emit();
    }

    private void refuseForgottenFields(WaitingRecord<P> record) {
        for (int field = 0; field < lastStreams.size(); field++) {
            FieldStream<P> stream = lastStreams.get(field);
            if (stream != null && EndedFields.mayBeForgotten(stream, record.stamp(), lastStreams, fields.values())) {
                stream.refuse(
                        record.slots.get(field),
                        "its record steps back, and the sensor has had too many fields to remember this one");
            }
        }
    }

    private void findStreams(String[] names) {
        if (!Arrays.equals(names, lastFields)) {
            lastStreams.clear();
            for (String field : names) {
                lastStreams.add(streamOf(field));
            }
        }
        lastFields = names;
    }

    private @Nullable FieldStream<P> streamOf(String field) {
        FieldStream<P> stream = fields.get(field);
        if (stream != null) {
            return stream;
        }
        String name = RecordEntry.nameOf(sensor, field);
        Rule rule = rules.ruleLookup().ruleFor(name);
        return rule == null ? null : keep(field, new FieldStream<>(name, rule, counts, owner));
    }

    private FieldStream<P> keep(String field, FieldStream<P> stream) {
        fields.put(field, stream);
        outputQueue.allow(stream.rule.time().maxDisorder());
        idleTimeout = Collections.max(List.of(idleTimeout, stream.rule.idleTimeout()));
        return stream;
    }

    private long clock() {
        long clock = Long.MIN_VALUE;
        for (int i = 0; i < open.size(); i++) {
            clock = Math.max(clock, open.get(i).clock());
        }
        return clock;
    }

    private void reopen(FieldStream<P> field) {
        if (!field.isOpen) {
            field.isOpen = true;
            open.add(field);
        }
    }

    private void end(FieldStream<P> field) {
        open.remove(field);
        field.isOpen = false;
        field.track.finish();
    }

    /**
     * Ends the segments of fields that have stopped coming. Their last samples would otherwise hold up all later
     * records, until the whole sensor falls silent.
     */
    private void endAbsentFields() {
        for (int i = open.size() - 1; i >= 0; i--) {
            advances.endWaitIfAbsent(open.get(i));
            if (advances.hasLeft(open.get(i)) || EndedFields.isCrowdedOut(open.get(i), open.size(), turns)) {
                end(open.get(i));
            }
        }
        if (fields.size() - open.size() > EndedFields.FEWEST && EndedFields.trim(fields.values(), turns)) {
            findStreams(new String[0]);
        }
    }

    private void makeRoom() {
        flush();
        while (waitingBytes > rules.mostBytes()) {
            if (!hasBeenCrowded) {
                hasBeenCrowded = true;
                listener.warn("sensor '" + Text.printable(sensor) + "' has more than " + Text.count(rules.mostBytes())
                        + " bytes of records waiting, so its segments end early; shorten the filter or max-disorder,"
                        + " or raise " + RecordRules.LIMIT_OPTION);
            }
            end(Collections.min(open, Comparator.comparingLong(FieldStream::holdsUpFrom)));
            emit();
        }
    }

    private void emit() {
        for (WaitingRecord<P> record = outputQueue.first();
                record != null && isReady(record);
                record = outputQueue.first()) {
            outputQueue.removeFirst();
            count(record, -1);
            listener.filtered(record.entry);
        }
    }

    private boolean isReady(WaitingRecord<P> record) {
        if (record.due > 0) {
            return false;
        }
        for (int i = 0; i < open.size(); i++) {
            if (open.get(i).mayPrecede(record, outputQueue)) {
                return false;
            }
        }
        return true;
    }

    private void count(WaitingRecord<P> record, int sign) {
        waitingRecords += sign;
        waitingBytes += sign * record.bytes;
    }

    @Override
    public boolean isEmpty() {
        return fields.isEmpty() && waitingRecords == 0;
    }

    @Override
    public Duration idleTimeout() {
        return idleTimeout;
    }

    @Override
    public long earliestWaiting() {
        WaitingRecord<P> first = outputQueue.first();
        long earliest = first == null ? Long.MAX_VALUE : first.stamp();
        for (FieldStream<P> field : open) {
            earliest = Math.min(earliest, field.track.earliestHeld());
        }
        return earliest;
    }

    @Override
    public long latestStamp() {
        long latest = Long.MIN_VALUE;
        for (FieldStream<P> field : open) {
            latest = Math.max(latest, field.track.latestStamp());
        }
        return latest;
    }

    /** The nanoseconds that its records must span before any is accepted; 0 if one has been. */
    long waitAtStart() {
        DoubleStream waits =
                open.stream().mapToDouble(field -> field.rule.time().maxDisorder());
        return clock() == Long.MIN_VALUE ? (long) waits.min().orElse(0) : 0;
    }

    @Override
    public int waitingSamples() {
        int samples = 0;
        for (FieldStream<P> field : open) {
            samples += field.track.waitingSamples();
        }
        return samples;
    }

    @Override
    public int waitingRecords() {
        return waitingRecords;
    }

    @Override
    public long waitingBytes() {
        return waitingBytes;
    }

    @Override
    public long heapBytes() {
        long bytes = 400 + waitingBytes;
        for (FieldStream<P> field : fields.values()) {
            bytes += 400 + field.track.heapBytes();
        }
        return bytes;
    }

    /**
     * Writes all but the payloads, and returns those. The caller stores them with a serializer that can follow changes
     * of their type.
     */
    public List<P> write(DataOutput out) throws IOException {
        List<P> payloads = new ArrayList<>(waitingRecords);
        WaitingRecordCodec<P> codec = new WaitingRecordCodec<>(payloads);
        out.writeByte(FORMAT);
        StateIo.writeNumber(out, turns);
        StateIo.writeNumber(out, waitingBytes);
        out.writeBoolean(hasBeenCrowded);
        advances.write(out);
        outputQueue.write(out, codec);
        StateIo.writeNumber(out, fields.size());
        for (Map.Entry<String, FieldStream<P>> field : fields.entrySet()) {
            StateIo.writeText(out, field.getKey());
            field.getValue().write(out, codec);
        }
        return payloads;
    }

    /**
     * Carries on from stored state, under the rules of today. A field whose rule has another {@link StateLayout} has its
     * segment finished first. With no rule, its waiting values stay as they came.
     */
    public static <P> RecordStream<P> read(
            DataInput in, List<P> payloads, String sensor, RecordRules rules, SampleCounts counts, Listener<P> listener)
            throws IOException {
        return read(in.readByte(), in, payloads, new RecordStream<>(sensor, rules, counts, listener));
    }

    /** The same, into a new stream, for a caller that has read the first byte. */
    public static <P> RecordStream<P> read(int format, DataInput in, List<P> payloads, RecordStream<P> stream)
            throws IOException {
        if (format > FORMAT) {
            throw new IOException("a sensor's records have Tapline's format " + format
                    + ", and this release reads up to format " + FORMAT);
        }
        WaitingRecordCodec<P> codec = new WaitingRecordCodec<>(payloads);
        stream.turns = StateIo.readNumber(in);
        stream.waitingBytes = StateIo.readNumber(in);
        stream.waitingRecords = payloads.size();
        stream.hasBeenCrowded = in.readBoolean();
        stream.advances.read(in);
        stream.outputQueue.read(in, codec);
        for (int left = StateIo.readCount(in); left > 0; left--) {
            stream.readField(in, codec);
        }
        return stream;
    }

    private void readField(DataInput in, WaitingRecordCodec<P> codec) throws IOException {
        String field = StateIo.readText(in);
        String name = RecordEntry.nameOf(sensor, field);
        StateLayout.Stored stored = StateLayout.read(in);
        Rule now = rules.ruleLookup().ruleFor(name);
        FieldStream<P> stream = new FieldStream<>(name, Track.ruleToRead(stored.layout(), now), counts, owner);
        stream.read(in, stored.format(), codec);
        if (now == null || !now.layout().equals(stored.layout())) {
            stream.replacesValues = now != null;
            stream.track.finish();
        } else if (keep(field, stream).isOpen) {
            open.add(stream);
        }
    }

    private final class FieldResults implements FieldStream.Owner<P> {
        @Override
        public void accepted(WaitingRecord<P> record) {
            if (!record.isPlaced) {
                outputQueue.place(record);
                advances.note(record);
            }
        }

        @Override
        public void rejected(Slot<P> slot, Reject reject) {
            WaitingRecord<P> record = slot.owner;
            listener.rejected(record.entry, slot.field, reject);
            if (record.due == 0 && !record.isPlaced) {
                count(record, -1);
                listener.dropped(record.entry, reject.reason());
            }
        }

        @Override
        public void warn(String warning) {
            listener.warn(warning);
        }
    }
}
