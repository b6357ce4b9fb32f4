package io.tapline.embedded;

import io.tapline.design.InvalidInputException;
import io.tapline.pipeline.RootCause;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.IllegalConfigurationException;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.configuration.WebOptions;
import org.apache.flink.metrics.prometheus.PrometheusReporterFactory;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.util.ExceptionUtils;

/** A real Flink cluster, a job manager and one task manager, in this process. */
record EmbeddedFlink(MiniCluster cluster) implements AutoCloseable {
    private static final String UI_PORTS = "8081-8180";

    private static final int SECONDS_TO_CLOSE = 20;

    static EmbeddedFlink start(Configuration options, int slots, Path scratch, boolean ui) throws IOException {
        Configuration settings = new Configuration()
                .set(CoreOptions.TMP_DIRS, scratch.toString())
                .set(WebOptions.TMP_DIR, scratch.toString())
                .set(WebOptions.REFRESH_INTERVAL, Duration.ofSeconds(1))
                .set(
                        RestOptions.BIND_PORT,
                        options.getOptional(RestOptions.PORT)
                                .map(String::valueOf)
                                .orElse(ui ? UI_PORTS : "0"));
        settings.addAll(options);
        keepToLoopback(settings);
        try {
            MiniCluster cluster = new MiniCluster(new MiniClusterConfiguration.Builder()
                    .setConfiguration(settings)
                    .setNumSlotsPerTaskManager(slots)
                    .build());
            cluster.start();
            return new EmbeddedFlink(cluster);
        } catch (Exception e) {
            String message = "Flink did not start: " + RootCause.message(e);
            if (ExceptionUtils.findThrowable(e, IllegalConfigurationException.class)
                    .isPresent()) {
                throw new InvalidInputException(message, e);
            }
            throw new IOException(message, e);
        }
    }

    /** Waits only briefly, because a task may be stuck on a broker that is gone. */
    @Override
    public void close() {
        cluster.closeAsync()
                .completeOnTimeout(null, SECONDS_TO_CLOSE, TimeUnit.SECONDS)
                .join();
    }

    /**
     * Binds everything to loopback, even if the job file asks for other interfaces, because these servers have no
     * authentication.
     */
    private static void keepToLoopback(Configuration settings) {
        settings.set(RestOptions.ADDRESS, Loopback.HOST)
                .set(RestOptions.BIND_ADDRESS, Loopback.HOST)
                .set(JobManagerOptions.ADDRESS, Loopback.HOST)
                .set(JobManagerOptions.BIND_HOST, Loopback.HOST)
                .set(TaskManagerOptions.HOST, Loopback.HOST)
                .set(TaskManagerOptions.BIND_HOST, Loopback.HOST)
                .set(WebOptions.SUBMIT_ENABLE, false);
        settings.toMap().forEach((key, value) -> {
            if (value.strip().equals(PrometheusReporterFactory.class.getName())) {
                settings.setString(key, LoopbackPrometheus.class.getName());
            }
        });
    }
}
