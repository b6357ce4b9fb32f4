package io.tapline.benchmarks.trials;

import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.Metric;
import org.apache.flink.metrics.MetricConfig;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.metrics.reporter.MetricReporter;
import org.apache.flink.metrics.reporter.MetricReporterFactory;

/** Shows a job's gauges to the process that runs it. */
public final class GaugeReporter implements MetricReporterFactory, MetricReporter {
    private static final Map<String, Gauge<?>> BY_NAME = new ConcurrentHashMap<>();

    static double read(String name) {
        return ((Number) Objects.requireNonNull(BY_NAME.get(name), name).getValue()).doubleValue();
    }

    @Override
    public MetricReporter createMetricReporter(Properties properties) {
        return this;
    }

    @Override
    public void notifyOfAddedMetric(Metric metric, String name, MetricGroup group) {
        if (metric instanceof Gauge<?> gauge) {
            BY_NAME.put(name, gauge);
        }
    }

    @Override
    public void notifyOfRemovedMetric(Metric metric, String name, MetricGroup group) {
        BY_NAME.remove(name, metric);
    }

    @Override
    public void open(MetricConfig config) {}

    @Override
    public void close() {}
}
