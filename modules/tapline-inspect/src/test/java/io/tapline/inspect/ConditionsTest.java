package io.tapline.inspect;

import static io.tapline.inspect.Signals.findings;
import static io.tapline.inspect.Signals.proposals;
import static io.tapline.inspect.Signals.sine;
import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.inspect.conditions.Condition;
import io.tapline.inspect.conditions.Conditions;
import io.tapline.inspect.findings.SensorFindings;
import io.tapline.inspect.proposal.JobFileWriter;
import io.tapline.inspect.proposal.RuleTrial;
import io.tapline.inspect.sample.SampledSensor;
import io.tapline.rules.FiltersSection;
import io.tapline.rules.yaml.YamlFile;
import io.tapline.signal.Origin;
import io.tapline.signal.Sample;
import io.tapline.signal.internal.order.RecordBatch;
import io.tapline.signal.internal.rules.RuleLookup;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ConditionsTest {
    private final Random random = new Random(1);

    private double lively(double second) {
        return 20 + sine(0.005, second) + 0.05 * random.nextGaussian();
    }

    private static SensorFindings tag(String name, DoubleUnaryOperator atSecond) {
        return findings(name, Signals.stamps(600, 1), Signals.of(600, 1, atSecond));
    }

    private static SensorFindings tag(String name, int count, IntToLongFunction millis, IntToDoubleFunction value) {
        return findings(
                name,
                IntStream.range(0, count)
                        .mapToLong(n -> millis.applyAsLong(n) * 1_000_000)
                        .toArray(),
                IntStream.range(0, count).mapToDouble(value).toArray());
    }

    /** Each sensor has the name of its one condition. */
    private final List<SensorFindings> troubled = List.of(
            tag("stuck", t -> t > 400 ? 20.5 : lively(t)),
            tag("silent", 300, n -> 1000L * n, this::lively),
            tag("bursts", 1100, n -> n / 100 * 60_000L + n % 100 * 10, n -> random.nextGaussian()),
            tag("arrival-bursts", 6000, n -> n / 10 * 1000L + n % 10, n -> lively(n / 10.0)),
            tag("counter", t -> 3 * (t < 400 ? 1000 + t : t - 400) + random.nextDouble()),
            tag("first-spike", t -> t == 0 ? 85 : lively(t)),
            tag("signed", t -> Math.floorMod(Math.round(300 * (lively(t) - 20)), 65_536)),
            tag("angle", t -> (364 + 2 * random.nextGaussian()) % 360),
            tag("zigzag", t -> lively(t) + 10 * (t % 3)));

    private static String names(Conditions conditions, SensorFindings sensor) {
        return conditions.in(sensor).stream().map(Condition::name).collect(Collectors.joining(" "));
    }

    @Test
    void eachConditionIsFoundAndNoOther() {
        Conditions conditions = Conditions.of(troubled);

        assertThat(troubled)
                .allSatisfy(sensor -> assertThat(names(conditions, sensor)).isEqualTo(sensor.sensor()));
        assertThat(names(Conditions.of(List.of(tag("a", t -> 21.37))), tag("a", t -> 21.37)))
                .isEqualTo("stuck");
        assertThat(Conditions.of(List.of(tag("a", t -> lively(t) + 10 * random.nextInt(2))))
                        .warnings())
                .singleElement()
                .asString()
                .contains("zigzags", "--sensor");
    }

    @Test
    void healthySensorsHaveNone() {
        List<SensorFindings> healthy = List.of(
                tag("noise", t -> random.nextGaussian()),
                tag("valve", t -> t % 200 < 2 ? 1 : 0),
                tag("toggle", t -> t % 2),
                tag("setpoint", t -> t < 300 ? 72.5 : 68.5),
                tag("constant", t -> 72.5),
                tag("ramped setpoint", t -> Math.max(50.5, 80.5 - t)),
                tag("pump at rest", t -> t % 200 < 80 ? 0 : lively(t)),
                tag("coarse", t -> Math.rint(10 * (20 + sine(0.002, t))) / 10),
                tag("flicker", t -> Math.rint(20 + random.nextGaussian()) / 2),
                tag("cooling", t -> lively(t) + 50 * Math.exp(-t / 5)),
                tag("slow", 10, n -> 55_000L * n, this::lively));

        assertThat(Conditions.of(healthy).bySensor()).isEmpty();
    }

    @Test
    void aChangeOfTheBlocksRateIsAWarningButLostBlocksAreNone() {
        assertThat(warnings(n -> n < 20 ? 1000L * n : 20_000 + 500L * (n - 20)))
                .singleElement()
                .asString()
                .contains("from 100 Hz to 200 Hz at 20", "block 21");
        assertThat(warnings(n -> 1000L * (n + n / 7) + random.nextInt(100))).isEmpty();
    }

    private List<String> warnings(IntToLongFunction millis) {
        RecordBatch<Origin> blocks = new RecordBatch<>();
        IntStream.range(0, 40)
                .forEach(n -> blocks.add(
                        millis.applyAsLong(n) * 1_000_000, random.doubles(100).toArray(), 0, 100, null));
        return Conditions.of(List.of(SensorFindings.of(new SampledSensor("a", blocks), OptionalDouble.empty())))
                .warnings();
    }

    private final String job = JobFileWriter.of(List.of(), Map.of("type", "file"), proposals(troubled));

    private RuleTrial taking(String offer) {
        var filters = new YamlFile(Path.of("job"), Map.of())
                .root(job.replace(offer, offer.replaceFirst("# ", "")))
                .section()
                .placeOf("filters");
        return new RuleTrial(
                new RuleLookup(FiltersSection.read(filters, TimeUnit.MILLISECONDS), TimeUnit.MILLISECONDS));
    }

    private List<Sample> outputs(String sensor, String word) {
        String offer = job.lines()
                .filter(line -> line.contains("# - {sensors: [" + sensor + "]") && line.contains(word))
                .findFirst()
                .orElseThrow();
        List<Sample> outputs = new ArrayList<>();
        troubled.stream().filter(one -> one.sensor().equals(sensor)).forEach(one -> taking(offer)
                .forEachOutput(one, outputs::add));
        return outputs;
    }

    private double[] values(String sensor, String word, String result) {
        return outputs(sensor, word).stream()
                .filter(sample -> sample.sensor().equals(sensor + result))
                .mapToDouble(Sample::value)
                .toArray();
    }

    @Test
    void eachOfferIsAValidRuleThatLeavesOtherSensorsAlone() {
        assertThat(proposals(troubled)).hasSize(1);
        assertThat(job.lines().filter(line -> line.contains("# - {")))
                .hasSizeGreaterThan(8)
                .allSatisfy(offer -> {
                    RuleLookup rules = taking(offer).rules();
                    assertThat(rules.lines()).hasSize(2);
                    assertThat(rules.ruleFor("another"))
                            .isSameAs(rules.lines().get(1).rule());
                });
    }

    @Test
    void eachOfferDoesWhatItSays() {
        assertThat(values("stuck", "after", "/stuck")).containsExactly(0, 1);
        assertThat(values("stuck", "after", "/value")).hasSize(600);
        assertThat(values("silent", "after", "/silent")).containsExactly(0);
        assertThat(values("bursts", "segment", "/summary/rms")).hasSize(11);
        assertThat(values("arrival-bursts", "tolerance", "")).hasSize(6000);
        assertThat(values("counter", "counter: true", "")).hasSize(600).isSorted();
        assertThat(Arrays.stream(values("first-spike", "valid-range", "")))
                .hasSize(599)
                .allMatch(x -> x < 22);
        assertThat(Arrays.stream(values("signed", "wrap", ""))).hasSize(600).allMatch(x -> Math.abs(x) < 400);
    }
}
