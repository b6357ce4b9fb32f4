package io.tapline.cli.replay;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class ReplayScheduleTest {
    @Test
    void followsTheStampsAtTheGivenSpeed() {
        assertThat(dueMillis(new ReplaySchedule(2, 100), 5000, 5010, 5020, 5100))
                .containsExactly(0, 5, 10, 50);
        assertThat(dueMillis(new ReplaySchedule(Double.POSITIVE_INFINITY, 100), 0, 900))
                .containsExactly(0, 0);
    }

    @Test
    void doesNotWaitTwiceForSwappedRows() {
        assertThat(dueMillis(new ReplaySchedule(1, 100), 0, 20, 10, 30)).containsExactly(0, 20, 20, 30);
    }

    @Test
    void cutsALongGapShortAndGoesOnAfterARewind() {
        assertThat(dueMillis(new ReplaySchedule(1, 100), 0, 86_400_000, 10, 20)).containsExactly(0, 2000, 2000, 2010);
    }

    @Test
    void letsEachSensorKeepItsOwnClock() {
        ReplaySchedule pace = new ReplaySchedule(1, 100);

        for (long millis = 0; millis < 1000; millis += 10) {
            assertThat(pace.due("behind", millis * 1_000_000)).hasMillis(millis);
            assertThat(pace.due("ahead", (millis + 3000) * 1_000_000)).hasMillis(millis);
        }
    }

    @Test
    void keepsStaggeredSensorsApart() {
        ReplaySchedule pace = new ReplaySchedule(1, 0.1);

        for (long second = 0; second < 30; second += 2) {
            assertThat(pace.due("s" + second % 10, second * 1_000_000_000)).hasSeconds(second);
        }
    }

    private static long[] dueMillis(ReplaySchedule pace, long... stampMillis) {
        return LongStream.of(stampMillis)
                .map(millis -> pace.due("a", millis * 1_000_000).toMillis())
                .toArray();
    }
}
