package io.tapline.flink.internal.runtime;

import io.tapline.flink.internal.TaplineTypes;
import io.tapline.signal.Reading;
import io.tapline.signal.internal.output.OutputBatch;
import java.io.Serializable;
import java.util.function.Consumer;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/** Turns batches of output into samples or blocks, each with its own stamp as its event time. */
public final class UnpackOperator<T extends Reading> extends AbstractStreamOperator<T>
        implements OneInputStreamOperator<OutputBatch, T> {
    private static final long serialVersionUID = 1L;

    /** As samples, or as blocks. */
    public interface Way<T> extends Serializable {
        void unpack(OutputBatch outputs, Consumer<T> action, boolean actionCopies);
    }

    private final Way<T> way;
    private transient boolean flinkCopies;

    public UnpackOperator(Way<T> way) {
        this.way = way;
    }

    @Override
    public void open() throws Exception {
        super.open();
        flinkCopies = !getExecutionConfig().isObjectReuseEnabled();
    }

    @Override
    public void processElement(StreamRecord<OutputBatch> element) {
        way.unpack(
                element.getValue(),
                reading -> output.collect(new StreamRecord<>(reading, TaplineTypes.eventTime(reading.timeNanos()))),
                flinkCopies);
    }
}
