package io.tapline.benchmarks.trials;

import io.tapline.flink.Tapline;
import io.tapline.signal.Sample;
import io.tapline.signal.StreamOptions;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.apache.flink.api.common.functions.FilterFunction;
import org.apache.flink.streaming.api.datastream.DataStream;

/**
 * One over the 99th percentile of the wait, in seconds, at half of the load that the job can take. The filter is causal,
 * so each output is computable when its sample enters, and the wait runs from then until it leaves.
 */
final class LatencyTrial implements Trial {
    private static final int SENSORS = 1000;
    private static final int TAPS = 75;
    private static final int ROUNDS_KEPT = 1 << 16;
    private static final int LONGEST_MILLIS = 5000;

    /** When each round of the fleet's samples began to enter. */
    private static final AtomicLongArray ENTERED = new AtomicLongArray(ROUNDS_KEPT);

    private static final AtomicLongArray WAITS_BY_MILLIS = new AtomicLongArray(LONGEST_MILLIS + 1);
    private static final AtomicLong START = new AtomicLong();

    private final FleetSource fleet;

    LatencyTrial() throws Exception {
        fleet = new FleetSource(
                SENSORS,
                1,
                Math.round(2e9 * SENSORS / JobTrial.tapline(TAPS, SENSORS).run()));
    }

    @Override
    public double run() throws Exception {
        try (LocalJob job = new LocalJob("heap", 1)) {
            DataStream<Sample> paced = fleet.samples(job.environment).filter(new Pace(fleet.periodNanos()));
            StreamOptions causal =
                    StreamOptions.builder().align(StreamOptions.Align.CAUSAL).build();
            Tapline.filter(paced, ArrayTrials.filter(fleet.rateHz(), TAPS), causal)
                    .samples()
                    .filter(new Stopwatch(fleet.periodNanos()))
                    .sinkTo(new CountingSink<>());
            job.start();
            job.sleep(8000);
            IntStream.rangeClosed(0, LONGEST_MILLIS).forEach(millis -> WAITS_BY_MILLIS.set(millis, 0));
            job.sleep(10_000);
        }
        long above = IntStream.rangeClosed(0, LONGEST_MILLIS)
                        .mapToLong(WAITS_BY_MILLIS::get)
                        .sum()
                / 100;
        int millis = LONGEST_MILLIS + 1;
        while (above >= 0) {
            above -= WAITS_BY_MILLIS.get(--millis);
        }
        return 1000.0 / (millis + 1);
    }

    private static int slot(Sample sample, long periodNanos) {
        return (int) (sample.timeNanos() / periodNanos % ROUNDS_KEPT);
    }

    /** Lets each round in when its stamp is due. */
    private static final class Pace implements FilterFunction<Sample> {
        private static final long serialVersionUID = 1L;

        private final long periodNanos;
        private long latest = -1;

        Pace(long periodNanos) {
            this.periodNanos = periodNanos;
        }

        @Override
        public boolean filter(Sample sample) {
            if (sample.timeNanos() != latest) {
                latest = sample.timeNanos();
                if (latest == 0) {
                    START.set(System.nanoTime());
                }
                LockSupport.parkNanos(START.get() + latest - System.nanoTime());
                ENTERED.set(slot(sample, periodNanos), System.nanoTime());
            }
            return true;
        }
    }

    /** Times every 101st sample, since reading the clock costs more than filtering one. */
    private static final class Stopwatch implements FilterFunction<Sample> {
        private static final long serialVersionUID = 1L;

        private final long periodNanos;
        private long seen;

        Stopwatch(long periodNanos) {
            this.periodNanos = periodNanos;
        }

        @Override
        public boolean filter(Sample sample) {
            if (++seen % 101 == 0) {
                long millis = (System.nanoTime() - ENTERED.get(slot(sample, periodNanos))) / 1_000_000;
                WAITS_BY_MILLIS.incrementAndGet((int) Math.min(millis, LONGEST_MILLIS));
            }
            return true;
        }
    }
}
