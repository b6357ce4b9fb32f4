package io.tapline.flink.internal;

import io.tapline.signal.Reject;
import io.tapline.signal.internal.health.WarningLimit;
import io.tapline.text.Text;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends the results and rejects of all of a subtask's sensors to the operator's outputs, and logs their warnings. */
public final class ResultEmitter<O> {
    private static final Logger LOG = LoggerFactory.getLogger(ResultEmitter.class);

    /** At most this many sensors without a rule are named in the log. */
    private static final int MAX_UNMATCHED_WARNINGS = 5;

    private final SensorFunction.Host<O> host;
    private final WarningLimit warnings = new WarningLimit(warning -> LOG.warn("{}", warning));
    private final Set<String> unmatched = new HashSet<>();
    private KeyedProcessFunction<String, ShuffleRecord, O>.@Nullable Context context;
    private @Nullable Collector<O> collector;
    private boolean hasWarnedOfLimit;

    ResultEmitter(SensorFunction.Host<O> host) {
        this.host = host;
    }

    /** Sets the outputs to use during the current call of {@code processElement} or {@code onTimer}. */
    void setOutputs(KeyedProcessFunction<String, ShuffleRecord, O>.Context context, Collector<O> collector) {
        this.context = context;
        this.collector = collector;
    }

    public void warnOfUnmatched(String sensor, String consequence) {
        if (unmatched.size() < MAX_UNMATCHED_WARNINGS && unmatched.add(sensor)) {
            warn("sensor '" + Text.printable(sensor) + "' matches no rule, so " + consequence);
        }
    }

    void warnOfLimit(String cause) {
        if (!hasWarnedOfLimit) {
            hasWarnedOfLimit = true;
            LOG.warn("{}", cause);
        }
    }

    void emit(O value) {
        Objects.requireNonNull(collector).collect(value);
    }

    /** Emits a value with {@code timeNanos} as its event time. */
    public void emit(O value, long timeNanos) {
        host.emit(value, TaplineTypes.eventTime(timeNanos));
    }

    public <X> void emitToSideOutput(OutputTag<X> tag, X value) {
        Objects.requireNonNull(context).output(tag, value);
    }

    public void reject(Reject reject) {
        emitToSideOutput(TaplineTypes.REJECTS, reject);
    }

    public void warn(String warning) {
        warnings.accept(warning);
    }
}
