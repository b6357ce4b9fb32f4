package io.tapline.flink.internal;

import io.tapline.signal.Origin;
import io.tapline.signal.Reject;
import io.tapline.signal.internal.SensorStream;
import io.tapline.signal.internal.health.SampleCounts;
import io.tapline.signal.internal.order.RecordBatch;
import io.tapline.signal.internal.output.OutputBatch;
import io.tapline.signal.internal.rules.Rule;
import io.tapline.signal.internal.rules.RuleLookup;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.security.Provider;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Creates a {@link SensorStream} for each sensor, and forwards the streams' output to the operator. */
record SampleStreamFactory(RuleLookup ruleLookup, SampleCounts counts, ResultEmitter<OutputBatch> emitter)
        implements StreamFactory<SensorStream>, SensorStream.Listener {
    static Provider<SensorStream, OutputBatch> provider(@Nullable TimeUnit stampUnit) {
        return (rules, runtime, job, counts, emitter) ->
                new SampleStreamFactory(new RuleLookup(rules, stampUnit), counts, emitter);
    }

    @Override
    public @Nullable SensorStream start(ShuffleRecord batch) {
        Rule rule = ruleLookup.ruleFor(batch.key());
        if (rule == null) {
            refuse(batch, SensorStream.NO_RULE);
            return null;
        }
        SensorStream stream = new SensorStream(batch.key(), rule, counts, this);
        add(stream, batch);
        return stream;
    }

    @Override
    public void add(SensorStream stream, ShuffleRecord batch) {
        RecordBatch<Origin> records = ((ShuffleRecord.Batch) batch).records();
        stream.add(records);
        records.recycle();
    }

    @Override
    public void refuse(ShuffleRecord batch, String why) {
        boolean hasRule = ruleLookup.ruleFor(batch.key()) != null;
        if (!hasRule) {
            emitter.warnOfUnmatched(batch.key(), "its samples are rejected");
        }
        RecordBatch<Origin> records = ((ShuffleRecord.Batch) batch).records();
        SensorStream.rejectUnfiltered(
                batch.key(), records, hasRule ? why : SensorStream.NO_RULE, counts, this::rejected);
    }

    @Override
    public Optional<Duration> leastIdleTimeout(String sensor) {
        return Optional.ofNullable(ruleLookup.ruleFor(sensor))
                .map(rule -> rule.timeouts().get(0));
    }

    @Override
    public Codec<StoredSensor> codec() {
        return Codecs.STORED_SENSOR;
    }

    @Override
    public void write(SensorStream stream, DataOutput out) throws IOException {
        stream.write(out);
    }

    @Override
    public @Nullable SensorStream read(String sensor, DataInput in) throws IOException {
        return SensorStream.read(in, sensor, ruleLookup.ruleFor(sensor), counts, this);
    }

    @Override
    public void filtered(OutputBatch outputs) {
        emitter.emit(outputs);
    }

    @Override
    public void rejected(Reject reject) {
        emitter.reject(reject);
    }

    @Override
    public void warn(String warning) {
        emitter.warn(warning);
    }
}
