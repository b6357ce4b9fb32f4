package io.tapline.embedded;

import io.tapline.pipeline.RootCause;
import io.tapline.text.Console;
import java.util.Set;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.apache.flink.runtime.checkpoint.CheckpointException;
import org.apache.flink.runtime.checkpoint.CheckpointFailureManager;
import org.apache.flink.runtime.checkpoint.CheckpointFailureReason;

/** Tells why checkpoints fail. Flink says that only in its log, so this listens there until it is closed. */
final class CheckpointFailureLog extends Handler implements AutoCloseable {
    private static final Logger SOURCE = Logger.getLogger(CheckpointFailureManager.class.getName());

    /** These reasons are real faults. The others occur normally while a job starts or stops. */
    private static final Set<CheckpointFailureReason> FAULTS = Set.of(
            CheckpointFailureReason.IO_EXCEPTION,
            CheckpointFailureReason.CHECKPOINT_ASYNC_EXCEPTION,
            CheckpointFailureReason.CHECKPOINT_DECLINED,
            CheckpointFailureReason.CHECKPOINT_EXPIRED,
            CheckpointFailureReason.FINALIZE_CHECKPOINT_FAILURE);

    private final Console console;
    private volatile String latest = "";

    CheckpointFailureLog(Console console) {
        this.console = console;
        if (!SOURCE.isLoggable(Level.WARNING)) {
            SOURCE.setLevel(Level.WARNING);
        }
        SOURCE.addHandler(this);
    }

    /** Replaces Flink's "see the log" with what the log says. */
    String explain(String jobFailure) {
        return jobFailure.startsWith("Exceeded checkpoint tolerable failure threshold") && !latest.isEmpty()
                ? "its checkpoints fail: " + latest
                : jobFailure;
    }

    @Override
    public void publish(LogRecord record) {
        if (record.getThrown() instanceof CheckpointException failure
                && FAULTS.contains(failure.getCheckpointFailureReason())) {
            latest = RootCause.message(failure);
            console.warnNowAndThen("a checkpoint failed: ", latest);
        }
    }

    @Override
    public void flush() {}

    @Override
    public void close() {
        SOURCE.removeHandler(this);
    }
}
