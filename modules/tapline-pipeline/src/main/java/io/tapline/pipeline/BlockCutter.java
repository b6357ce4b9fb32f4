package io.tapline.pipeline;

import io.tapline.signal.Reading;
import io.tapline.signal.SampleBlock;
import java.util.Arrays;
import java.util.function.Consumer;
import org.apache.flink.api.common.functions.FlatMapFunction;
import org.apache.flink.util.Collector;

/** Cuts output blocks to a size that any reader can take. */
public final class BlockCutter<T extends Reading> implements FlatMapFunction<T, T> {
    private static final long serialVersionUID = 1L;

    /** At most 25 bytes each as text, against a stock broker's limit of 1 MB. */
    private static final int MOST_SAMPLES = 1 << 15;

    @Override
    @SuppressWarnings("unchecked") // The pieces of a block are blocks.
    public void flatMap(T reading, Collector<T> out) {
        if (reading instanceof SampleBlock block) {
            cut(block, MOST_SAMPLES, piece -> out.collect((T) piece));
        } else {
            out.collect(reading);
        }
    }

    /** Into pieces of at most {@code samples}, or fewer if that is too many for any output. */
    public static void cut(SampleBlock block, int samples, Consumer<SampleBlock> pieces) {
        double[] values = block.values();
        int most = Math.min(samples, MOST_SAMPLES);
        if (values.length <= most) {
            pieces.accept(block);
            return;
        }
        for (int from = 0; from < values.length; from += most) {
            pieces.accept(new SampleBlock(
                    block.sensor(),
                    block.timeNanos() + Math.round(from * block.periodNanos()),
                    Arrays.copyOfRange(values, from, Math.min(values.length, from + most)),
                    block.periodNanos(),
                    block.edge(),
                    block.filled()));
        }
    }
}
