package io.tapline.embedded;

import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.LogicalScopeProvider;
import org.apache.flink.metrics.Metric;
import org.apache.flink.metrics.MetricConfig;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.metrics.reporter.MetricReporter;
import org.apache.flink.metrics.reporter.MetricReporterFactory;

/** Tapline's metrics, summed over subtasks. Flink counts from zero after each restart, and so does this. */
final class MetricTotals implements MetricReporter {
    /**
     * Flink creates reporters from text settings, so each instance is registered here under an id that the factory
     * looks up.
     */
    private static final Map<String, MetricTotals> WAITING = new ConcurrentHashMap<>();

    private record Key(String name, String reason, String operator, String subtask) {}

    private final Map<Key, Metric> metrics = new ConcurrentHashMap<>();

    /** Makes the cluster that starts with these settings report here. */
    void listenTo(Configuration cluster) {
        String id = UUID.randomUUID().toString();
        WAITING.put(id, this);
        cluster.setString("metrics.reporter.tapline-totals.factory.class", Factory.class.getName());
        cluster.setString("metrics.reporter.tapline-totals.id", id);
        String listed = cluster.getString("metrics.reporters", "");
        if (!listed.isBlank()) {
            cluster.setString("metrics.reporters", listed + ",tapline-totals");
        }
    }

    /** The sum of a counter or gauge, such as {@code samplesIn}. */
    long of(String name) {
        return named(name).mapToLong(entry -> value(entry.getValue())).sum();
    }

    /** The reasons that occurred, with their counts. */
    Map<String, Long> rejectsByReason() {
        Map<String, Long> counts = new TreeMap<>();
        named("rejects").forEach(entry -> counts.merge(entry.getKey().reason(), value(entry.getValue()), Long::sum));
        counts.values().removeIf(count -> count == 0);
        return counts;
    }

    @Override
    public void notifyOfAddedMetric(Metric metric, String name, MetricGroup group) {
        if (LogicalScopeProvider.castFrom(group).getLogicalScope(text -> text).contains(".tapline")) {
            Map<String, String> variables = group.getAllVariables();
            Key key = new Key(
                    name,
                    variables.getOrDefault("<reason>", ""),
                    variables.getOrDefault("<operator_id>", ""),
                    variables.getOrDefault("<subtask_index>", ""));
            metrics.put(key, metric);
        }
    }

    /** Keeps the metric, for the summary at the end. */
    @Override
    public void notifyOfRemovedMetric(Metric metric, String name, MetricGroup group) {}

    @Override
    public void open(MetricConfig config) {}

    @Override
    public void close() {}

    private Stream<Map.Entry<Key, Metric>> named(String name) {
        return metrics.entrySet().stream().filter(entry -> entry.getKey().name().equals(name));
    }

    private static long value(Metric metric) {
        return metric instanceof Gauge<?> gauge
                ? ((Number) gauge.getValue()).longValue()
                : ((Counter) metric).getCount();
    }

    /** Found by Flink through META-INF/services. */
    public static final class Factory implements MetricReporterFactory {
        @Override
        public MetricReporter createMetricReporter(Properties settings) {
            return Objects.requireNonNull(WAITING.remove(settings.getProperty("id")));
        }
    }
}
