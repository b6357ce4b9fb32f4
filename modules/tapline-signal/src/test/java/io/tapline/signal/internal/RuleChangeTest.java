package io.tapline.signal.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.signal.Sample;
import io.tapline.signal.internal.rules.Rule;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Restarts that change a sensor's rule from any shape to any other, while samples wait to be sorted and filtered. */
class RuleChangeTest {
    private static final int PART = 120;
    private static final int PARTS = 5;

    static IntStream seeds() {
        return IntStream.range(0, 40);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void eachSampleComesOutOnce(int seed) {
        Bench bench = run(new Random(seed), false);

        assertThat(bench.times())
                .isEqualTo(IntStream.range(0, PARTS * PART)
                        .filter(RuleChangeTest::isSent)
                        .asDoubleStream()
                        .toArray());
    }

    /** Resample and deadband give other numbers of outputs, but no part may be missing or go over old ground. */
    @ParameterizedTest
    @MethodSource("seeds")
    void stampsKeepRisingWhereStagesMakeTheirOwn(int seed) {
        double[] times = run(new Random(seed), true).times();

        assertThat(times[0]).isZero();
        assertThat(times[times.length - 1]).isGreaterThan(PARTS * PART - 12);
        assertThat(IntStream.range(1, times.length).mapToDouble(i -> times[i] - times[i - 1]))
                .allMatch(step -> step > 0 && step <= 12);
    }

    /** There is a hole shortly before each restart, so the samples behind it are still held. */
    private static boolean isSent(int time) {
        return time % PART != PART - 3;
    }

    private static Bench run(Random random, boolean mayChangeStamps) {
        RandomRule first = RandomRule.draw(random, mayChangeStamps);
        Bench bench = new Bench(first.stages(), first.options());
        for (int time = 0; time < PARTS * PART; time++) {
            if (time > 0 && time % PART == 0) {
                RandomRule next = RandomRule.draw(random, mayChangeStamps);
                bench.restoreWith(new Rule(next.stages(), next.options().build()));
            }
            if (isSent(time)) {
                bench.send(time, random.nextGaussian());
            }
        }
        assertThat(bench.finish().rejects).isEqualTo(List.of());
        assertThat(bench.samples).extracting(Sample::value).allMatch(Double::isFinite);
        return bench;
    }
}
