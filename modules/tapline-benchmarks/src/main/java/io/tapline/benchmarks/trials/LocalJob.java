package io.tapline.benchmarks.trials;

import io.tapline.embedded.ScratchFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;

/** One job on a local cluster, with checkpoints to disk every 5 s and all else at Flink's defaults. */
final class LocalJob implements AutoCloseable {
    static final long CHECKPOINT_MILLIS = 5000;

    final StreamExecutionEnvironment environment;

    private final ScratchFolder folder = ScratchFolder.create();
    private @Nullable JobClient client;
    private CompletableFuture<?> end = new CompletableFuture<>();

    LocalJob(String backend, int parallelism) throws IOException {
        this(backend, parallelism, Map.of());
    }

    LocalJob(String backend, int parallelism, Map<String, String> otherSettings) throws IOException {
        Configuration settings = Configuration.fromMap(Map.of(
                "rest.bind-address",
                "localhost",
                "jobmanager.bind-host",
                "localhost",
                "restart-strategy.type",
                "none",
                "state.backend.type",
                backend.equals("heap") ? "hashmap" : backend,
                "execution.checkpointing.interval",
                CHECKPOINT_MILLIS + "ms",
                "execution.checkpointing.dir",
                folder().toUri().toString()));
        otherSettings.forEach(settings::setString);
        environment = StreamExecutionEnvironment.createLocalEnvironment(parallelism, settings);
    }

    Path folder() {
        return folder.path();
    }

    JobClient start() throws Exception {
        JobClient started = environment.executeAsync();
        client = started;
        end = started.getJobExecutionResult();
        return started;
    }

    /** Throws what the job failed with, if it has. */
    void sleep(long millis) throws InterruptedException, ExecutionException {
        Thread.sleep(millis);
        if (end.isDone()) {
            end.get();
        }
    }

    void awaitEnd() throws InterruptedException, ExecutionException {
        end.get();
    }

    @Override
    public void close() throws IOException {
        if (client != null && !end.isDone()) {
            client.cancel().join();
            end.exceptionally(cancelled -> null).join();
        }
        folder.close();
    }
}
