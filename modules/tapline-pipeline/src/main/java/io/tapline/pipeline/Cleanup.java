package io.tapline.pipeline;

import org.apache.flink.util.IOUtils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Closes a task's resources without throwing. When {@code close} throws in a task that has failed or is being cancelled,
 * Flink shuts down the whole task manager. Output is flushed and committed before, so such an error loses nothing.
 */
public final class Cleanup {
    private static final Logger LOG = LoggerFactory.getLogger(Cleanup.class);

    private Cleanup() {}

    public static void closeAll(AutoCloseable... resources) {
        try {
            IOUtils.closeAll(resources);
        } catch (Exception e) {
            LOG.info("ignoring an error while the task closes", e);
        }
    }
}
