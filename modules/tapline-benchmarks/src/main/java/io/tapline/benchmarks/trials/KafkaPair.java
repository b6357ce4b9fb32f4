package io.tapline.benchmarks.trials;

import java.io.IOException;
import java.time.Duration;

/**
 * The job and its copy in one process. The compiler takes most of a core for half a minute over the source and sink
 * that they have in common, and until it is done, the job's two threads lose more by that than the copy's one.
 */
record KafkaPair(KafkaTrial tapline, KafkaTrial copy) implements Trial {
    /** From the start of both. A job's first round takes the filter past its wait at the sensors' start. */
    private static final Duration WARM_UP = Duration.ofSeconds(25);

    static KafkaPair warm(MessageShape shape, String servers) throws Exception {
        long start = System.nanoTime();
        KafkaPair pair = new KafkaPair(new KafkaTrial(shape, false, servers), new KafkaTrial(shape, true, servers));
        for (int round = 0; round < 2 || System.nanoTime() - start < WARM_UP.toNanos(); round++) {
            pair.tapline.run();
            pair.copy.run();
        }
        return pair;
    }

    @Override
    public Trial side(String name) {
        return name.equals("copy") ? copy : tapline;
    }

    @Override
    public double run() throws Exception {
        return tapline.run();
    }

    @Override
    public void close() throws IOException {
        tapline.close();
        copy.close();
    }
}
