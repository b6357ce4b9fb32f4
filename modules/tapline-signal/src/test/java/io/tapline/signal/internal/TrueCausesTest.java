package io.tapline.signal.internal;

import static io.tapline.signal.internal.Bench.IDENTITY;
import static io.tapline.signal.internal.Bench.shortWait;
import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.signal.Reject;
import io.tapline.signal.RejectReason;
import io.tapline.signal.Stages;
import io.tapline.signal.StreamOptions;
import java.time.Duration;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Rejects and warnings name what is wrong with the sensor, and blame its rate only when that is wrong. */
class TrueCausesTest {
    private static final int SAMPLES = 3000;
    private static final String[] BLAME_OF_THE_RATE = {"sends about", "change rate", "no even clock", "check rate"};

    @Test
    void aReadingThatComesTooSoonIsNotCalledARepeat() {
        Bench bench = new Bench(IDENTITY, shortWait());
        IntStream.range(0, 120).forEach(i -> bench.send(i / 10.0, i));

        assertThat(bench.finish().reasons()).hasSize(96).containsOnly(RejectReason.DUPLICATE);
        assertThat(bench.rejects).allSatisfy(reject -> assertThat(reject.detail())
                .contains("sooner than the rule's rate allows", "a rule without a rate")
                .doesNotContain("already sent"));
        assertThat(bench.warnings).singleElement().asString().contains("sends about", "leave rate out");
    }

    @Test
    void onlyAStampThatIsKnownToBeEqualIsCalledEqual() {
        Bench bench =
                new Bench(IDENTITY, shortWait()).range(0, 20).at(19, 17.2, 20).finish();

        assertThat(bench.rejects)
                .extracting(Reject::detail)
                .containsExactly(
                        "the sensor already sent a sample for this time",
                        "the sensor already sent a sample for this time, or within half a period of it");
    }

    @ParameterizedTest
    @CsvSource({"0.05, 20", "0.3, 20", "0.3, 200", "0.3, 1000", "0.5, 50", "0.5, 1000"})
    void lateDataIsToldOfMaxDisorder(double share, int delay) {
        assertThat(sendLate(shortWait(), share, delay).warnings)
                .singleElement()
                .asString()
                .contains("raise max-disorder")
                .doesNotContain(BLAME_OF_THE_RATE)
                .doesNotContain("devices");
    }

    @Test
    void lateDataOnAGridIsToldOfMaxDisorder() {
        assertThat(sendLate(shortWait().grid(StreamOptions.Grid.HOLD), 0.1, 20).warnings)
                .singleElement()
                .asString()
                .contains("raise max-disorder")
                .doesNotContain(BLAME_OF_THE_RATE);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.1, 0.3, 0.8, -2, 3.3, -40, 40.2, -3_600_000, 3_600_000})
    void twoDevicesUnderOneNameAreNamedAsThat(double clockOffset) {
        assertThat(sendTwoDevices(shortWait(), clockOffset).warnings)
                .singleElement()
                .asString()
                .contains("two devices")
                .doesNotContain(BLAME_OF_THE_RATE);
    }

    @Test
    void twoDevicesThatTakeTurnsEvenlyLookLikeTwiceTheRate() {
        assertThat(sendTwoDevices(shortWait(), 0.5).warnings)
                .singleElement()
                .asString()
                .contains("sends about 2000 Hz", "two devices");
    }

    @ParameterizedTest
    @CsvSource({"0.1, 500", "0.25, 10", "0.4, 500", "1.6, 500", "2, 500", "3, 10"})
    void aWrongRateIsStillBlamedAmongAFewLateSamples(double step, int toleranceMicros) {
        Bench bench = new Bench(IDENTITY, shortWait().tolerance(Duration.ofNanos(1000L * toleranceMicros)));
        IntStream.range(0, SAMPLES).forEach(i -> bench.send(step * (i % 40 == 39 ? i - 30.5 : i), i));

        assertThat(bench.finish().warnings).singleElement().asString().contains("sends about", "change rate");
    }

    @Test
    void aSensorWithoutARateGetsOnlyAdviceThatApplies() {
        Bench late = new Bench(Stages.withoutRate(), StreamOptions.builder());
        Bench pausing = new Bench(Stages.withoutRate(), StreamOptions.builder());
        Bench cut = new Bench(Stages.withoutRate(), StreamOptions.builder().maxFill(Duration.ofSeconds(1)));
        Bench blocks = new Bench(Stages.withoutRate(), StreamOptions.builder());
        for (int i = 0; i < SAMPLES; i++) {
            late.send(i % 10 == 9 ? i - 2.5 : i, i);
            pausing.send(i + i / 5 * 60_000, i);
            cut.send(i + i / 5 * 60_000, i);
            blocks.send(i, i, i);
        }

        assertThat(late.finish().warnings)
                .singleElement()
                .asString()
                .contains("raise max-disorder from 0")
                .doesNotContain("rate", "block", "tolerance");
        assertThat(cut.finish().warnings).singleElement().asString().contains("end a segment", "max-fill from 1s");
        assertThat(pausing.finish().warnings).isEmpty();
        assertThat(blocks.finish().warnings).isEmpty();
    }

    private static Bench sendLate(StreamOptions.Builder options, double share, int delay) {
        Random random = new Random(1);
        int[] arrivals = IntStream.range(0, SAMPLES)
                .map(i -> i + (random.nextDouble() < share ? delay : 0))
                .toArray();
        Bench bench = new Bench(IDENTITY, options);
        IntStream.range(0, SAMPLES)
                .boxed()
                .sorted(Comparator.comparingInt(i -> arrivals[i]))
                .forEach(i -> bench.send(i, i));
        return bench.finish();
    }

    private static Bench sendTwoDevices(StreamOptions.Builder options, double clockOffset) {
        Bench bench = new Bench(IDENTITY, options);
        IntStream.range(0, SAMPLES).forEach(i -> bench.send(i, i).send(i + clockOffset, -i));
        return bench.finish();
    }
}
