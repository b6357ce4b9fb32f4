package io.tapline.embedded;

import io.tapline.convolve.internal.Kernels;
import io.tapline.design.InvalidInputException;
import io.tapline.pipeline.Job;
import io.tapline.pipeline.Output;
import io.tapline.pipeline.PrintOutput;
import io.tapline.pipeline.RootCause;
import io.tapline.pipeline.file.FilePaths;
import io.tapline.text.Console;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.ExternalizedCheckpointRetention;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.core.execution.RecoveryClaimMode;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/**
 * One run of a job on embedded Flink, which carries on where the last one ended.
 *
 * @param fresh forgets earlier runs
 * @param ui serves Flink's web UI on a well-known port, and says where
 */
public record LocalRun(Job job, Console console, boolean fresh, boolean ui) {
    private static final int RESTARTS = 5;
    private static final Duration FAILURES_FORGOTTEN_AFTER = Duration.ofMinutes(5);

    /** Returns when the input ends, or after a clean stop. */
    public void run(StopSignals stop) throws Exception {
        Optional<Path> kept = keptFolder();
        try (ScratchFolder scratch = ScratchFolder.create();
                CheckpointFolder folder = CheckpointFolder.lock(kept.orElse(scratch.path()))) {
            if (folder.isFinished() && !fresh) {
                throw new InvalidInputException("this job has finished, and its output is in " + job.describeSinks()
                        + "; to run it again, move that output away and pass --fresh");
            }
            Optional<Path> snapshot = fresh ? Optional.empty() : folder.newest();
            check(snapshot.isEmpty() && !job.flink().contains(StateRecoveryOptions.SAVEPOINT_PATH));
            if (stop.isRequested()) {
                return;
            }
            if (fresh) {
                folder.clear();
            }
            if (snapshot.isPresent()) {
                folder.refuseReplacedTopic(job.source());
            }
            snapshot.ifPresent(path -> console.say("Resuming from " + path));
            if (kept.isEmpty() && !job.source().isBounded()) {
                console.warn("the job file has no checkpoints.dir, so the next run cannot carry on from this one");
            }
            boolean prints = job.outputs().stream().anyMatch(PrintOutput.class::isInstance);
            try (RunStatus status = new RunStatus(console, !prints)) {
                end(execute(folder, snapshot, scratch.path(), status, stop), status);
            }
        }
    }

    /** Returns the savepoint after a stop, and nothing when the input has ended. */
    private Optional<Path> execute(
            CheckpointFolder folder, Optional<Path> snapshot, Path scratch, RunStatus status, StopSignals stop)
            throws Exception {
        Path runFolder = folder.newRun();
        Configuration options = options(runFolder, snapshot);
        JobGraph graph = graph(options);
        graph.setJobStatusHooks(List.of(
                new FinishMarker(CheckpointFolder.finishMarker(runFolder).toString())));
        status.metrics().listenTo(options);
        try (EmbeddedFlink flink = EmbeddedFlink.start(options, graph.getMaximumParallelism(), scratch, ui)) {
            MiniCluster cluster = flink.cluster();
            if (ui) {
                console.say("Flink's web UI is at " + cluster.getRestAddress().get());
            }
            cluster.submitJob(graph).get();
            console.say("Reading "
                    + (snapshot.isEmpty()
                            ? job.source().describe()
                            : job.source().name() + " from the saved position") + ".");
            console.say("Filtering with " + Kernels.best().description() + ".");
            console.say("Writing to " + job.describeSinks() + ".");
            JobMonitor monitor = new JobMonitor(cluster, graph, folder, status);
            Optional<Path> savepoint = monitor.await(stop, runFolder, job.checkpointFolder() == null);
            if (savepoint.isEmpty()) {
                folder.markFinished();
            } else {
                folder.completed(savepoint.get());
            }
            return savepoint;
        }
    }

    private Optional<Path> keptFolder() {
        return Optional.ofNullable(job.checkpointFolder()).map(folder -> FilePaths.local(folder)
                .orElseThrow(() -> new InvalidInputException("'tapline run' needs checkpoints.dir on this"
                        + " machine, but it is " + FilePaths.show(folder) + "; that suits 'flink run'")));
    }

    private void check(boolean afresh) throws IOException {
        job.source().check(console::warn);
        job.source().notes().forEach(console::say);
        // Warnings are held back until all outputs have passed, since they do not apply if the run is refused.
        List<String> warnings = new ArrayList<>();
        for (Output output : job.outputs()) {
            output.check(afresh, warnings::add);
        }
        warnings.forEach(console::warn);
    }

    private Configuration options(Path runFolder, Optional<Path> snapshot) {
        Configuration options = new Configuration()
                .set(CoreOptions.DEFAULT_PARALLELISM, 1)
                .set(RestartStrategyOptions.RESTART_STRATEGY, "exponential-delay")
                .set(RestartStrategyOptions.RESTART_STRATEGY_EXPONENTIAL_DELAY_ATTEMPTS, RESTARTS)
                .set(
                        RestartStrategyOptions.RESTART_STRATEGY_EXPONENTIAL_DELAY_RESET_BACKOFF_THRESHOLD,
                        FAILURES_FORGOTTEN_AFTER);
        options.addAll(job.flink());
        // These override the job's own options, because resuming relies on them.
        options.set(CheckpointingOptions.CHECKPOINT_STORAGE, "filesystem")
                .set(
                        CheckpointingOptions.CHECKPOINTS_DIRECTORY,
                        FilePaths.resolve(runFolder, "").toString())
                .set(CheckpointingOptions.CREATE_CHECKPOINT_SUB_DIR, false)
                .set(
                        CheckpointingOptions.EXTERNALIZED_CHECKPOINT_RETENTION,
                        ExternalizedCheckpointRetention.RETAIN_ON_CANCELLATION)
                .set(StateRecoveryOptions.RESTORE_MODE, RecoveryClaimMode.NO_CLAIM);
        snapshot.ifPresent(path -> options.set(
                StateRecoveryOptions.SAVEPOINT_PATH, FilePaths.resolve(path, "").toString()));
        return options;
    }

    private JobGraph graph(Configuration options) throws IOException {
        try {
            StreamExecutionEnvironment env = new StreamExecutionEnvironment(new Configuration(options));
            job.addTo(env);
            return env.getStreamGraph().getJobGraph();
        } catch (IllegalArgumentException | IllegalStateException | UnsupportedOperationException e) {
            throw new InvalidInputException("Flink cannot run this job: " + RootCause.message(e), e);
        }
    }

    private void end(Optional<Path> savepoint, RunStatus status) throws IOException {
        for (Output output : job.outputs()) {
            output.tidy();
        }
        status.summarize(savepoint.isEmpty() ? "Finished" : "Stopped");
        if (savepoint.isPresent() && job.checkpointFolder() != null) {
            console.say("The next run resumes from the savepoint " + savepoint.get());
        }
    }
}
