package io.tapline.benchmarks.trials;

import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A job and its baselines in one process. The compiler takes most of a core for half a minute over the Kafka clients
 * that they have in common, and until it is done, the job's two threads lose more by that than a baseline's one.
 */
record Sides(Map<String, Trial> byName) implements Trial {
    static final String TAPLINE = "tapline";

    /** A job's first round takes the filter past its wait at the sensors' start. */
    private static final int LEAST_WARM_UP_ROUNDS = 2;

    interface Starter {
        Trial start(String side) throws Exception;
    }

    /** Starts each side, and lets them take turns until {@code warmUp} has passed since the first one's start. */
    static Sides warm(List<String> names, Duration warmUp, Starter starter) throws Exception {
        long start = System.nanoTime();
        Map<String, Trial> sides = new LinkedHashMap<>();
        for (String name : names) {
            sides.put(name, starter.start(name));
        }
        for (int round = 0; round < LEAST_WARM_UP_ROUNDS || System.nanoTime() - start < warmUp.toNanos(); round++) {
            for (Trial side : sides.values()) {
                side.run();
            }
        }
        return new Sides(sides);
    }

    @Override
    public Trial side(String name) {
        return Objects.requireNonNull(byName.get(name.isEmpty() ? TAPLINE : name), name);
    }

    @Override
    public double run() throws Exception {
        return side(TAPLINE).run();
    }

    @Override
    public void close() throws IOException {
        for (Trial side : byName.values()) {
            side.close();
        }
    }
}
