package io.tapline.embedded;

import io.tapline.design.InvalidInputException;
import io.tapline.pipeline.RootCause;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.apache.flink.api.common.JobID;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.checkpoint.CheckpointStatsSnapshot;
import org.apache.flink.runtime.checkpoint.CompletedCheckpointStats;
import org.apache.flink.runtime.execution.ExecutionState;
import org.apache.flink.runtime.executiongraph.AccessExecutionGraph;
import org.apache.flink.runtime.executiongraph.AccessExecutionVertex;
import org.apache.flink.runtime.executiongraph.ErrorInfo;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.util.ExceptionUtils;
import org.jspecify.annotations.Nullable;

/** Follows a submitted job to its end: notes its checkpoints, reports its failures, and stops it on request. */
final class JobMonitor {
    private static final Duration POLL = Duration.ofMillis(100);
    private static final Duration WAIT_FOR_TASKS = Duration.ofSeconds(30);

    /**
     * A task manager that has only missed its heartbeats, as in a suspended process, registers again within this many
     * polls.
     */
    private static final int MOST_POLLS_WITHOUT_TASK_MANAGER = 50;

    private final MiniCluster cluster;
    private final JobID id;
    private final @Nullable String restoredFrom;
    private final CheckpointFolder folder;
    private final RunStatus status;
    private long lastCheckpoint;
    private long lastFailureMillis;
    private boolean hadTaskManager;
    private int pollsWithoutTaskManager;

    JobMonitor(MiniCluster cluster, JobGraph job, CheckpointFolder folder, RunStatus status) {
        this.cluster = cluster;
        this.id = job.getJobID();
        this.restoredFrom = job.getSavepointRestoreSettings().getRestorePath();
        this.folder = folder;
        this.status = status;
    }

    /**
     * Returns the savepoint after a stop, and nothing when the input has ended.
     *
     * @param drain makes a stop end all segments, for a job that will not be resumed
     */
    Optional<Path> await(StopSignals stop, Path savepoints, boolean drain)
            throws IOException, InterruptedException, ExecutionException {
        while (!stop.isRequested()) {
            if (hasEnded(poll())) {
                return Optional.empty();
            }
            stop.await(POLL);
        }
        String how = drain ? "after the remaining output" : "with a savepoint";
        status.console().say("Stopping " + how + "; a second Ctrl-C ends the run at once.");
        long deadline = System.nanoTime() + WAIT_FOR_TASKS.toNanos();
        for (AccessExecutionGraph graph = poll(); !isRunning(graph); graph = poll()) {
            if (hasEnded(graph)) {
                return Optional.empty();
            }
            if (System.nanoTime() - deadline > 0) {
                throw noSavepoint("the job's tasks are not running", null);
            }
            Thread.sleep(POLL.toMillis());
        }
        return stop(savepoints, drain);
    }

    private Optional<Path> stop(Path savepoints, boolean drain)
            throws IOException, InterruptedException, ExecutionException {
        // The canonical format, so that the next run may use another state backend.
        CompletableFuture<String> savepoint =
                cluster.stopWithSavepoint(id, "file:" + savepoints, drain, SavepointFormatType.CANONICAL);
        try {
            return Optional.of(local(savepoint.get()));
        } catch (ExecutionException e) {
            // The input may have ended in the same moment.
            AccessExecutionGraph graph = poll();
            for (int i = 0; i < 20 && !graph.getState().isGloballyTerminalState(); i++, graph = poll()) {
                Thread.sleep(POLL.toMillis());
            }
            if (hasEnded(graph)) {
                return Optional.empty();
            }
            throw noSavepoint(RootCause.message(e), e);
        }
    }

    private AccessExecutionGraph poll() throws IOException, InterruptedException, ExecutionException {
        AccessExecutionGraph graph = cluster.getExecutionGraph(id).get();
        CheckpointStatsSnapshot checkpoints = graph.getCheckpointStatsSnapshot();
        CompletedCheckpointStats latest =
                checkpoints == null ? null : checkpoints.getHistory().getLatestCompletedCheckpoint();
        if (latest != null && latest.getCheckpointId() > lastCheckpoint) {
            lastCheckpoint = latest.getCheckpointId();
            folder.completed(local(latest.getExternalPath()));
        }
        ErrorInfo failure = graph.getFailureInfo();
        if (failure != null && failure.getTimestamp() != lastFailureMillis) {
            lastFailureMillis = failure.getTimestamp();
            Throwable thrown = thrown(failure);
            if (ExceptionUtils.findThrowable(thrown, InvalidInputException.class)
                    .isPresent()) {
                throw new InvalidInputException(RootCause.message(thrown), thrown);
            }
            refuseIfNotRestorable(failure);
            if (!graph.getState().isGloballyTerminalState()) {
                status.failed(cause(failure));
            }
        }
        refuseWithoutTaskManager(graph);
        status.show(lastCheckpoint);
        return graph;
    }

    /** Nothing replaces the embedded task manager, so Flink would wait five minutes for slots and then blame those. */
    private void refuseWithoutTaskManager(AccessExecutionGraph graph)
            throws IOException, InterruptedException, ExecutionException {
        boolean hasOne = cluster.requestClusterOverview().get().getNumTaskManagersConnected() > 0;
        hadTaskManager |= hasOne;
        pollsWithoutTaskManager = hadTaskManager && !hasOne ? pollsWithoutTaskManager + 1 : 0;
        if (pollsWithoutTaskManager > MOST_POLLS_WITHOUT_TASK_MANAGER
                && !graph.getState().isGloballyTerminalState()) {
            throw new IOException("Flink has shut down its task manager after the failure above; with a"
                    + " checkpoints.dir, the next run resumes at the last checkpoint");
        }
    }

    /**
     * Fails at once if the job cannot restore its snapshot. A retry would not help, and an older snapshot would repeat
     * output.
     */
    private void refuseIfNotRestorable(ErrorInfo failure) {
        if (restoredFrom == null || lastCheckpoint > 0) {
            return;
        }
        String trace = failure.getExceptionAsString();
        String cannot = "cannot resume from " + new org.apache.flink.core.fs.Path(restoredFrom).getPath() + ": ";
        if (trace.contains("Cannot map checkpoint/savepoint state")) {
            throw new InvalidInputException(cannot + "it has the state of a source or a sink that the job file no"
                    + " longer has. A sink that was alone must be named 'sink' in a list. Otherwise undo that change, start over with --fresh, or drop that state with the Flink"
                    + " option execution.state-recovery.ignore-unclaimed-state: true");
        }
        if (trace.contains("restoreSavepoint") || trace.contains("while creating StreamOperatorStateContext")) {
            throw new InvalidInputException(cannot + "it is damaged, or does not suit this job (" + cause(failure)
                    + "). If state.backend.type has changed, change it back, since only a savepoint suits another"
                    + " back end. Otherwise put it back from a backup, or start over with --fresh");
        }
    }

    private boolean hasEnded(AccessExecutionGraph graph) throws IOException {
        return switch (graph.getState()) {
            case FINISHED -> true;
            case CANCELED -> throw new IOException("the job was cancelled");
            case FAILED -> {
                ErrorInfo failure = graph.getFailureInfo();
                throw failure == null
                        ? new IOException("the job failed")
                        : new IOException(status.finalFailure(cause(failure)), failure.getException());
            }
            default -> false;
        };
    }

    private static boolean isRunning(AccessExecutionGraph graph) {
        boolean any = false;
        for (AccessExecutionVertex task : graph.getAllExecutionVertices()) {
            any |= task.getExecutionState() == ExecutionState.RUNNING;
            if (task.getExecutionState() != ExecutionState.RUNNING
                    && task.getExecutionState() != ExecutionState.FINISHED) {
                return false;
            }
        }
        return any;
    }

    private static Throwable thrown(ErrorInfo failure) {
        return failure.getException().deserializeError(JobMonitor.class.getClassLoader());
    }

    private static String cause(ErrorInfo failure) {
        Throwable thrown = thrown(failure);
        boolean outOfMemory =
                ExceptionUtils.findThrowable(thrown, OutOfMemoryError.class).isPresent();
        return RootCause.message(thrown)
                + (outOfMemory
                        ? " (TAPLINE_OPTS=-Xmx4g gives Java more; for large messages, lower max.poll.records)"
                        : "");
    }

    private static IOException noSavepoint(String why, @Nullable Throwable cause) {
        return new IOException(
                "stopped without a savepoint: " + why + " (is the broker up?). Output since the last checkpoint is not"
                        + " committed; with a checkpoints.dir, the next run resumes there",
                cause);
    }

    private static Path local(String flinkPath) {
        return Path.of(new org.apache.flink.core.fs.Path(flinkPath).getPath());
    }
}
