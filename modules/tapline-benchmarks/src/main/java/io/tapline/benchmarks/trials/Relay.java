package io.tapline.benchmarks.trials;

import java.io.Closeable;
import java.time.Duration;
import java.util.concurrent.ExecutionException;

/** Keeps moving one topic into another, in transactions, until it is closed. */
interface Relay extends Closeable {
    Duration COMMIT_INTERVAL = Duration.ofSeconds(2);

    /** Throws what the relay failed with, if it has. */
    void check() throws InterruptedException, ExecutionException;

    /** How many of each sensor's latest samples do not come out until more arrive. */
    default int delay() {
        return 0;
    }
}
