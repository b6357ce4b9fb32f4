package io.tapline.inspect.conditions;

import io.tapline.text.Units;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.DoubleStream;

/**
 * What to add to a sensor's rule. Sensors with equal remedies share an offer.
 *
 * @param advice a sentence that says what the remedy does
 * @param output the keys of a stage that becomes an output beside the signal, or nothing
 */
public record Remedy(String advice, boolean needsRate, Map<String, Object> options, Map<String, Object> output) {
    private static final double[] ROUND_SECONDS = {
        1e-6, 1e-5, 1e-4, 1e-3, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30, 60, 120, 300, 600, 1800,
        3600, 7200, 21_600, 43_200, 86_400
    };

    static Remedy option(String advice, String key, Object value) {
        return new Remedy(advice, false, Map.of(key, value), Map.of());
    }

    static Remedy alarm(String type, double leastNanos) {
        return new Remedy(
                "This raises an alarm as SENSOR/" + type + ", and passes the readings on as SENSOR/value.",
                false,
                Map.of(),
                stage(type, "after", roundedUp(leastNanos)));
    }

    static Map<String, Object> stage(String type, String key, Object value) {
        Map<String, Object> keys = new LinkedHashMap<>(Map.of("type", type));
        keys.put(key, value);
        return keys;
    }

    /** The steps are coarse, so that similar sensors get the same duration. */
    static String roundedUp(double nanos) {
        double seconds = DoubleStream.of(ROUND_SECONDS)
                .filter(round -> round * 1e9 >= nanos)
                .findFirst()
                .orElse(86_400 * Math.ceil(nanos / 86_400e9));
        return Units.format(Duration.ofNanos(Math.round(seconds * 1e9)));
    }
}
