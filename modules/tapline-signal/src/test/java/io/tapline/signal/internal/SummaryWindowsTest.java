package io.tapline.signal.internal;

import static io.tapline.signal.Summary.Figure.COUNT;
import static io.tapline.signal.Summary.Figure.FREQUENCY;
import static io.tapline.signal.Summary.Figure.MEAN;
import static io.tapline.signal.internal.Bench.MS;
import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.signal.Sample;
import io.tapline.signal.Stages;
import io.tapline.signal.Summary;
import io.tapline.signal.internal.rules.Rule;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** Where the windows of {@code summary} start and end, and what a restart does to the open one. */
class SummaryWindowsTest {
    private static Summary every(int millis) {
        return Summary.every(Duration.ofMillis(millis));
    }

    private static Bench counting(Summary windows) {
        return new Bench(Stages.at(1000).summary(windows.take(COUNT)), Bench.shortWait());
    }

    private static Bench restarted(Bench bench, Summary summary) {
        return bench.restoreWith(
                new Rule(Stages.at(1000).summary(summary), bench.stream.rule().options()));
    }

    @Test
    void theWatermarkStaysBehindTheOpenWindow() {
        Bench bench = counting(every(100)).range(30, 100);

        assertThat(bench.samples).isEmpty();
        assertThat(bench.stream.earliestWaiting()).isEqualTo(30 * MS);
        assertThat(bench.range(100, 150).stream.earliestWaiting()).isEqualTo(100 * MS);
        assertThat(bench.finish().stream.earliestWaiting()).isEqualTo(Long.MAX_VALUE);
    }

    @Test
    void filledSamplesFlagTheirWindowsButMakeNoResult() {
        Bench bench = new Bench(
                Stages.at(1000).summary(every(10).take(COUNT)),
                Bench.shortWait().maxFill(20));

        bench.range(0, 18).range(33, 60).finish();

        assertThat(bench.times()).containsExactly(0, 10, 30, 40, 50);
        assertThat(bench.values()).containsExactly(10, 8, 7, 10, 10);
        assertThat(bench.flags()).isEqualTo("eff.e");
    }

    @Test
    void aStampThatJittersBackwardsReopensNoWindow() {
        Bench bench = new Bench(
                Stages.at(1000).summary(every(10).take(COUNT)),
                Bench.shortWait().tolerance(Duration.ofMillis(2)));

        bench.send(0, new double[11]).send(9.5, new double[11]).finish();

        assertThat(bench.times()).containsExactly(0, 10);
        assertThat(bench.values()).containsExactly(10, 12);
    }

    @Test
    void aFigureThatARestartAddsCoversTheWholeWindowUnlessItIsSpectral() {
        Bench bench = counting(every(100)).range(0, 50);

        restarted(bench, every(100).take(MEAN, FREQUENCY)).range(50, 70);
        bench.restoreWith(bench.stream.rule()).range(70, 200).finish();

        assertThat(bench.samples).extracting(Sample::sensor).containsExactly("s/mean", "s/mean", "s/frequency");
        assertThat(bench.values()).containsExactly(49.5, 149.5, 10);
    }
}
