package io.tapline.pipeline;

import io.tapline.signal.Reading;
import io.tapline.signal.internal.rules.SensorPatterns;
import java.util.List;
import org.apache.flink.api.common.functions.FlatMapFunction;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;

/** Passes on the results of some sensors, within the period that the job keeps. */
final class ResultSelector<T extends Reading> implements FlatMapFunction<T, T> {
    private static final long serialVersionUID = 1L;

    private final String[] patterns;
    private final TimeSpan kept;
    private transient @Nullable SensorPatterns sensors;

    // A sensor's results come in runs, so one remembered name saves most of the matching.
    private transient @Nullable String lastSensor;
    private transient boolean lastMatches;

    /** Without patterns, every sensor matches. */
    ResultSelector(List<String> patterns, TimeSpan kept) {
        this.patterns = patterns.isEmpty() ? new String[] {"*"} : patterns.toArray(String[]::new);
        this.kept = kept;
    }

    @Override
    public void flatMap(T reading, Collector<T> out) {
        if (sensors == null) {
            sensors = SensorPatterns.of(List.of(patterns));
        }
        if (!reading.sensor().equals(lastSensor)) {
            lastSensor = reading.sensor();
            lastMatches = sensors.match(lastSensor);
        }
        T part = lastMatches ? kept.partOf(reading) : null;
        if (part != null) {
            out.collect(part);
        }
    }
}
