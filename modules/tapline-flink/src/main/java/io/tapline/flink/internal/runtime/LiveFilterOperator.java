package io.tapline.flink.internal.runtime;

import io.tapline.flink.internal.FilterMetrics;
import io.tapline.flink.internal.FirstRules;
import io.tapline.flink.internal.SensorFunction;
import io.tapline.flink.internal.ShuffleRecord;
import io.tapline.flink.internal.ShuffleRecord.Heartbeat;
import io.tapline.flink.internal.ShuffleRecord.RuleChange;
import io.tapline.flink.internal.TaplineTypes;
import io.tapline.signal.FilterRules;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A {@link FilterOperator} whose rules change while it runs. Its one input is the union of the keyed batches and the
 * broadcast changes, so that a savepoint suits it with or without them.
 *
 * <p>Until the first rules are known, batches wait in keyed state, and the watermark and the idle clock stand still.
 * Flink cannot pause one input of an operator that is checkpointed.
 */
public class LiveFilterOperator<O> extends FilterOperator<O> {
    private static final long serialVersionUID = 1L;
    private static final Logger LOG = LoggerFactory.getLogger(LiveFilterOperator.class);

    /** Savepoints hold the state's name, so it must not change. */
    private static final String EARLY_BATCHES = "early-batches";

    private final FirstRules first;

    @SuppressWarnings("NullAway.Init") // Flink initializes the state before it opens the operator.
    private transient RuleState ruleState;

    private transient ListState<ShuffleRecord> earlyBatches;
    private transient Map<Integer, Heartbeat> lastBeats;
    private transient @Nullable FilterRules restoredRules;
    private transient @Nullable Watermark earlyWatermark;
    private transient boolean hasRules;
    private transient int packers;
    private transient volatile long offset;

    public LiveFilterOperator(SensorFunction<?, O> function, long tickMillis, FirstRules first) {
        super(function, tickMillis);
        this.first = first;
    }

    @Override
    public void initializeState(StateInitializationContext context) throws Exception {
        super.initializeState(context);
        ruleState = new RuleState(context.getOperatorStateStore(), first);
        offset = first.offset();
        ruleState.restored().ifPresent(this::restore);
        if (restoredRules == null && first.areFromTopic()) {
            ruleState.save(RuleChange.of(first.offset(), first.rules()));
        }
        hasRules = first.areKnown() || restoredRules != null;
    }

    @Override
    public Optional<FilterRules> restoredRules() {
        return Optional.ofNullable(restoredRules);
    }

    @Override
    public void open() throws Exception {
        super.open();
        earlyBatches = getRuntimeContext().getListState(earlyDescriptor());
        lastBeats = new HashMap<>();
        FilterMetrics.rulesOffset(getMetricGroup(), () -> offset);
        if (restoredRules != null || first.areFromTopic()) {
            announce();
        }
    }

    /** A change has no key. Flink would refuse the empty one in each subtask that does not own it. */
    @Override
    @SuppressWarnings("rawtypes") // Flink declares it so.
    public void setKeyContextElement1(StreamRecord record) throws Exception {
        if (!(record.getValue() instanceof RuleChange)) {
            super.setKeyContextElement1(record);
        }
    }

    @Override
    public void processElement(StreamRecord<ShuffleRecord> element) throws Exception {
        ShuffleRecord record = element.getValue();
        if (record instanceof RuleChange change) {
            apply(change);
        } else if (record instanceof Heartbeat beat) {
            if (hasRules) {
                super.processElement(element);
            }
            noteIfFinished(beat);
        } else if (hasRules) {
            super.processElement(element);
        } else {
            earlyBatches.add(record);
        }
    }

    @Override
    public void processWatermark(Watermark watermark) {
        if (hasRules) {
            super.processWatermark(watermark);
        } else {
            earlyWatermark = watermark;
        }
    }

    /** If both inputs have ended and no rules came, the waiting samples have no filter, and are rejected for that. */
    @Override
    public void finish() throws Exception {
        releaseEarlyBatches();
        super.finish();
    }

    private void apply(RuleChange change) throws Exception {
        switchTo(RuleBytes.read(change.rules()));
        ruleState.save(change);
        offset = change.offset();
        announce();
        releaseEarlyBatches();
        endIfSamplesHaveEnded();
    }

    private void restore(RuleChange change) {
        try {
            restoredRules = RuleBytes.read(change.rules());
            offset = change.offset();
        } catch (IOException e) {
            LOG.warn("this release cannot read the rules in the restored state; send them again ({})", e.toString());
        }
    }

    private void releaseEarlyBatches() throws Exception {
        if (hasRules) {
            return;
        }
        hasRules = true;
        this.<String>getKeyedStateBackend()
                .applyToAllKeys(
                        VoidNamespace.INSTANCE,
                        VoidNamespaceSerializer.INSTANCE,
                        earlyDescriptor(),
                        (sensor, batches) -> {
                            for (ShuffleRecord batch : batches.get()) {
                                super.processElement(new StreamRecord<>(batch));
                            }
                            batches.clear();
                        });
        // A packer says only once that it has finished, and the idle clock would wait for it for ever.
        for (Heartbeat beat : lastBeats.values()) {
            super.processElement(new StreamRecord<>(beat));
        }
        if (earlyWatermark != null) {
            super.processWatermark(earlyWatermark);
        }
    }

    private void noteIfFinished(Heartbeat beat) throws Exception {
        if (beat.uptimeMillis() == Heartbeat.FINISHED && lastBeats.putIfAbsent(beat.packer(), beat) == null) {
            packers = beat.packers();
            endIfSamplesHaveEnded();
        }
    }

    /** Flink finishes an operator only when all its input has ended, and a stream of rules may never do that. */
    private void endIfSamplesHaveEnded() throws Exception {
        if (hasRules && packers > 0 && lastBeats.size() == packers) {
            endAllSensors();
        }
    }

    private void announce() {
        if (getRuntimeContext().getTaskInfo().getIndexOfThisSubtask() == 0) {
            LOG.info(
                    "{} in force.",
                    offset == RuleChange.NO_OFFSET
                            ? "A new set of rules is"
                            : "The rules from offset " + offset + " of the control topic are");
        }
    }

    private static ListStateDescriptor<ShuffleRecord> earlyDescriptor() {
        return new ListStateDescriptor<>(EARLY_BATCHES, TaplineTypes.SHUFFLE_RECORD);
    }
}
