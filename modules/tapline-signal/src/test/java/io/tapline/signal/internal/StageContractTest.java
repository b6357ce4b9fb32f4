package io.tapline.signal.internal;

import static io.tapline.signal.internal.Bench.MS;
import static io.tapline.signal.internal.Bench.shortWait;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.tapline.design.FirFilter;
import io.tapline.signal.FilterRules;
import io.tapline.signal.Sample;
import io.tapline.signal.Stages;
import io.tapline.signal.StreamOptions;
import io.tapline.signal.internal.TestStages.Leaky;
import io.tapline.signal.internal.TestStages.SumOfTen;
import io.tapline.signal.internal.records.RecordRules;
import io.tapline.signal.internal.rules.Rule;
import io.tapline.signal.internal.rules.StagesHandle;
import io.tapline.signal.internal.steps.NamedOutputs;
import io.tapline.signal.internal.steps.Stateful;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Stages that the product knows nothing of must run, and keep their state through any cut and any restore. */
class StageContractTest {
    private static final Stages START = Stages.at(1000);
    private static final Stages LEAKY = StagesHandle.append(START, new Leaky());

    private final double[] x = new Random(1).doubles(400).toArray();

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void aRecursiveStageRunsBetweenWindowStages(int seed) {
        Stages stages = StagesHandle.append(START.average(3), new Leaky()).average(3);

        assertThat(run(stages, seed).values()).containsExactly(averaged(leaky(averaged(x))), within(1e-12));
    }

    @Test
    void decimationComesAfterTheLastStage() {
        Bench bench = new Bench(LEAKY, shortWait().decimate(4)).sendInBatches(samples(), new Random(1), 3);

        double[] all = leaky(x);
        assertThat(bench.values())
                .containsExactly(
                        IntStream.range(0, 100).mapToDouble(n -> all[4 * n]).toArray(), within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void stagesWorkInOutputsAndGiveResultsWithNamesOfTheirOwn(int seed) {
        Bench bench = run(
                START.output("side", chain -> StagesHandle.append(chain, new Leaky())
                                .average(3))
                        .output("ten", chain -> StagesHandle.append(chain, new SumOfTen())),
                seed);

        Map<String, List<Sample>> outputs = bench.samples.stream().collect(Collectors.groupingBy(Sample::sensor));
        assertThat(outputs).containsOnlyKeys("s/side", "s/ten/sum");
        assertThat(valuesOf(outputs.get("s/side"))).containsExactly(averaged(leaky(x)), within(1e-12));
        double[] sums = IntStream.range(0, 40)
                .mapToDouble(k -> Arrays.stream(x, 10 * k, 10 * k + 10).sum())
                .toArray();
        assertThat(valuesOf(outputs.get("s/ten/sum"))).containsExactly(sums, within(1e-12));
    }

    @Test
    void eachSampleComesOutOnceWhenARestartRemovesOrAddsAStep() {
        Stages with = StagesHandle.append(START.median(5), new Leaky()).median(5);
        Bench bench = new Bench(with, shortWait()).range(0, 50);

        bench.restoreWith(new Rule(START.median(5), shortWait().build())).range(50, 100);
        bench.restoreWith(new Rule(with, shortWait().build())).range(100, 150).finish();

        assertThat(bench.times())
                .containsExactly(IntStream.range(0, 150).asDoubleStream().toArray());
        assertThat(bench.rejects).isEmpty();
    }

    @Test
    void wholeRecordsRefuseAStageThatMakesNewStamps() {
        FilterRules rules = FilterRules.builder()
                .add("*", StagesHandle.append(START, new SumOfTen()))
                .build();

        assertThatThrownBy(() -> new RecordRules(rules, null)).hasMessageContaining("has a SumOfTen stage");
    }

    @Test
    void onlyStateWithSuchAStepIsOfFormat3() {
        assertThat(new Bench(START.resample(100), shortWait()).snapshot()[0]).isEqualTo((byte) 0x82);
        assertThat(new Bench(LEAKY, shortWait()).snapshot()[0]).isEqualTo((byte) 0x83);
    }

    /** The expected values are those of the build that first wrote format 2. */
    @Test
    void windowStagesKeepTheSignatureThatSavepointsHave() throws IOException {
        Stages stages = START.median(5).despike().average(3).rms(3).filter(FirFilter.of(1000, 0.25, 0.5, 0.25));
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();

        List<Stateful> state = new ArrayList<>();
        new Rule(stages, StreamOptions.defaults()).plan().connect(null, NamedOutputs.NONE, state);
        state.get(0).write(new DataOutputStream(bytes));

        assertThat(ByteBuffer.wrap(bytes.toByteArray()).getInt()).isEqualTo(-2063227548);
        assertThat(StagesHandle.listOf(START.envelope(100)).stages().toString())
                .startsWith("[Envelope[fromHz=100.0, hilbert=");
    }

    private Bench run(Stages stages, int seed) {
        return new Bench(stages, shortWait()).sendInBatches(samples(), new Random(seed), seed);
    }

    private List<Sample> samples() {
        return IntStream.range(0, x.length)
                .mapToObj(n -> new Sample("s", n * MS, x[n]))
                .toList();
    }

    private static double[] valuesOf(List<Sample> samples) {
        return samples.stream().mapToDouble(Sample::value).toArray();
    }

    private static double[] leaky(double[] input) {
        return IntStream.range(0, input.length)
                .mapToDouble(n -> IntStream.rangeClosed(0, n)
                        .mapToDouble(k -> input[n - k] * Math.pow(0.5, k))
                        .sum())
                .toArray();
    }

    private static double[] averaged(double[] input) {
        int last = input.length - 1;
        return IntStream.rangeClosed(0, last)
                .mapToDouble(n -> (input[Math.max(0, n - 1)] + input[n] + input[Math.min(last, n + 1)]) / 3)
                .toArray();
    }
}
