package io.tapline.flink.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class InputUptimeMeterTest {
    private final InputUptimeMeter uptime = new InputUptimeMeter(100, 0);

    @Test
    void aBarrierConfirmsUptimeUntilTheNextIsDue() {
        uptime.onBarrier(1000);
        assertThat(uptimeInAMinute()).isEqualTo(1200);
    }

    @Test
    void barriersAreIgnoredOnceTheSourceHasReportedCatchingUp() {
        uptime.onSourceCaughtUp();
        uptime.onBarrier(1000);
        assertThat(uptimeInAMinute()).isEqualTo(200);
    }

    private long uptimeInAMinute() {
        return LongStream.rangeClosed(1, 600)
                .map(tick -> uptime.tick(100 * tick))
                .sum();
    }

    @Test
    void aHeartbeatThatIsHeldThroughAStallAndTheNextMakeTwoTicksTogether() {
        InputUptimeMeter held = new InputUptimeMeter(50, 0);
        assertThat(held.tick(50)).isEqualTo(50);
        held.onHeartbeatSent(75);
        assertThat(held.tick(100)).isEqualTo(50);
        held.onHeartbeatSent(205);
        assertThat(held.tick(205)).isEqualTo(50);
    }
}
