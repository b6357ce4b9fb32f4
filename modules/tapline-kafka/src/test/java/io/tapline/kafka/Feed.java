package io.tapline.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/** Seeded random sensors at 1 kHz, named s0, s1 and so on, and the output that a filter with {@link #TAPS} must give. */
public final class Feed {
    public static final long START_MILLIS = 1_700_000_000_000L;
    static final double[] TAPS = {0.02, -0.05, 0.1, 0.25, 0.36, 0.25, 0.1, -0.05, 0.02};

    /** How many of a sensor's last outputs wait for later input. */
    public static final int DELAY = TAPS.length / 2;

    private static final ObjectMapper JSON = new ObjectMapper();

    private final Map<String, double[]> values = new TreeMap<>();

    public Feed(int sensors, int samples) {
        for (int sensor = 0; sensor < sensors; sensor++) {
            values.put("s" + sensor, new Random(sensor).doubles(samples, -1, 1).toArray());
        }
    }

    public double[] values(String sensor) {
        return values.get(sensor);
    }

    /** All sensors' samples from index {@code from} up to {@code to}, interleaved, as JSON. */
    public List<String> lines(int from, int to) {
        List<String> lines = new ArrayList<>();
        for (int i = from; i < to; i++) {
            for (String sensor : values.keySet()) {
                lines.add("{\"sensor\":\"" + sensor + "\",\"time\":" + (START_MILLIS + i) + ",\"value\":"
                        + values(sensor)[i] + "}");
            }
        }
        return lines;
    }

    /** Checks that JSON samples or blocks are exactly each sensor's first {@code count} outputs, in order. */
    public void assertFiltered(List<String> output, int count) {
        Map<String, List<Double>> found = new TreeMap<>();
        for (String line : output) {
            JsonNode record = parse(line);
            List<Double> own = found.computeIfAbsent(record.get("sensor").asText(), sensor -> new ArrayList<>());
            assertThat(record.get("time").asLong()).as(line).isEqualTo(START_MILLIS + own.size());
            Iterable<JsonNode> numbers = record.has("values") ? record.get("values") : List.of(record.get("value"));
            numbers.forEach(number -> own.add(number.asDouble()));
        }
        assertThat(found.keySet()).isEqualTo(values.keySet());
        found.forEach((sensor, own) -> assertThat(
                        own.stream().mapToDouble(Double::doubleValue).toArray())
                .as(sensor)
                .containsExactly(filtered(values(sensor), count), within(1e-12)));
    }

    /** The index of an output sample in its sensor's series. */
    public static long index(String sample) {
        return parse(sample).get("time").asLong() - START_MILLIS;
    }

    /** The defining sum of a centered convolution, with the first and the last value held. */
    private static double[] filtered(double[] x, int count) {
        double[] y = new double[count];
        for (int n = 0; n < count; n++) {
            for (int k = 0; k < TAPS.length; k++) {
                y[n] += TAPS[k] * x[Math.min(x.length - 1, Math.max(0, n + DELAY - k))];
            }
        }
        return y;
    }

    private static JsonNode parse(String json) {
        try {
            return JSON.readTree(json);
        } catch (JsonProcessingException e) {
            throw new AssertionError("not JSON: " + json, e);
        }
    }
}
