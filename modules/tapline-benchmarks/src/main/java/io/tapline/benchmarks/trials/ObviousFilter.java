package io.tapline.benchmarks.trials;

import io.tapline.signal.Sample;
import java.io.IOException;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;

/** What one would write first: the history in a value state, and a loop. It handles no gap and no disorder. */
final class ObviousFilter extends KeyedProcessFunction<String, Sample, Sample> {
    private static final long serialVersionUID = 1L;

    private final double[] taps;
    private final boolean primed;
    private transient ValueState<double[]> state;

    ObviousFilter(double[] taps) {
        this(taps, false);
    }

    /** If it is {@code primed}, a sensor starts with a history of noise, since zeros would compress. */
    ObviousFilter(double[] taps, boolean primed) {
        this.taps = taps;
        this.primed = primed;
    }

    @Override
    public void open(OpenContext context) {
        state = getRuntimeContext().getState(new ValueStateDescriptor<>("history", double[].class));
    }

    @Override
    public void processElement(Sample sample, Context context, Collector<Sample> out) throws IOException {
        double[] history = state.value();
        if (history == null) {
            history = primed ? ThreadLocalRandom.current().doubles(taps.length).toArray() : new double[taps.length];
        }
        System.arraycopy(history, 0, history, 1, taps.length - 1);
        history[0] = sample.value();
        state.update(history);
        double sum = 0;
        for (int k = 0; k < taps.length; k++) {
            sum += taps[k] * history[k];
        }
        out.collect(new Sample(sample.sensor(), sample.timeNanos(), sum));
    }
}
