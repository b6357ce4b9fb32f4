package io.tapline.kafka.source;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Repeats one admin request at an interval, through any outage, and never blocks its caller. */
final class AdminPoll<T> {
    private final Supplier<CompletableFuture<T>> ask;
    private final Duration interval;
    private @Nullable CompletableFuture<T> open;
    private long due = System.nanoTime();

    AdminPoll(Duration interval, Supplier<CompletableFuture<T>> ask) {
        this.interval = interval;
        this.ask = ask;
    }

    /** Gives each answer once. */
    @Nullable
    T newAnswer() {
        if (open == null && System.nanoTime() - due >= 0) {
            due = System.nanoTime() + interval.toNanos();
            open = ask.get();
        }
        if (open == null || !open.isDone()) {
            return null;
        }
        try {
            return open.join();
        } catch (CompletionException e) {
            if (BrokerQueries.isOutage(e)) {
                return null;
            }
            throw e;
        } finally {
            open = null;
        }
    }

    /** Drops any open request, so that the next answer is to one that is made from now on. */
    void askAnew() {
        open = null;
        due = System.nanoTime();
    }
}
