package io.tapline.embedded;

import io.prometheus.client.CollectorRegistry;
import io.prometheus.client.exporter.HTTPServer;
import java.io.IOException;
import java.lang.reflect.Field;
import java.util.Iterator;
import java.util.Properties;
import org.apache.flink.metrics.prometheus.AbstractPrometheusReporter;
import org.apache.flink.metrics.reporter.MetricReporter;
import org.apache.flink.metrics.reporter.MetricReporterFactory;
import org.apache.flink.util.NetUtils;

/** Flink's Prometheus reporter, on loopback. Flink's own listens on every interface, and has no option for that. */
public final class LoopbackPrometheus implements MetricReporterFactory {
    @Override
    public MetricReporter createMetricReporter(Properties settings) {
        String ports = String.valueOf(settings.getOrDefault("port", "9249"));
        IOException refusal = null;
        for (Iterator<Integer> port = NetUtils.getPortRangeFromString(ports); port.hasNext(); ) {
            try {
                return new Reporter(port.next());
            } catch (IOException e) {
                refusal = e;
            }
        }
        throw new IllegalStateException("no free port for Prometheus among " + ports, refusal);
    }

    private static final class Reporter extends AbstractPrometheusReporter {
        private final HTTPServer server;

        Reporter(int port) throws IOException {
            server = new HTTPServer(Loopback.address(port), registry());
        }

        private CollectorRegistry registry() {
            try {
                Field registry = AbstractPrometheusReporter.class.getDeclaredField("registry");
                registry.setAccessible(true);
                return (CollectorRegistry) registry.get(this);
            } catch (ReflectiveOperationException e) {
                throw new LinkageError("this version of Flink's Prometheus reporter is not supported", e);
            }
        }

        @Override
        public void close() {
            server.stop();
            super.close();
        }
    }
}
