package io.tapline.flink.internal.records;

import io.tapline.flink.internal.Codec;
import io.tapline.flink.internal.Codecs;
import io.tapline.flink.internal.ResultEmitter;
import io.tapline.flink.internal.ShuffleRecord;
import io.tapline.flink.internal.ShuffleRecord.SerializedRecords;
import io.tapline.flink.internal.StoredSensor;
import io.tapline.flink.internal.StreamFactory;
import io.tapline.signal.Reject;
import io.tapline.signal.RejectReason;
import io.tapline.signal.internal.SensorStream;
import io.tapline.signal.internal.health.SampleCounts;
import io.tapline.signal.internal.order.RecordBatch;
import io.tapline.signal.internal.records.ParkedStream;
import io.tapline.signal.internal.records.RecordEntry;
import io.tapline.signal.internal.records.RecordRules;
import io.tapline.signal.internal.records.RecordStream;
import io.tapline.signal.internal.rules.Rule;
import io.tapline.signal.internal.rules.RuleLookup;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/**
 * Creates a {@link RecordStream} for each sensor, and emits its records with the filtered values put in. See
 * {@link LazyRecordStream} for what it means to park a stream.
 */
final class RecordStreamFactory<P, O> implements StreamFactory<LazyRecordStream<P>>, RecordStream.Listener<P> {
    /** Marks a parked stream. It is stored in place of a stream's format version, which is always positive. */
    private static final int PARKED = -1;

    /**
     * Is stored with each parked stream. A stream with another id was parked before a restore, perhaps under other
     * rules, and is therefore opened at once.
     */
    private final long id = ThreadLocalRandom.current().nextLong();

    private final RecordRules rules;
    private final PayloadRewriter<P, O> rewriter;
    private final OutputTag<O> rejectedRecords;
    private final SampleCounts counts;
    private final ResultEmitter<O> emitter;
    private final TypeSerializer<P> payloads;
    private final WaitingRecordState<P> waiting;

    RecordStreamFactory(
            RuntimeContext runtime,
            RecordRules rules,
            TypeInformation<P> payloadType,
            PayloadRewriter<P, O> rewriter,
            OutputTag<O> rejectedRecords,
            SampleCounts counts,
            ResultEmitter<O> emitter) {
        this.rules = rules;
        this.rewriter = rewriter;
        this.rejectedRecords = rejectedRecords;
        this.counts = counts;
        this.emitter = emitter;
        payloads = runtime.createSerializer(payloadType);
        waiting = new WaitingRecordState<>(runtime, payloadType);
    }

    @Override
    public RuleLookup ruleLookup() {
        return rules.ruleLookup();
    }

    @Override
    public @Nullable LazyRecordStream<P> start(ShuffleRecord batch) throws IOException {
        RecordStream<P> stream = new RecordStream<>(batch.key(), rules, counts, this);
        LazyRecordStream<P> sensor = new LazyRecordStream<>(stream);
        add(sensor, batch);
        if (stream.isEmpty()) {
            emitter.warnOfUnmatched(batch.key(), "its records pass unchanged; a field's name is SENSOR/FIELD");
            return null;
        }
        return sensor;
    }

    @Override
    public void add(LazyRecordStream<P> sensor, ShuffleRecord batch) throws IOException {
        ParkedStream parked = sensor.parked();
        if (parked == null) {
            RecordStream<P> stream = sensor.open();
            RecordPacker.unpack((SerializedRecords) batch, payloads, stream::add);
            stream.flush();
            return;
        }
        List<RecordEntry<P>> entries = new ArrayList<>();
        RecordPacker.unpack((SerializedRecords) batch, payloads, entries::add);
        entries.forEach(parked::note);
        entries.stream()
                .flatMap(entry -> Arrays.stream(entry.fields()))
                .distinct()
                .map(field -> ruleLookup().ruleFor(RecordEntry.nameOf(batch.key(), field)))
                .filter(Objects::nonNull)
                .forEach(parked::noteRule);
        waiting.queue(entries);
        if (parked.isDue(rules)) {
            sensor.open();
        }
    }

    /** Passes the records through unchanged, and reports each value that should have been filtered as a reject. */
    @Override
    public void refuse(ShuffleRecord batch, String why) throws IOException {
        RecordPacker.unpack((SerializedRecords) batch, payloads, entry -> {
            for (int field = 0; field < entry.fields().length; field++) {
                String name = RecordEntry.nameOf(batch.key(), entry.fields()[field]);
                double[] values = entry.values()[field];
                if (ruleLookup().ruleFor(name) != null) {
                    SensorStream.rejectUnfiltered(
                            name,
                            RecordBatch.of(entry.timeNanos(), values, entry.origin()),
                            why,
                            counts,
                            emitter::reject);
                }
                Arrays.fill(values, Double.NaN);
            }
            filtered(entry);
        });
    }

    /**
     * A sensor's rules depend on its fields, which only its state knows. So this is the shortest timeout of any rule.
     */
    @Override
    public Optional<Duration> leastIdleTimeout(String sensor) {
        return Optional.of(ruleLookup().shortest(Rule::idleTimeout));
    }

    @Override
    public Codec<StoredSensor> codec() {
        return Codecs.STORED_RECORDS;
    }

    @Override
    public void markUncached(LazyRecordStream<P> sensor) {
        sensor.isUncached = true;
    }

    @Override
    public void write(LazyRecordStream<P> sensor, DataOutput out) throws IOException {
        ParkedStream parked = sensor.parked();
        if (parked == null && sensor.isUncached && ParkedStream.suits(sensor.open())) {
            parked = ParkedStream.of(sensor.open());
            waiting.park(sensor.open());
        }
        if (parked != null) {
            out.writeByte(PARKED);
            out.writeLong(id);
            parked.write(out);
            return;
        }
        List<P> stored = sensor.open().write(out);
        if (!sensor.isUncached) {
            // The heap back end stores the objects themselves. Without copies, an asynchronous snapshot would race with
            // the user's function, which may change a record that is still cached.
            stored.replaceAll(payloads::copy);
        }
        waiting.storePayloads(stored);
    }

    @Override
    public @Nullable LazyRecordStream<P> read(String sensor, DataInput in) throws IOException {
        int format = in.readByte();
        RecordStream<P> stream;
        if (format != PARKED) {
            stream = RecordStream.read(format, in, waiting.payloads(), new RecordStream<>(sensor, rules, counts, this));
            stream.flush();
        } else if (in.readLong() == id) {
            return new LazyRecordStream<>(ParkedStream.read(in), () -> unpark(sensor));
        } else {
            stream = unpark(sensor);
        }
        return stream.isEmpty() ? null : new LazyRecordStream<>(stream);
    }

    private RecordStream<P> unpark(String sensor) throws IOException {
        return waiting.unpark((in, stored) -> RecordStream.read(in, stored, sensor, rules, counts, this));
    }

    @Override
    public void clear() {
        waiting.clear();
    }

    @Override
    public void filtered(RecordEntry<P> entry) {
        emitter.emit(rewriter.rewrite(entry.payload(), entry.values()), entry.timeNanos());
    }

    @Override
    public void dropped(RecordEntry<P> entry, RejectReason reason) {
        emitter.emitToSideOutput(rejectedRecords, rewriter.rewrite(entry.payload(), entry.values()));
    }

    @Override
    public void rejected(RecordEntry<P> entry, int field, Reject reject) {
        emitter.reject(reject);
    }

    @Override
    public void warn(String warning) {
        emitter.warn(warning);
    }
}
