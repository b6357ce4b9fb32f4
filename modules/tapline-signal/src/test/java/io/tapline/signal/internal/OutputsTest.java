package io.tapline.signal.internal;

import static io.tapline.signal.internal.Bench.MS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapline.signal.FilterRules;
import io.tapline.signal.Sample;
import io.tapline.signal.Stages;
import io.tapline.signal.StreamOptions;
import io.tapline.signal.internal.records.RecordRules;
import io.tapline.signal.internal.rules.Rule;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Each output must equal a rule of its own, whatever the others are or become. */
class OutputsTest {
    private static final Stages START = Stages.at(1000).despike();

    private static final List<UnaryOperator<Stages>> CHAINS = List.of(
            chain -> chain,
            chain -> chain.average(9).scale(2, 1),
            chain -> chain.resample(130).median(3),
            chain -> chain.rms(5).deadband(0.1),
            chain -> chain.median(5).stuck(Duration.ofMillis(2), 0.01),
            chain -> chain.silent(Duration.ofMillis(3)));

    private static List<Sample> gappy(Random random) {
        List<Sample> sent = new ArrayList<>();
        for (long n = 0; sent.size() < 700; n += random.nextInt(100) > 0 ? 1 : 2 + random.nextInt(20)) {
            sent.add(new Sample("s", n * MS, random.nextGaussian()));
        }
        return sent;
    }

    /** An output's samples, as those of the sensor "s". */
    private static List<Sample> of(Bench bench, String output) {
        return bench.samples.stream()
                .filter(sample -> sample.sensor().equals("s/" + output))
                .map(sample -> new Sample("s", sample.timeNanos(), sample.value(), sample.edge(), sample.filled()))
                .toList();
    }

    private static Bench send(Bench bench, List<Sample> samples) {
        samples.forEach(sample -> bench.send((double) sample.timeNanos() / MS, sample.value()));
        return bench;
    }

    @Test
    void eachOutputEqualsARuleOfItsOwn() {
        for (int seed = 0; seed < 10; seed++) {
            List<Sample> sent = gappy(new Random(seed));
            Stages all = START;
            for (int i = 0; i < CHAINS.size(); i++) {
                all = all.output("o" + i, CHAINS.get(i));
            }

            Bench bench = new Bench(all, Bench.shortWait()).sendInBatches(sent, new Random(seed), 1 + seed);

            for (int i = 0; i < CHAINS.size(); i++) {
                Bench alone = send(new Bench(CHAINS.get(i).apply(START), Bench.shortWait()), sent)
                        .finish();
                assertThat(alone.samples).isNotEmpty();
                Bench.assertSame(of(bench, "o" + i), alone.samples);
            }
            assertThat(bench.samples).noneMatch(sample -> sample.sensor().equals("s"));
        }
    }

    @Test
    void addingRemovingOrChangingOneOutputLeavesTheOthers() {
        List<UnaryOperator<Stages>> others = new ArrayList<>(CHAINS);
        others.add(chain -> chain.smooth(3));
        for (int seed = 0; seed < 60; seed++) {
            Random random = new Random(seed);
            List<Sample> sent = gappy(random);
            Stages kept = START.output("kept", CHAINS.get(seed % CHAINS.size()));
            Bench bench = new Bench(kept, Bench.shortWait());
            for (int from = 0; from < sent.size(); from += 100) {
                Stages rule =
                        random.nextInt(4) == 0 ? kept : kept.output("other", others.get(random.nextInt(others.size())));
                send(bench.restoreWith(new Rule(rule, Bench.shortWait().build())), sent.subList(from, from + 100));
            }

            Bench.assertSame(
                    of(bench.finish(), "kept"),
                    of(send(new Bench(kept, Bench.shortWait()), sent).finish(), "kept"));
        }
    }

    @Test
    void aNewOutputStartsAtTheNextSampleAndAChangedOneLosesNone() {
        Stages before = Stages.at(1000).output("changed", chain -> chain.average(5));
        Stages after =
                Stages.at(1000).output("changed", chain -> chain.smooth(0)).output("new", chain -> chain.average(3));

        Bench bench = new Bench(before, Bench.shortWait())
                .range(0, 20)
                .restoreWith(new Rule(after, Bench.shortWait().build()))
                .range(20, 24)
                .finish();

        assertThat(of(bench, "changed"))
                .extracting(Sample::timeNanos)
                .isEqualTo(LongStream.range(0, 24).map(n -> n * MS).boxed().toList());
        assertThat(of(bench, "changed").subList(17, 20))
                .extracting(Sample::edge)
                .containsExactly(false, true, true);
        Bench.assertSame(
                of(bench, "new"),
                new Bench(Stages.at(1000).average(3), Bench.shortWait())
                        .range(20, 24)
                        .finish()
                        .samples);
    }

    @Test
    void anotherRateEndsEveryOutputAtTheOldOne() {
        UnaryOperator<Stages> chain = start -> start.average(3).resample(100);
        Bench bench = new Bench(Stages.at(1000).output("slow", chain), Bench.shortWait()).range(0, 501);

        bench.restoreWith(new Rule(Stages.at(40_000).output("slow", chain), StreamOptions.defaults()));

        assertThat(bench.times())
                .containsExactly(
                        IntStream.rangeClosed(0, 50).mapToDouble(k -> 10 * k).toArray());
    }

    @Test
    void outputsMayGainARateAtARestart() {
        Bench bench =
                new Bench(Stages.withoutRate().output("a", chain -> chain.smooth(0)), Bench.shortWait()).at(0, 10);
        Stages even =
                Stages.at(1000).output("a", chain -> chain.resample(500)).output("b", chain -> chain.resample(100));

        bench.restoreWith(new Rule(even, Bench.shortWait().build()));

        assertThat(bench.samples).extracting(Sample::sensor).containsExactly("s/a", "s/a");
    }

    @Test
    void eachOutputIsWrappedIfItIsAnAngle() {
        Stages vane =
                Stages.withoutRate().output("calm", chain -> chain.smooth(1)).output("size", chain -> chain.rms(1));

        Bench bench = new Bench(vane, StreamOptions.builder().wrap(0, 360))
                .send(0, 350)
                .send(1, 20);

        assertThat(of(bench, "calm")).extracting(Sample::value).containsExactly(350.0, 5.0);
        assertThat(of(bench, "size")).extracting(Sample::value).containsExactly(350.0, 380.0);
    }

    @Test
    void mistakesAreRefused() {
        Stages one = START.output("a", chain -> chain);

        assertThatThrownBy(() -> one.median(3)).hasMessageContaining("no stage can follow the outputs");
        assertThatThrownBy(() -> one.output("a", chain -> chain)).hasMessageContaining("two outputs");
        assertThatThrownBy(() -> one.output("a/b", chain -> chain)).hasMessageContaining("no slash");
        assertThatThrownBy(() -> one.output("b", chain -> chain.output("c", inner -> inner)))
                .hasMessageContaining("no outputs of its own");
        assertThatThrownBy(() -> START.deadband(1).output("a", chain -> chain)).hasMessageContaining("comes last");
        assertThatThrownBy(() -> new Bench(one, StreamOptions.builder().decimate(2)))
                .hasMessageContaining("decimate");
        assertThatThrownBy(() ->
                        new RecordRules(FilterRules.builder().add("*", one).build(), null))
                .hasMessageContaining("has outputs");
    }
}
