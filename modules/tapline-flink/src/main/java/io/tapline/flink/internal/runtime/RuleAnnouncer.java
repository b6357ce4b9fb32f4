package io.tapline.flink.internal.runtime;

import io.tapline.flink.internal.FilterMetrics;
import io.tapline.flink.internal.ShuffleRecord;
import io.tapline.flink.internal.TaplineTypes;
import io.tapline.signal.Reject;
import io.tapline.signal.RejectReason;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.metrics.Counter;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.KeyedStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.transformations.OneInputTransformation;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;
import org.apache.flink.types.Either;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends each change of rules to the filter, and each refused one to the rejects. It is always idle, so that it never holds the watermark. */
public final class RuleAnnouncer extends AbstractStreamOperator<ShuffleRecord>
        implements OneInputStreamOperator<Either<ShuffleRecord, Reject>, ShuffleRecord> {
    private static final long serialVersionUID = 1L;
    private static final Logger LOG = LoggerFactory.getLogger(RuleAnnouncer.class);

    private transient Counter rejects;

    /** Adds a keyed operator that takes the batches by their key, and the announced changes in every subtask. */
    public static <O> SingleOutputStreamOperator<O> connect(
            KeyedStream<ShuffleRecord, String> batches,
            DataStream<ShuffleRecord> announced,
            String name,
            TypeInformation<O> type,
            OneInputStreamOperator<ShuffleRecord, O> operator) {
        SingleOutputStreamOperator<O> added =
                StreamGraphs.union(batches, announced.broadcast()).transform(name, type, operator);
        @SuppressWarnings("unchecked") // It was made just now, from that input.
        var transformation = (OneInputTransformation<ShuffleRecord, O>) added.getTransformation();
        transformation.setStateKeySelector(batches.getKeySelector());
        transformation.setStateKeyType(batches.getKeyType());
        return added;
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // Flink fails the task if the action throws.
    public void open() throws Exception {
        super.open();
        rejects = FilterMetrics.rejects(getMetricGroup(), RejectReason.MALFORMED);
        // An operator may not emit while the task restores, so this waits for its first turn.
        getProcessingTimeService().registerTimer(0, time -> output.emitWatermarkStatus(WatermarkStatus.IDLE));
    }

    @Override
    public void processElement(StreamRecord<Either<ShuffleRecord, Reject>> element) {
        Either<ShuffleRecord, Reject> change = element.getValue();
        if (change.isLeft()) {
            output.collect(new StreamRecord<>(change.left()));
        } else {
            LOG.warn("{}", change.right().detail());
            rejects.inc();
            output.collect(TaplineTypes.REJECTS, new StreamRecord<>(change.right()));
        }
    }

    @Override
    public void processWatermark(Watermark watermark) {}

    @Override
    public void processWatermarkStatus(WatermarkStatus status) {}

    /** A short stream of rules may end before the timer's turn. */
    @Override
    public void finish() {
        output.emitWatermarkStatus(WatermarkStatus.IDLE);
    }
}
