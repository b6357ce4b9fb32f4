package io.tapline.flink.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.signal.Reject;
import org.junit.jupiter.api.Test;

class FlushScheduleTest {
    private static final long GATHER = 48;

    private final FlushSchedule pace = new FlushSchedule(GATHER, 0);
    private final SamplePacker packer = SamplePacker.KIND.open(null, new Nowhere());
    private long now;
    private long blocked;

    private static final class Nowhere implements Packer.Outlet {
        @Override
        public void send(ShuffleRecord batch) {}

        @Override
        public void reject(Reject reject) {}

        @Override
        public void caughtUp() {}
    }

    /** Runs sweeps of this many blocks of 100, and gives the turns of the last. */
    private int sweeps(int count, int blocks, long millis, long blockedMillis) {
        int turns = 0;
        for (int sweep = 0; sweep < count; sweep++) {
            for (int i = 0; i < blocks; i++) {
                packer.block("s" + i, 0, new double[100], null);
            }
            turns = 1;
            while (!pace.takeTurn(packer)) {
                turns++;
            }
            assertThat(packer.isEmpty()).isTrue();
            now += millis;
            blocked += blockedMillis;
            pace.planSweep(now, blocked);
        }
        return turns;
    }

    @Test
    void theTurnsFollowTheLoad() {
        assertThat(sweeps(2, 10, GATHER, 0)).isOne();
        assertThat(sweeps(2, 2000, GATHER, 0)).isEqualTo(16);
        assertThat(16 * (pace.turnMillis() + 1)).isEqualTo(GATHER);
        assertThat(sweeps(2, 10, GATHER, 0)).isOne();
        assertThat(pace.turnMillis()).isEqualTo(GATHER);
    }

    @Test
    void backPressureStretchesASweepUpToEightTimesAndOnlyWhileItLasts() {
        sweeps(20, 2000, GATHER, GATHER / 2);
        assertThat(16 * (pace.turnMillis() + 1)).isEqualTo(8 * GATHER);
        sweeps(12, 2000, GATHER, 0);
        assertThat(16 * (pace.turnMillis() + 1)).isEqualTo(GATHER);
    }

    @Test
    void onlyALongPauseEndsTheStretchAtOnce() {
        sweeps(20, 2000, GATHER, GATHER / 2);
        pace.pause(now);
        pace.resume(now + 1);
        assertThat(16 * (pace.turnMillis() + 1)).isEqualTo(8 * GATHER);
        pace.pause(now);
        pace.resume(now + 2 * GATHER);
        assertThat(16 * (pace.turnMillis() + 1)).isEqualTo(GATHER);
    }

    @Test
    void aSlowSinkOrALightLoadStretchesNothing() {
        sweeps(5, 2000, 3000, 2900);
        assertThat(16 * (pace.turnMillis() + 1)).isEqualTo(GATHER);
        sweeps(5, 10, GATHER, GATHER);
        assertThat(pace.turnMillis()).isEqualTo(GATHER);
    }
}
