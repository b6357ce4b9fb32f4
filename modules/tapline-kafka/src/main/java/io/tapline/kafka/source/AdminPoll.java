package io.tapline.kafka.source;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Repeats one admin request at an interval without blocking its caller. A request that fails in an outage is dropped.
 */
final class AdminPoll<T> {
    private final Supplier<CompletableFuture<T>> request;
    private final Duration interval;
    private @Nullable CompletableFuture<T> pending;
    private long due = System.nanoTime();

    AdminPoll(Duration interval, Supplier<CompletableFuture<T>> request) {
        this.interval = interval;
        this.request = request;
    }

    /** Sends the request if it is due. Returns its answer once that has arrived, and null at all other calls. */
    @Nullable
    T newAnswer() {
        if (pending == null && System.nanoTime() - due >= 0) {
            due = System.nanoTime() + interval.toNanos();
            pending = request.get();
        }
        if (pending == null || !pending.isDone()) {
            return null;
        }
        try {
            return pending.join();
        } catch (CompletionException e) {
            if (BrokerQueries.isOutage(e)) {
                return null;
            }
            throw e;
        } finally {
            pending = null;
        }
    }

    /** Drops any pending request, so that the next answer reflects the brokers' state after this call. */
    void restart() {
        pending = null;
        due = System.nanoTime();
    }
}
