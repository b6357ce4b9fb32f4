package io.tapline.signal.internal;

import static io.tapline.signal.internal.Bench.MS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapline.design.FilterSpec;
import io.tapline.design.FirFilter;
import io.tapline.signal.Sample;
import io.tapline.signal.Stages;
import io.tapline.signal.StreamOptions;
import io.tapline.signal.internal.rules.Rule;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** {@code stuck} and {@code silent}. */
class AlarmsTest {
    private static final Duration AFTER = Duration.ofMillis(30);
    private static final Stages SILENT = Stages.withoutRate().silent(AFTER);

    private static String changes(Bench bench) {
        return bench.samples.stream()
                .map(s -> (int) s.value() + "@" + s.timeNanos() / MS)
                .collect(Collectors.joining(" "));
    }

    @Test
    void aRunIsMeasuredFromItsFirstValueAndStamp() {
        Bench bench = new Bench(
                Stages.withoutRate().stuck(AFTER, 1), StreamOptions.builder().maxFill(Duration.ofMillis(50)));
        double[] values = {5, 5.9, 6.5, 7, 6, 6.5, 7, 9, 9, 9, 9};
        for (int i = 0; i < values.length; i++) {
            bench.send(10 * i, values[i]).restoreWith(bench.stream.rule());
        }

        assertThat(changes(bench.send(500, 9).finish())).isEqualTo("0@0 1@50 0@70 1@100 0@500");
    }

    @Test
    void theNextStampShowsASilenceButTheEndOfInputDoesNot() {
        assertThat(changes(new Bench(SILENT, StreamOptions.builder())
                        .at(0, 30, 61, 70)
                        .finish()))
                .isEqualTo("0@0 1@60 0@61");
    }

    @Test
    void listeningRaisesTheAlarmOnceAndFreesTheWatermark() {
        Bench bench = new Bench(SILENT, StreamOptions.builder()).at(0, 10);

        bench.restoreWith(bench.stream.rule()).stream.listened(Duration.ofMillis(29));
        assertThat(bench.stream.earliestWaiting()).isEqualTo(40 * MS);
        bench.stream.listened(AFTER);
        assertThat(changes(bench)).isEqualTo("0@0 1@40");
        assertThat(bench.stream.earliestWaiting()).isEqualTo(Long.MAX_VALUE);
        bench.restoreWith(bench.stream.rule()).stream.listened(AFTER);

        assertThat(changes(bench.at(900))).isEqualTo("0@0 1@40 0@900");
    }

    @Test
    void aRestartThatAddsOrChangesTheAlarmStillFindsADeadSensor() {
        Stages tag = Stages.withoutRate();
        Rule after = new Rule(tag.output("q", chain -> chain.silent(AFTER)), StreamOptions.defaults());
        for (Stages before : List.of(
                tag, tag.output("other", chain -> chain), tag.despike().output("q", chain -> chain.silent(AFTER)))) {
            Bench dead = new Bench(before, StreamOptions.builder())
                    .at(0, 10)
                    .restoreWith(after)
                    .restoreWith(after);
            Bench alive = new Bench(before, StreamOptions.builder()).at(0, 10).restoreWith(after);
            dead.samples.clear();
            alive.samples.clear();

            dead.stream.listened(AFTER);

            assertThat(changes(dead)).isEqualTo("1@40");
            assertThat(changes(alive.at(20, 30))).isEqualTo("0@20");
        }
    }

    @Test
    void noSignalComesOutAmongTheAlarmsOfAChangedChain() {
        Bench bench = new Bench(Stages.at(1000).average(9).stuck(AFTER, 0), Bench.shortWait()).range(100, 120);

        bench.restoreWith(new Rule(Stages.at(1000).average(9).silent(AFTER), StreamOptions.defaults()));

        assertThat(changes(bench)).isEqualTo("0@100");
    }

    @Test
    void aConstantIsStuckBehindAnFftToo() {
        FirFilter filter = FilterSpec.lowPass(1000).passTo(2).stopFrom(6).design();
        double[] constant = new double[12_000];
        Arrays.fill(constant, 0.1);

        Bench bench =
                new Bench(Stages.of(filter).stuck(Duration.ofMillis(500), 0), Bench.shortWait()).send(0, constant);

        assertThat(changes(bench.finish())).isEqualTo("0@0 1@500");
    }

    @Test
    void aSilenceShorterThanThePeriodIsRefused() {
        assertThatThrownBy(() -> new Bench(Stages.at(1).silent(AFTER), Bench.shortWait()))
                .hasMessageContaining("lengthen after");
    }

    @Test
    void invalidValuesAreNoReadings() {
        Bench bench = new Bench(SILENT, StreamOptions.builder())
                .at(0)
                .send(20, Double.NaN)
                .send(40, Double.NaN);

        assertThat(changes(bench)).isEqualTo("0@0 1@30");
    }

    @Test
    void samplesThatWaitInEarlierStagesOrForOrderCountAsHeard() {
        Stages behindAFilter = Stages.at(1000).average(11).silent(AFTER);
        Bench bench = new Bench(behindAFilter, StreamOptions.builder()).range(0, 100);

        bench.stream.listened(AFTER);

        assertThat(changes(bench.finish())).isEqualTo("0@0 1@129");
    }

    @Test
    void aShorterIdleTimeoutEndsTheSegmentAndKeepsTheAlarm() {
        Duration idle = Duration.ofMillis(10);
        Stages both = Stages.at(1000)
                .output("mean", chain -> chain.average(11))
                .output("silent", chain -> chain.silent(AFTER));
        Bench bench = new Bench(both, Bench.shortWait().idleTimeout(idle)).range(0, 20);

        assertThat(bench.stream.timeouts()).containsExactly(idle, AFTER);
        bench.stream.listened(idle);
        assertThat(bench.samples).hasSize(21);
        bench.restoreWith(bench.stream.rule()).stream.listened(AFTER);

        assertThat(bench.samples).hasSize(22).last().isEqualTo(new Sample("s/silent", 49 * MS, 1));
    }
}
