package io.tapline.embedded;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.flink.api.common.JobID;
import org.apache.flink.core.execution.JobStatusHook;

/**
 * Creates a file when the job finishes. It is a hook because nothing else runs before Flink deletes the job's
 * checkpoints.
 */
record FinishMarker(String file) implements JobStatusHook {
    @Override
    public void onFinished(JobID job) {
        try {
            Files.writeString(Path.of(file), "");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void onCreated(JobID job) {}

    @Override
    public void onFailed(JobID job, Throwable cause) {}

    @Override
    public void onCanceled(JobID job) {}
}
