package io.tapline.flink.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class ListeningTimeTest {
    private final ListeningTime attention = new ListeningTime(100, 0);

    @Test
    void aBarrierIsGoodUntilTheNextIsDue() {
        attention.hearBarrier(1000);
        assertThat(listenedInAMinute()).isEqualTo(1200);
    }

    @Test
    void noBarrierSpeaksForASourceThatHasFallenSilent() {
        attention.hearSource();
        attention.hearBarrier(1000);
        assertThat(listenedInAMinute()).isEqualTo(200);
    }

    private long listenedInAMinute() {
        return LongStream.rangeClosed(1, 600)
                .map(tick -> attention.tick(100 * tick))
                .sum();
    }

    @Test
    void aHeartbeatThatIsHeldThroughAStallAndTheNextMakeTwoTicksTogether() {
        ListeningTime held = new ListeningTime(50, 0);
        assertThat(held.tick(50)).isEqualTo(50);
        held.report(75);
        assertThat(held.tick(100)).isEqualTo(50);
        held.report(205);
        assertThat(held.tick(205)).isEqualTo(50);
    }
}
