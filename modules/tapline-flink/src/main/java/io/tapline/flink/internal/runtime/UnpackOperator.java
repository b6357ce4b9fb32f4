package io.tapline.flink.internal.runtime;

import io.tapline.flink.internal.TaplineTypes;
import io.tapline.signal.Reading;
import io.tapline.signal.internal.output.OutputBatch;
import java.io.Serializable;
import java.util.function.Consumer;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/** Turns the filter's output batches into samples or blocks, each with its own timestamp as its event time. */
public final class UnpackOperator<T extends Reading> extends AbstractStreamOperator<T>
        implements OneInputStreamOperator<OutputBatch, T> {
    private static final long serialVersionUID = 1L;

    /**
     * Splits a batch into samples or blocks. If {@code actionCopies}, the action copies what it gets, so arrays may be
     * shared.
     */
    public interface Unpacker<T> extends Serializable {
        void unpack(OutputBatch outputs, Consumer<T> action, boolean actionCopies);
    }

    private final Unpacker<T> unpacker;
    private transient boolean flinkCopies;

    public UnpackOperator(Unpacker<T> unpacker) {
        this.unpacker = unpacker;
    }

    @Override
    public void open() throws Exception {
        super.open();
        flinkCopies = !getExecutionConfig().isObjectReuseEnabled();
    }

    @Override
    public void processElement(StreamRecord<OutputBatch> element) {
        unpacker.unpack(
                element.getValue(),
                reading -> output.collect(new StreamRecord<>(reading, TaplineTypes.eventTime(reading.timeNanos()))),
                flinkCopies);
    }
}
