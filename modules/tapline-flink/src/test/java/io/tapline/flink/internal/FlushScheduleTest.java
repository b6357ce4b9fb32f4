package io.tapline.flink.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.signal.Reject;
import org.junit.jupiter.api.Test;

class FlushScheduleTest {
    private static final long GATHER = 48;
    private static final int FULL_CYCLE = FlushSchedule.SAMPLES_PER_CYCLE / 100;

    private final FlushSchedule schedule = new FlushSchedule(GATHER, 0);
    private final SamplePacker packer = SamplePacker.FACTORY.open(null, new DiscardingOutput());
    private long now;
    private long blocked;
    private boolean mustFlushAll;

    private static final class DiscardingOutput implements Packer.Output {
        @Override
        public void send(ShuffleRecord batch) {}

        @Override
        public void reject(Reject reject) {}

        @Override
        public void caughtUp() {}
    }

    /** Runs {@code count} cycles, each with this many blocks of 100 samples. Returns the flushes in the last. */
    private int cycles(int count, int blocks, long millis, long blockedMillis) {
        int flushes = 0;
        for (int cycle = 0; cycle < count; cycle++) {
            for (int i = 0; i < blocks; i++) {
                packer.block("s" + i, 0, new double[100], null);
            }
            flushes = 1;
            while (!schedule.flushNextShards(packer)) {
                flushes++;
            }
            assertThat(packer.isEmpty()).isTrue();
            now += millis;
            blocked += blockedMillis;
            mustFlushAll = schedule.planNextCycle(now, blocked);
        }
        return flushes;
    }

    @Test
    void theNumberOfFlushesFollowsTheLoad() {
        assertThat(cycles(2, 10, GATHER, 0)).isOne();
        assertThat(cycles(2, 2000, GATHER, 0)).isEqualTo(16);
        assertThat(16 * (schedule.flushIntervalMillis() + 1)).isEqualTo(GATHER);
        assertThat(cycles(2, 10, GATHER, 0)).isOne();
        assertThat(schedule.flushIntervalMillis()).isEqualTo(GATHER);
    }

    @Test
    void backPressureStretchesACycleUpToEightTimesAndOnlyWhileItLasts() {
        cycles(20, 2000, GATHER, GATHER / 2);
        assertThat(16 * (schedule.flushIntervalMillis() + 1)).isEqualTo(8 * GATHER);
        cycles(12, 2000, GATHER, 0);
        assertThat(16 * (schedule.flushIntervalMillis() + 1)).isEqualTo(GATHER);
    }

    /** With larger flushes, the packer would wait for the filter after each one, and so never end the stretch. */
    @Test
    void aStretchedCycleHasMoreFlushesAndNotLargerOnes() {
        assertThat(cycles(2, FULL_CYCLE, GATHER, 0)).isEqualTo(16);
        int unstretched = schedule.samplesPerFlush();
        assertThat(cycles(10, 8 * FULL_CYCLE, GATHER, GATHER / 2)).isEqualTo(128);
        assertThat(128 * (schedule.flushIntervalMillis() + 1)).isEqualTo(8 * GATHER);
        assertThat(schedule.samplesPerFlush()).isEqualTo(unstretched);
    }

    @Test
    void afterALongPauseTheFirstCycleTakesNoLongerThanUsual() {
        cycles(10, 8 * FULL_CYCLE, GATHER, GATHER / 2);
        for (int flush = 0; flush < 100; flush++) {
            schedule.flushNextShards(packer);
        }
        schedule.pause(now);
        schedule.resume(now + 2 * GATHER);
        assertThat(16 * (schedule.flushIntervalMillis() + 1)).isEqualTo(GATHER);
        assertThat(16 * schedule.samplesPerFlush()).isEqualTo(FlushSchedule.SAMPLES_PER_CYCLE);
        // The cycle goes on where it was, with the last quarter of the shards.
        assertThat(cycles(1, 0, GATHER, 0)).isEqualTo(4);
    }

    @Test
    void sparseBurstsBringTheCycleBackToOneFlush() {
        cycles(10, 8 * FULL_CYCLE, GATHER, GATHER / 2);
        for (int burst = 0; burst < 20; burst++) {
            schedule.pause(now);
            now += 2 * GATHER;
            schedule.resume(now);
            packer.sample("ecg", 0, 0, null);
            while (!packer.isEmpty()) {
                if (schedule.flushNextShards(packer)) {
                    schedule.planNextCycle(now, blocked);
                }
            }
        }
        assertThat(schedule.flushIntervalMillis()).isEqualTo(GATHER);
    }

    /** A full flush would cause back-pressure, and so start the next stretch. */
    @Test
    void aStretchEndsWithoutAFullFlushOrALargeOneOrOneThatTimersCannotPace() {
        for (int cycle = 0; cycle < 22; cycle++) {
            cycles(1, 8 * FULL_CYCLE, GATHER, cycle < 10 ? GATHER / 2 : 0);
            assertThat(mustFlushAll).isFalse();
            assertThat(schedule.flushIntervalMillis()).isPositive();
            assertThat(schedule.samplesPerFlush()).isLessThanOrEqualTo(FlushSchedule.SAMPLES_PER_CYCLE / 16);
        }
        assertThat(16 * (schedule.flushIntervalMillis() + 1)).isEqualTo(GATHER);
        cycles(1, 10, GATHER, 0);
        assertThat(mustFlushAll).isTrue();
    }

    @Test
    void onlyALongPauseEndsTheStretchAtOnce() {
        cycles(20, 2000, GATHER, GATHER / 2);
        schedule.pause(now);
        schedule.resume(now + 1);
        assertThat(16 * (schedule.flushIntervalMillis() + 1)).isEqualTo(8 * GATHER);
        schedule.pause(now);
        schedule.resume(now + 2 * GATHER);
        assertThat(16 * (schedule.flushIntervalMillis() + 1)).isEqualTo(GATHER);
    }

    @Test
    void aSlowSinkOrALightLoadStretchesNothing() {
        cycles(5, 2000, 3000, 2900);
        assertThat(16 * (schedule.flushIntervalMillis() + 1)).isEqualTo(GATHER);
        cycles(5, 10, GATHER, GATHER);
        assertThat(schedule.flushIntervalMillis()).isEqualTo(GATHER);
    }
}
