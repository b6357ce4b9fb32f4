package io.tapline.inspect.conditions;

import io.tapline.inspect.findings.OrderStatistics;
import io.tapline.inspect.findings.SensorFindings;
import io.tapline.signal.internal.time.TimeRules;
import io.tapline.text.Units;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Finds a sensor that stopped well before the sample's end, by its own pace. */
record Silence(long endNanos) implements ConditionCheck {
    private static final int LEAST_READINGS = 8;
    private static final int LONG_STEPS = 3;
    private static final int MEAN_STEPS = 10;

    /** Sensors that are sent in batches end a little apart, however fast they are. */
    private static final double LEAST_NANOS = 5e9;

    /** The latest twentieth of the sensors is left out, so that a clock that is ahead does not silence all others. */
    static Silence among(List<SensorFindings> sensors) {
        long[] ends = sensors.stream()
                .map(sensor -> sensor.arrivals().ordered())
                .mapToLong(records -> records.time(records.size() - 1))
                .sorted()
                .toArray();
        return new Silence(ends.length == 0 ? 0 : ends[ends.length - 1 - (ends.length + 14) / 20]);
    }

    @Override
    public Optional<Condition> find(Series series) {
        double[] steps = Arrays.stream(series.steps()).filter(step -> step > 0).toArray();
        // After a clock was set back, its stamps cannot be compared with the others'.
        if (steps.length + 1 < LEAST_READINGS || series.sensor().arrivals().jumps() > 0) {
            return Optional.empty();
        }
        double mean = Arrays.stream(steps).sum() / steps.length;
        double longStep = OrderStatistics.quantile(steps, series.sensor().gaps() > 2 ? 1 : 0.99);
        double limit = Math.max(LEAST_NANOS, Math.max(LONG_STEPS * longStep, MEAN_STEPS * mean));
        double silence = TimeRules.between(series.times()[series.size() - 1], endNanos);
        return silence <= limit
                ? Optional.empty()
                : Optional.of(new Condition(
                        "silent",
                        "is silent for the sample's last " + Units.seconds(silence / 1e9) + ", after a reading every "
                                + Units.seconds(mean / 1e9),
                        Remedy.alarm("silent", Math.max(limit / 3, 2 * longStep))));
    }
}
