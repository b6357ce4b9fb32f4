package io.tapline.signal.internal;

import io.tapline.signal.Origin;
import io.tapline.signal.Reject;
import io.tapline.signal.RejectReason;
import io.tapline.signal.Sample;
import io.tapline.signal.internal.health.SampleCounts;
import io.tapline.signal.internal.health.SensorHealth;
import io.tapline.signal.internal.order.RecordBatch;
import io.tapline.signal.internal.order.RecordBatchCodec;
import io.tapline.signal.internal.output.OutputBatch;
import io.tapline.signal.internal.output.OutputBatcher;
import io.tapline.signal.internal.output.OutputSpan;
import io.tapline.signal.internal.rules.Rule;
import io.tapline.signal.internal.rules.StateLayout;
import io.tapline.signal.internal.steps.NamedOutputs;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Filters one sensor whose samples come out. It takes batches of records, reports outputs and rejects to its listener,
 * and can be stored in a checkpoint.
 */
public final class SensorStream implements LiveStream {
    public static final String NO_RULE = "no rule matches the sensor's name";

    /** Where a stream's results go. */
    public interface Listener {
        void filtered(OutputBatch outputs);

        void rejected(Reject reject);

        void warn(String warning);
    }

    private final String sensor;
    private final Rule rule;
    private final Listener listener;
    private final Track<Origin> track;

    public SensorStream(String sensor, Rule rule, SampleCounts counts, Listener listener) {
        this.sensor = sensor;
        this.rule = rule;
        this.listener = listener;
        SensorHealth health = new SensorHealth(rule.time(), counts, 1);
        OutputBatcher batcher =
                new OutputBatcher(sensor, rule.outputPeriod(), health, rule.batches, listener::filtered);
        NamedOutputs named = (name, period) ->
                new OutputBatcher(sensor + "/" + name, period, health, new OutputBatcher.Shared(), listener::filtered);
        track = new Track<>(sensor, rule, health, new SignalPath(rule, health, batcher, named), new Reports());
    }

    /** Takes the records, which it may change but does not keep, and emits all that can then be computed. */
    public void add(RecordBatch<Origin> records) {
        track.expect(records.samples());
        track.add(records);
        track.flush();
    }

    @Override
    public void finish() {
        track.finish();
    }

    public Rule rule() {
        return rule;
    }

    @Override
    public Duration idleTimeout() {
        return rule.idleTimeout();
    }

    @Override
    public List<Duration> timeouts() {
        return rule.timeouts();
    }

    @Override
    public void listened(Duration silence) {
        track.listened(silence);
        if (silence.compareTo(rule.idleTimeout()) >= 0) {
            track.finish();
        }
    }

    @Override
    public long earliestWaiting() {
        return track.earliestWaiting();
    }

    @Override
    public long latestStamp() {
        return track.latestStamp();
    }

    @Override
    public int waitingSamples() {
        return track.waitingSamples();
    }

    @Override
    public long heapBytes() {
        return track.heapBytes();
    }

    public void write(DataOutput out) throws IOException {
        track.write(out, RecordBatchCodec.WITH_ORIGINS);
    }

    /**
     * Carries on from stored state of any format, under the rule that the sensor has now. If that has another
     * {@link StateLayout}, the stored segment is finished first. With no rule, its waiting samples are rejected, and there is
     * no stream.
     */
    public static @Nullable SensorStream read(
            DataInput in, String sensor, @Nullable Rule rule, SampleCounts counts, Listener listener)
            throws IOException {
        StateLayout.Stored stored = StateLayout.read(in);
        Rule reader = Track.ruleToRead(stored.layout(), rule);
        if (rule == null) {
            new SensorStream(sensor, reader, new SampleCounts(), new Abandoned(counts, listener))
                    .load(in, stored.format())
                    .finish();
            return null;
        }
        SensorStream stream = new SensorStream(sensor, rule, counts, listener);
        boolean carriesOn = stored.layout().equals(rule.layout());
        SensorStream old = carriesOn ? stream : new SensorStream(sensor, reader, counts, new AllEdge(listener));
        old.load(in, stored.format());
        if (!carriesOn) {
            old.finish();
        }
        // If records wait to be sorted, the alarms will hear of those.
        if (old.latestStamp() != Long.MIN_VALUE && old.track.earliestHeld() == Long.MAX_VALUE) {
            stream.track.restored(old.latestStamp());
        }
        return stream;
    }

    /** Rejects the records of a sensor that gets no filter. With no rate, a block's samples all get its first stamp. */
    public static void rejectUnfiltered(
            String sensor, RecordBatch<Origin> records, String why, SampleCounts counts, Consumer<Reject> rejects) {
        counts.received(records.samples());
        for (int record = 0; record < records.size(); record++) {
            for (int index = 0; index < records.count(record); index++) {
                Sample sample = new Sample(sensor, records.time(record), records.value(record, index));
                counts.reject(RejectReason.NO_FILTER);
                rejects.accept(new Reject(RejectReason.NO_FILTER, why, records.tag(record), sample, null));
            }
        }
    }

    private SensorStream load(DataInput in, int format) throws IOException {
        track.read(in, format, RecordBatchCodec.WITH_ORIGINS);
        return this;
    }

    private final class Reports implements Track.Listener<Origin> {
        @Override
        public void rejected(RecordBatch<Origin> records, int record, int index, RejectReason reason, String detail) {
            long stamp = rule.time().stamp(records.time(record), index);
            Sample sample = new Sample(sensor, stamp, records.value(record, index));
            listener.rejected(new Reject(reason, detail, records.tag(record), sample, null));
        }

        @Override
        public void warn(String warning) {
            listener.warn(warning);
        }
    }

    /** Flags all outputs as edges. It serves the tail of a segment that began under a rule with another layout. */
    private record AllEdge(Listener listener) implements Listener {
        @Override
        public void filtered(OutputBatch outputs) {
            outputs.spans()
                    .replaceAll(run ->
                            new OutputSpan(run.origin(), run.offset(), run.from(), run.count(), true, run.filled()));
            listener.filtered(outputs);
        }

        @Override
        public void rejected(Reject reject) {
            listener.rejected(reject);
        }

        @Override
        public void warn(String warning) {
            listener.warn(warning);
        }
    }

    /** Rejects the waiting samples of a sensor that has lost its rule. */
    private record Abandoned(SampleCounts counts, Listener listener) implements Listener {
        @Override
        public void filtered(OutputBatch outputs) {
            outputs.forEachSample(sample -> rejected(new Reject(
                    RejectReason.NO_FILTER,
                    NO_RULE + " any more",
                    null,
                    new Sample(sample.sensor(), sample.timeNanos(), sample.value()),
                    null)));
        }

        @Override
        public void rejected(Reject reject) {
            counts.reject(reject.reason());
            listener.rejected(reject);
        }

        @Override
        public void warn(String warning) {
            // No option of a removed rule can be changed.
        }
    }
}
