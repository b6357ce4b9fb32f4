package io.tapline.inspect;

import static io.tapline.inspect.Signals.findings;
import static io.tapline.inspect.Signals.sine;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tapline.inspect.findings.SensorFindings;
import io.tapline.inspect.findings.Tone;
import io.tapline.inspect.findings.ValueFindings;
import io.tapline.recordings.clock.ClockEstimate.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FindingsTest {
    private final Random random = new Random(1);

    private double[] noisy(int count, double rateHz, double noise, DoubleUnaryOperator signal) {
        return Signals.of(count, rateHz, t -> signal.applyAsDouble(t) + noise * random.nextGaussian());
    }

    /** The P, Q, R, S and T waves as bells. */
    private static double heartbeat(double t) {
        double[][] waves = {
            {0.15, 0.2, 0.025}, {-0.12, 0.375, 0.008}, {1.2, 0.4, 0.008}, {-0.25, 0.425, 0.008}, {0.3, 0.62, 0.04}
        };
        double phase = (t + 0.03 * sine(0.23, t)) % 0.8337;
        return Arrays.stream(waves)
                .mapToDouble(w -> w[0] * Math.exp(-Math.pow((phase - w[1]) / w[2], 2) / 2))
                .sum();
    }

    @Test
    void noiseOfAnyColourHasNoSpikesAndNoTones() {
        for (int trial = 0; trial < 120; trial++) {
            double memory = new double[] {0, 0.9, 1}[trial % 3];
            double[] x = noisy(100 + random.nextInt(3000), 250, 1, t -> 0);
            IntStream.range(1, x.length).forEach(n -> x[n] += memory * x[n - 1]);

            ValueFindings values = findings(250, x).values();

            assertThat(values.spikes().count()).as("trial %d", trial).isZero();
            assertThat(values.tones()).as("trial %d", trial).isEmpty();
        }
    }

    @Test
    void whatBelongsToTheSignalIsNoSpike() {
        Map<String, double[]> signals = Map.of(
                "steps", noisy(5000, 100, 0.01, t -> Math.floor(t / 1.7) % 3),
                "short pulses", noisy(5000, 100, 0.01, t -> t % 2 < 0.055 ? 1 : 0),
                "knocks", noisy(5000, 100, 0.01, t -> Math.exp(-(t % 1.913) * 20) * sine(23, t % 1.913)),
                "a charge that decays", noisy(5000, 100, 0.01, t -> Math.exp(-(t % 3) * 30)),
                "a last digit",
                        Arrays.stream(noisy(5000, 100, 0.2, t -> 20))
                                .map(Math::rint)
                                .toArray(),
                "bursts of noise", Signals.of(5000, 100, t -> (t % 10 < 1 ? 1 : 0.01) * random.nextGaussian()),
                "a step at the end", noisy(500, 100, 0.01, t -> t > 4.985 ? 5 : 0));

        signals.forEach((name, x) ->
                assertThat(findings(100, x).values().spikes().count()).as(name).isZero());
    }

    @ParameterizedTest
    @ValueSource(doubles = {100, 125, 250, 360, 1000})
    void heartbeatsAreNoSpikesButSpikesAmongThemAre(double rateHz) {
        double[] x = noisy((int) (40 * rateHz), rateHz, 0.01, FindingsTest::heartbeat);
        ValueFindings clean = findings(rateHz, x).values();
        int[] places =
                IntStream.range(1, 9).map(k -> (int) (k * 5 * 0.8337 * rateHz)).toArray();
        IntStream.of(places).forEach(n -> x[n] += 6);

        assertThat(clean.spikes().count()).isZero();
        assertThat(clean.hum().mainsHz()).isZero();
        assertThat(findings(rateHz, x).values().spikes().at().stream().toArray())
                .containsExactly(places);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void findsEachSpikeOfAnySignAndSize(int width) {
        double[] x = noisy(6000, 10, 0.02, t -> 5 + sine(0.01, t));
        for (int at = 50; at < x.length; at += 100) {
            double height = (random.nextBoolean() ? 1 : -1) * (0.5 + 5 * random.nextDouble());
            IntStream.range(at, at + width).forEach(n -> x[n] += height);
        }

        assertThat(findings(10, x).values().spikes().count()).isEqualTo(60 * width);
    }

    @Test
    void measuresTonesAndTakesOnlyMainsForHum() {
        double[] x = noisy(
                20_000,
                2000,
                0.05,
                t -> 1000 + 2 * sine(37.3, t) + 0.5 * sine(59.96, t) + 0.1 * sine(179.88, t) + sine(600, t));

        ValueFindings values = findings(2000, x).values();

        assertThat(values.tones().stream().mapToDouble(Tone::hz).toArray())
                .containsExactly(new double[] {37.3, 600, 59.96, 179.88}, within(0.03));
        assertThat(values.tones().stream().mapToDouble(Tone::amplitude).toArray())
                .containsExactly(new double[] {2, 1, 0.5, 0.1}, within(0.02));
        assertThat(values.hum().mainsHz()).isEqualTo(60);
        assertThat(values.hum().harmonics()).isEqualTo(3);
    }

    @Test
    void whatOnlyLooksLikeHumIsNone() {
        Map<String, DoubleUnaryOperator> signals = Map.of(
                "a motor that slips", t -> sine(48.9, t),
                "a square wave's fifth harmonic", t -> Math.signum(sine(10, t + 1e-4)),
                "a passing tone", t -> t < 4 ? sine(50, t) : 0,
                "a sweep", t -> sine(20 + 1.5 * t, t));

        signals.forEach((name, signal) -> assertThat(findings(1000, noisy(20_000, 1000, 0.02, signal))
                        .values()
                        .hum()
                        .mainsHz())
                .as(name)
                .isZero());
    }

    @Test
    void findsHumThroughLostSamples() {
        double[] x = noisy(10_000, 500, 0.01, t -> 0.2 * sine(50, t));
        int[] kept = IntStream.range(0, x.length)
                .filter(n -> random.nextDouble() > 0.05)
                .toArray();

        SensorFindings found = findings(
                "a",
                IntStream.of(kept).mapToLong(n -> n * 2_000_000L).toArray(),
                IntStream.of(kept).mapToDouble(n -> x[n]).toArray());

        assertThat(found.values().hum().mainsHz()).isEqualTo(50);
        assertThat(found.gaps())
                .isEqualTo(IntStream.range(1, kept.length)
                        .filter(i -> kept[i] > kept[i - 1] + 1)
                        .count());
    }

    @Test
    void aRunOfFillValuesIsExcludedButAPumpAtRestIsNot() {
        ValueFindings dead = findings(1, noisy(600, 1, 0, t -> t % 200 < 10 ? -999 : 20 + random.nextDouble()))
                .values();
        ValueFindings pump = findings(1, noisy(600, 1, 0, t -> t % 200 < 50 ? 0 : 1500 + random.nextDouble()))
                .values();
        ValueFindings humid = findings(1, noisy(600, 1, 0, t -> Math.min(99, Math.rint(80 + 25 * sine(0.01, t)))))
                .values();

        assertThat(dead.excluded()).containsExactly(-999.0);
        assertThat(dead.sentinels().count()).isEqualTo(30);
        assertThat(pump.sentinels().count()
                        + pump.spikes().count()
                        + humid.sentinels().count())
                .isZero();
    }

    @Test
    void anAngleThatCrossesNorthHasNoSpikes() {
        ValueFindings values = findings(
                        1,
                        Arrays.stream(noisy(2000, 1, 2, t -> 364))
                                .map(v -> v % 360)
                                .toArray())
                .values();

        assertThat(values.wrap()).containsExactly("0", "360");
        assertThat(values.spikes().count()).isZero();
    }

    @Test
    void whatLeapsFarByChanceOrBySwitchingIsNoAngle() {
        Map<String, double[]> signals = Map.of(
                "few", new double[] {0.1, 0.5, 2.7, -2.9, -1.5, -0.3},
                "valve", Signals.of(500, 1, t -> t % 100 < 50 ? 0 : 6),
                "phase_a", noisy(500, 1, 0.3, t -> t % 100 < 90 ? 230 : 2),
                "spike", noisy(500, 1, 0.01, t -> t == 200 ? 3 : -2.5));

        signals.forEach((name, x) -> assertThat(
                        findings(name, Signals.stamps(x.length, 1), x).values().wrap())
                .as(name)
                .isEmpty());
    }

    @Test
    void humBesideAStrongerSignalIsFoundUnlessTheSampleIsCalledShort() {
        for (int trial = 0; trial < 200; trial++) {
            double rateHz = 125 + random.nextInt(2000);
            double seconds = 0.3 + trial / 100.0;
            SensorFindings found = findings(
                    rateHz, noisy((int) (seconds * rateHz), rateHz, 0.02, t -> sine(4.4, t) + sine(50, t) / 2));

            assertThat(found.values().hum().mainsHz() == 50 || (found.isShort() && seconds < 1.51))
                    .as("%s s at %s Hz", seconds, rateHz)
                    .isTrue();
        }
    }

    @Test
    void aToneOnAnUnevenClockKeepsItsFrequencyAndNoiseGivesNone() {
        for (int trial = 0; trial < 20; trial++) {
            long[] stamps = random.longs(2000, 200_000_000, 3_000_000_000L).toArray();
            Arrays.parallelPrefix(stamps, Long::sum);
            double hz = 0.005 + 0.004 * trial;
            double[] noise = noisy(stamps.length, 1, 0.1, t -> 0);
            double[] x = IntStream.range(0, stamps.length)
                    .mapToDouble(n -> sine(hz, stamps[n] / 1e9) + noise[n])
                    .toArray();

            assertThat(findings("a", stamps, noise).values().tones()).isEmpty();
            assertThat(findings("a", stamps, x).values().tones())
                    .singleElement()
                    .satisfies(tone -> {
                        assertThat(tone.hz()).isCloseTo(hz, within(hz / 100));
                        assertThat(tone.amplitude()).isCloseTo(1, within(0.15));
                    });
        }
    }

    @Test
    void tellsGapsDisorderAndRepeatsApart() {
        double[] x = noisy(1000, 1, 1, t -> 0);
        List<Integer> sent = new ArrayList<>(IntStream.range(0, 1000).boxed().toList());
        sent.addAll(900, List.copyOf(sent.subList(850, 900)));
        sent.subList(700, 720).clear();
        sent.remove(500);
        Collections.rotate(sent.subList(100, 106), -1);
        Collections.swap(sent, 200, 201);

        SensorFindings found = findings(
                "a",
                sent.stream().mapToLong(n -> n * 1_000_000_000L).toArray(),
                sent.stream().mapToDouble(n -> x[n]).toArray());

        assertThat(found.clock().kind()).isEqualTo(Kind.EVEN);
        assertThat(found.clock().rateHz()).isEqualTo(1);
        assertThat(List.of(found.gaps(), found.disorder(), found.repeats())).containsExactly(2, 2, 50);
        assertThat(found.arrivals().latenessNanos()).isEqualTo(5e9);
    }

    @Test
    void aRebootOrAStrayStampLeavesTheRateAsItIs() {
        long[] stamps = IntStream.range(0, 1000)
                .mapToLong(n -> n % 600 * 100_000_000L + n / 600 * 37_000_000)
                .toArray();
        stamps[300] = 4_000_000_000_000_000_000L;

        SensorFindings found = findings("a", stamps, noisy(1000, 1, 1, t -> 0));

        assertThat(found.clock().kind()).isEqualTo(Kind.EVEN);
        assertThat(found.clock().rateHz()).isEqualTo(10);
        assertThat(found.arrivals().jumps()).isEqualTo(2);
        assertThat(found.arrivals().disorder()).isZero();
    }
}
