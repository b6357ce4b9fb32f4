package io.tapline.pipeline;

import io.tapline.signal.Reading;
import io.tapline.signal.SampleBlock;
import java.util.Arrays;
import java.util.function.Consumer;
import org.apache.flink.api.common.functions.FlatMapFunction;
import org.apache.flink.util.Collector;

/** Cuts long output blocks into pieces, so that no message or line is too large for whoever reads it. */
public final class BlockCutter<T extends Reading> implements FlatMapFunction<T, T> {
    private static final long serialVersionUID = 1L;

    /** A sample takes at most 25 bytes as text, so this many stay below a broker's default limit of 1 MB. */
    private static final int MAX_SAMPLES = 1 << 15;

    @Override
    @SuppressWarnings("unchecked") // The pieces of a block are blocks.
    public void flatMap(T reading, Collector<T> out) {
        if (reading instanceof SampleBlock block) {
            cut(block, MAX_SAMPLES, piece -> out.collect((T) piece));
        } else {
            out.collect(reading);
        }
    }

    /** Cuts the block into pieces of at most {@code samples} samples, and never more than {@link #MAX_SAMPLES}. */
    public static void cut(SampleBlock block, int samples, Consumer<SampleBlock> pieces) {
        double[] values = block.values();
        int length = Math.min(samples, MAX_SAMPLES);
        if (values.length <= length) {
            pieces.accept(block);
            return;
        }
        for (int from = 0; from < values.length; from += length) {
            pieces.accept(part(block, from, Math.min(values.length, from + length)));
        }
    }

    /** A copy of the samples from index {@code from} up to {@code to}. */
    public static SampleBlock part(SampleBlock block, int from, int to) {
        return new SampleBlock(
                block.sensor(),
                stamp(block, from),
                Arrays.copyOfRange(block.values(), from, to),
                block.periodNanos(),
                block.edge(),
                block.filled());
    }

    public static long stamp(SampleBlock block, int index) {
        return block.timeNanos() + Math.round(index * block.periodNanos());
    }
}
