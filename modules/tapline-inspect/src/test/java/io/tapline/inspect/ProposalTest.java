package io.tapline.inspect;

import static io.tapline.inspect.Signals.findings;
import static io.tapline.inspect.Signals.proposals;
import static io.tapline.inspect.Signals.sine;
import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.inspect.conditions.Conditions;
import io.tapline.inspect.findings.SensorFindings;
import io.tapline.inspect.findings.SharedStamps;
import io.tapline.inspect.proposal.JobFileWriter;
import io.tapline.inspect.proposal.ProposedRule;
import io.tapline.inspect.proposal.RuleTrial;
import io.tapline.inspect.proposal.TrialResult;
import io.tapline.signal.RejectReason;
import io.tapline.signal.internal.health.SampleCounts;
import io.tapline.signal.internal.rules.RuleLookup;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ProposalTest {
    private final Random random = new Random(1);

    private SensorFindings sensor(String name, int count, double rateHz, double jitter) {
        long[] stamps = Arrays.stream(Signals.stamps(count, rateHz))
                .map(stamp -> stamp + (long) (jitter * 1e9 / rateHz * (random.nextDouble() - 0.5)))
                .toArray();
        return findings(name, stamps, random.doubles(count).toArray());
    }

    private SensorFindings polled(String name, int count) {
        long[] stamps = random.longs(count, 200_000_000, 3_000_000_000L).toArray();
        Arrays.parallelPrefix(stamps, Long::sum);
        return findings(name, stamps, random.doubles(count).toArray());
    }

    private static RuleLookup rules(List<SensorFindings> sensors) {
        return JobFileWriter.rules(proposals(sensors), TimeUnit.NANOSECONDS);
    }

    @Test
    void aFleetWithTenSamplesEachSharesOneRuleWithoutARate() {
        List<SensorFindings> fleet = new ArrayList<>();
        for (int n = 0; n < 1000; n++) {
            fleet.add(sensor("site" + n % 9 + "/pump-" + n + "/flow", 10, 1, 0.2));
            fleet.add(sensor("site" + n % 9 + "/pump-" + n + "/temp", n % 50 == 0 ? 1 : 10, 0.1, 0));
            fleet.add(polled("meter-" + n, 10));
        }

        assertThat(proposals(fleet)).singleElement().satisfies(proposal -> {
            assertThat(proposal.takesAllOthers()).isTrue();
            assertThat(proposal.options()).isEmpty();
        });
    }

    private SensorFindings withGivenRate(String name, double rateHz) {
        return findings(name, Signals.stamps(40, rateHz), random.doubles(40).toArray(), OptionalDouble.of(rateHz));
    }

    @Test
    void eachSensorGetsItsOwnRateWhateverItsName() {
        List<String> names = new ArrayList<>(List.of(
                "a: b # c",
                "\"]\nsink: {type: print}",
                "${HOME}",
                "$${HOME}",
                "${A:-${B}}",
                "*",
                "null",
                "~",
                "- x",
                "pump",
                "pump-1",
                "pumphouse-1",
                "\\u0041",
                "\u2028\uffff\ud83d\ude00",
                "half \ud83d a pair",
                "&a",
                "!!set",
                "-",
                "1e3"));
        IntStream.range(0, 300).forEach(n -> names.add(new UUID(random.nextLong(), random.nextLong()).toString()));
        List<SensorFindings> sensors = IntStream.range(0, names.size())
                .mapToObj(n -> withGivenRate(names.get(n), names.get(n).length() == 1 ? 1 : 1 + n % 3))
                .toList();

        RuleLookup rules = rules(sensors);

        assertThat(sensors).allSatisfy(sensor -> assertThat(
                        rules.ruleFor(sensor.sensor()).stages().rateHz())
                .as(sensor.sensor())
                .isEqualTo(sensor.clock().rateHz()));
    }

    private SensorFindings boiler(int number, int... spikes) {
        double[] values = Signals.of(100, 1, t -> 50 + 0.1 * random.nextGaussian());
        Arrays.stream(spikes).forEach(at -> values[at] += 30);
        return findings("boiler-" + number, Signals.stamps(100, 1), values);
    }

    @Test
    void rareSpikesAllOverAFamilyDespikeAllOfIt() {
        List<SensorFindings> fleet = IntStream.range(0, 100)
                .mapToObj(n -> n % 4 == 0 ? boiler(n, n, 50) : boiler(n))
                .toList();

        assertThat(proposals(fleet)).hasSize(2).first().satisfies(proposal -> {
            assertThat(proposal.sensors()).hasSize(100);
            assertThat(proposal.patterns()).containsExactly("boiler-*");
            assertThat(proposal.stages().get(0).words()).startsWith("type: despike");
        });
    }

    @Test
    void aFewSensorsWithManySpikesLeaveTheirFamilyAlone() {
        List<SensorFindings> fleet = IntStream.range(0, 100)
                .mapToObj(n -> n < 6 ? boiler(n, 10, 30, 50, 70, 90) : boiler(n))
                .toList();

        assertThat(proposals(fleet).stream()
                        .map(one ->
                                one.sensors().size() + " with " + one.stages().size()))
                .containsExactly("6 with 1", "94 with 0");
    }

    @Test
    void aSpikeAtTheSamplesEndIsNotTheSignalsOwnStraying() {
        for (int n = 0; n < 20; n++) {
            assertThat(boiler(n, n % 2 * 99, 50).values().spikes().ordinary()).isLessThan(1);
        }
    }

    @Test
    void onlyALongSampleIsCalledClean() {
        assertThat(proposals(List.of(sensor("a", 10, 1, 0))).get(0).whyNoStages())
                .contains("too short");
        assertThat(proposals(List.of(boiler(1))).get(0).whyNoStages()).contains("shows no spikes");
    }

    @Test
    void aSensorThatAStarInAnothersNameCatchesIsNamed() {
        List<SensorFindings> sensors =
                List.of(withGivenRate("fan*", 1), withGivenRate("fan1", 2), withGivenRate("pump", 2));

        assertThat(RuleTrial.mismatched(proposals(sensors)))
                .extracting(SensorFindings::sensor)
                .containsExactly("fan1");
    }

    @Test
    void clocksOfEveryKindLoseNoSample() {
        long[] bursts = IntStream.range(0, 2000)
                .mapToLong(n -> n / 10 * 100_000_000L + n % 10 * 1000)
                .toArray();
        long[] shuffled = IntStream.range(0, 2000)
                .mapToLong(n -> (n / 8 * 8 + 7 - n % 8) * 1_000_000_000L)
                .toArray();
        long[] doubling = IntStream.range(0, 2000)
                .mapToLong(n -> (n + Math.min(n, 1000)) * 500_000_000L)
                .toArray();
        List<SensorFindings> sensors = List.of(
                sensor("jitter", 2000, 10, 0.45),
                sensor("wild", 2000, 10, 0.95),
                polled("polled", 2000),
                findings("bursts", bursts, random.doubles(2000).toArray()),
                findings("shuffled", shuffled, random.doubles(2000).toArray()),
                findings("doubling", doubling, random.doubles(2000).toArray()));

        RuleTrial trial = new RuleTrial(rules(sensors));

        assertThat(sensors).allSatisfy(sensor -> {
            SampleCounts counts = trial.run(List.of(sensor));
            assertThat(Arrays.stream(RejectReason.values())
                            .mapToLong(counts::rejects)
                            .sum())
                    .as(sensor.sensor())
                    .isZero();
            assertThat(counts.segments()).as(sensor.sensor()).isOne();
        });
    }

    @Test
    void mixedPlantTagsGetFewRulesAndOnlyTheirSpikesChange() {
        List<SensorFindings> tags = new ArrayList<>();
        for (int n = 0; n < 100; n++) {
            double[] x = Signals.of(300, 1, t -> 60 + sine(0.004, t) + 0.05 * random.nextGaussian());
            x[100 + n] += n % 10 == 0 ? 20 + n : 0;
            tags.add(findings("TT-" + n, Signals.stamps(300, 1.0 / (1 + n % 7)), x));
            tags.add(polled("LT-" + n, 2 + n));
            tags.add(findings(
                    "XV-" + n, Signals.stamps(300, 1), Signals.of(300, 1, t -> t == 99 ? 100 : t % 50 < 9 ? 1 : 0)));
        }

        List<ProposedRule> proposals = proposals(tags);

        assertThat(proposals).hasSize(2).allMatch(proposal -> proposal.options().isEmpty());
        assertThat(proposals.get(0).sensors()).allMatch(tag -> tag.sensor().startsWith("TT-"));
        assertThat(rules(tags).ruleFor("new-10").stages().allStages()).isEmpty();
        RuleTrial trial = new RuleTrial(rules(tags));
        assertThat(tags).allSatisfy(tag -> assertThat(changed(trial, tag))
                .as(tag.sensor())
                .isEqualTo(tag.sensor().matches("TT-.?0") ? 1 : 0));
    }

    private static long changed(RuleTrial trial, SensorFindings sensor) {
        DoubleStream.Builder outputs = DoubleStream.builder();
        trial.forEachOutput(sensor, sample -> outputs.add(sample.value()));
        double[] after = outputs.build().toArray();
        assertThat(after).hasSize(sensor.samples());
        return IntStream.range(0, after.length)
                .filter(i -> after[i] != sensor.sampled().records().value(i, 0))
                .count();
    }

    @Test
    void despikingKeepsTheTurnsAndStepsOfASignal() {
        for (int trial = 0; trial < 40; trial++) {
            double hz = 0.002 * trial;
            double step = trial % 2 * 50;
            double[] x = Signals.of(1000, 1, t -> sine(hz, t) + (t > 700 ? step : 0) + 0.01 * random.nextGaussian());
            x[333] += 20;
            SensorFindings sensor = findings(1, x);

            assertThat(sensor.needsRate()).isEqualTo(step > 0);
            assertThat(changed(new RuleTrial(rules(List.of(sensor))), sensor)).isOne();
        }
    }

    @Test
    void randomStampsAreNotEven() {
        long called = IntStream.range(0, 300)
                .mapToObj(n -> polled("a", 2 + n % 100))
                .filter(sensor -> sensor.provenClock()
                        .filter(clock -> clock.kind().word().equals("even"))
                        .isPresent())
                .count();

        assertThat(called).isZero();
        assertThat(sensor("a", 3, 1, 0).provenClock()).isEmpty();
        assertThat(sensor("a", 10, 1, 0).provenClock()).isPresent();
    }

    @Test
    void seriesOnTheSameStampsContradictTheJobInAnyOrder() {
        for (int count : new int[] {2, 3, 10, 60}) {
            for (boolean shuffles : new boolean[] {false, true}) {
                double[] x = IntStream.range(0, 50)
                        .boxed()
                        .flatMap(n -> {
                            List<Double> row = new ArrayList<>();
                            IntStream.range(0, count)
                                    .forEach(k -> row.add(10 * k + sine(0.01, n) + random.nextDouble()));
                            Collections.shuffle(shuffles ? row : new ArrayList<>(), random);
                            return row.stream();
                        })
                        .mapToDouble(value -> value)
                        .toArray();
                List<SensorFindings> sensor = List.of(findings("a", wholeSeconds(x.length, count), x));

                assertThat(TrialResult.of(new RuleTrial(rules(sensor)), sensor).contradiction())
                        .as("%d series", count)
                        .isPresent();
            }
        }
    }

    @Test
    void oneSeriesWithACoarseClockKeepsEverySample() {
        for (double[] x : List.of(
                random.doubles(2000).toArray(),
                Signals.of(2000, 20, t -> sine(1, t) + 0.01 * random.nextGaussian()),
                Signals.of(2000, 20, t -> sine(0.02, t) + 0.01 * random.nextGaussian()))) {
            SensorFindings sensor = findings("a", wholeSeconds(2000, 20), x);

            assertThat(sensor.sharedStamps()).isEqualTo(SharedStamps.COARSE_CLOCK);
            assertThat(changed(new RuleTrial(rules(List.of(sensor))), sensor)).isZero();
            assertThat(Conditions.of(List.of(sensor)).warnings())
                    .singleElement()
                    .asString()
                    .contains("--sensor");
        }
    }

    private static long[] wholeSeconds(int count, int each) {
        return IntStream.range(0, count)
                .mapToLong(n -> n / each * 1_000_000_000L)
                .toArray();
    }

    @Test
    void aToneIsOnlyOfferedAndANotchKeepsClearOfIt() {
        SensorFindings sensor =
                findings(1000, Signals.of(20_000, 1000, t -> sine(47, t) + sine(50, t) + 0.01 * random.nextGaussian()));

        ProposedRule proposal = proposals(List.of(sensor)).get(0);

        assertThat(proposal.offers().stream().map(offer -> offer.setting().words()))
                .contains("type: notch, at: 47");
        var filters = rules(List.of(sensor)).ruleFor("a").stages().filters();
        assertThat(filters).hasSize(1);
        assertThat(filters.get(0).gainAt(47)).isBetween(0.99, 1.01);
        assertThat(filters.get(0).gainAt(50)).isLessThan(0.002);
    }

    @Test
    void humCloseToTheNyquistFrequencyGetsAValidNotch() {
        for (double rateHz : new double[] {104, 110, 128, 200.5, 203}) {
            SensorFindings sensor = findings(
                    rateHz,
                    Signals.of(5000, rateHz, t -> sine(50, t) + sine(100, t) / 3 + 0.01 * random.nextGaussian()));

            assertThat(rules(List.of(sensor))
                            .ruleFor("a")
                            .stages()
                            .filters()
                            .get(0)
                            .gainAt(50))
                    .isLessThan(0.002);
        }
    }
}
