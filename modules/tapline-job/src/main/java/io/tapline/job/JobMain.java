package io.tapline.job;

import io.tapline.design.InvalidInputException;
import io.tapline.pipeline.Job;
import io.tapline.pipeline.Output;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Consumer;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.configuration.StateBackendOptions;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** The entry point of {@code flink run tapline-job.jar job.yaml}, in session and application mode. */
public final class JobMain {
    private JobMain() {}

    public static void main(String[] args) throws Exception {
        if (args.length != 1) {
            throw new InvalidInputException("give one job file: flink run tapline-job.jar job.yaml");
        }
        Job job = JobFile.read(Path.of(args[0]), System.getenv());
        Consumer<String> warn =
                warning -> System.err.println("warning: " + job.secrets().hide(warning));
        job.warnings().forEach(warn);

        StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment(job.flink());
        requireCheckpointFolder(env.getConfiguration(), args[0]);
        requireSavepoints(env.getConfiguration(), warn);
        warnIfUnreachable(job, warn);
        job.addTo(env);
        env.execute();
    }

    /** Without a checkpoint folder, Flink keeps checkpoints in memory, and restarts for ever once they exceed 5 MB. */
    private static void requireCheckpointFolder(ReadableConfig flink, String file) {
        if (flink.getOptional(CheckpointingOptions.CHECKPOINTS_DIRECTORY).isEmpty()) {
            throw new InvalidInputException(file + ": checkpoints.dir is missing, and the cluster sets no "
                    + CheckpointingOptions.CHECKPOINTS_DIRECTORY.key() + "; name a folder that all its machines share");
        }
    }

    /**
     * Refuses the ForSt back end, which cannot take canonical savepoints. A job that restores state only gets a
     * warning, since that state may already be in ForSt.
     */
    static void requireSavepoints(ReadableConfig flink, Consumer<String> warn) {
        if (!flink.get(StateBackendOptions.STATE_BACKEND)
                .toLowerCase(Locale.ROOT)
                .contains("forst")) {
            return;
        }
        String problem =
                "the state backend forst cannot take the savepoints that 'flink stop' asks for and other backends"
                        + " read";
        if (flink.getOptional(StateRecoveryOptions.SAVEPOINT_PATH).isEmpty()) {
            throw new InvalidInputException(problem + "; set state.backend.type to hashmap or rocksdb");
        }
        warn.accept(problem + "; stop this job with --type native, or with --drain --type native to leave forst");
    }

    /**
     * An unreachable source or sink is only a warning. The cluster may reach what this machine cannot, and in
     * application mode a failover runs this check again.
     */
    private static void warnIfUnreachable(Job job, Consumer<String> warn) {
        try {
            job.source().check(warn);
            for (Output output : job.outputs()) {
                output.check(false, warn);
            }
        } catch (IOException | InvalidInputException e) {
            warn.accept(e.getMessage() + "; submitting the job all the same");
        }
    }
}
