package io.tapline.inspect;

import static io.tapline.inspect.Signals.findings;
import static io.tapline.inspect.Signals.sine;
import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.inspect.findings.SensorFindings;
import io.tapline.inspect.proposal.JobFileWriter;
import io.tapline.inspect.proposal.ProposedRule;
import io.tapline.inspect.proposal.ProposedSetting;
import io.tapline.inspect.proposal.RuleTrial;
import io.tapline.inspect.proposal.SensorGroup;
import io.tapline.signal.RejectReason;
import io.tapline.signal.internal.health.SampleCounts;
import io.tapline.signal.internal.rules.RuleLookup;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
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
        return JobFileWriter.rules(ProposedRule.of(SensorGroup.of(sensors)), TimeUnit.NANOSECONDS);
    }

    @Test
    void aFleetWithTenSamplesEachGetsARuleForEachKind() {
        List<SensorFindings> fleet = new ArrayList<>();
        for (int n = 0; n < 1000; n++) {
            fleet.add(sensor("site" + n % 9 + "/pump-" + n + "/flow", 10, 1, 0.2));
            fleet.add(sensor("site" + n % 9 + "/pump-" + n + "/temp", n % 50 == 0 ? 1 : 10, 0.1, 0));
            fleet.add(polled("meter-" + n, 10));
        }

        List<ProposedRule> proposals = ProposedRule.of(SensorGroup.of(fleet));

        assertThat(proposals.stream()
                        .map(one -> one.patterns() + " "
                                + one.options().get(0).words().split(", max")[0]))
                .containsExactlyInAnyOrder(
                        "[*/flow] rate: 1", "[*/temp] rate: 1/10s", "[meter-*] rate: 1, grid: linear");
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
                .mapToObj(n -> sensor(names.get(n), 40, names.get(n).length() == 1 ? 1 : 1 + n % 3, 0))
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

        assertThat(ProposedRule.of(SensorGroup.of(fleet))).singleElement().satisfies(proposal -> {
            assertThat(proposal.patterns()).containsExactly("boiler-*");
            assertThat(proposal.stages().get(0).words()).startsWith("type: despike");
        });
    }

    @Test
    void aFewSensorsWithManySpikesLeaveTheirFamilyAlone() {
        List<SensorFindings> fleet = IntStream.range(0, 100)
                .mapToObj(n -> n < 6 ? boiler(n, 10, 30, 50, 70, 90) : boiler(n))
                .toList();

        assertThat(ProposedRule.of(SensorGroup.of(fleet)).stream()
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
        assertThat(ProposedRule.of(SensorGroup.of(List.of(sensor("a", 10, 1, 0))))
                        .get(0)
                        .whyNoStages())
                .contains("too short");
        assertThat(ProposedRule.of(SensorGroup.of(List.of(boiler(1)))).get(0).whyNoStages())
                .contains("shows no spikes");
    }

    @Test
    void aSensorThatAStarInAnothersNameCatchesIsNamed() {
        List<SensorFindings> sensors =
                List.of(sensor("fan*", 40, 1, 0), sensor("fan1", 40, 2, 0), sensor("pump", 40, 2, 0));

        assertThat(new RuleTrial(rules(sensors)).mismatched(ProposedRule.of(SensorGroup.of(sensors))))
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
    void aToneIsOnlyOfferedAndANotchKeepsClearOfIt() {
        SensorFindings sensor =
                findings(1000, Signals.of(20_000, 1000, t -> sine(47, t) + sine(50, t) + 0.01 * random.nextGaussian()));

        ProposedRule proposal = ProposedRule.of(SensorGroup.of(List.of(sensor))).get(0);

        assertThat(proposal.offers().stream().map(ProposedSetting::words)).contains("type: notch, at: 47");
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
