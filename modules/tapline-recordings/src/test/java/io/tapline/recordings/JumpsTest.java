package io.tapline.recordings;

import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.recordings.rows.CounterCheck;
import io.tapline.recordings.rows.SignCheck;
import io.tapline.recordings.rows.ValueCheck;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Jumps that come from a signal's encoding, and those that belong to the signal. */
class JumpsTest {
    private static final int SAMPLES = 1000;

    @Test
    void aMeterIsACounterWithOrWithoutRestarts() {
        assertThat(counter(i -> 5000 + i / 3).isCounter()).isTrue();
        assertThat(counter(i -> 5000 + i / 3).resets()).isZero();
        CounterCheck restarting = counter(i -> i < 300 ? 5000 + 2 * i : i < 500 ? i - 300 : i - 500);
        assertThat(restarting.isCounter()).isTrue();
        assertThat(restarting.resets()).isEqualTo(2);
        assertThat(counter(i -> i % 100 * (1 + i / 100 % 3)).isCounter()).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"8,-128,128", "12,-2048,2048", "16,-32768,32768", "24,-8388608,8388608", "32,-2147483648,2147483648"})
    void aSignedNumberThatIsReadAsUnsignedGetsTheSignedRange(int bits, long low, long high) {
        for (double amplitude : new double[] {20, 0.9 * high}) {
            assertThat(wrap(i -> Math.round(amplitude * Math.sin(i / 9.0)) & ((1L << bits) - 1)))
                    .contains(low + "," + high);
        }
    }

    @Test
    void anOverflowGetsTheRangeThatHoldsTheSignal() {
        assertThat(wrap(i -> (short) (30_000 + 5000 * Math.sin(i / 9.0)))).contains("0,65536");
        assertThat(wrap(i -> (short) (-30_000 + 5000 * Math.sin(i / 9.0)))).contains("-65536,0");
        assertThat(wrap(i -> (char) (i * 377))).contains("0,65536");
        assertThat(wrap(i -> (char) (int) (50 * Math.sin(i / 9.0)) / 10.0)).contains("-3276.8,3276.8");
    }

    @Test
    void testSignalsAndFailedReadingsAreNeither() {
        Random random = new Random(1);
        List<IntToDoubleFunction> signals = List.of(
                i -> 7,
                i -> i < 500 ? 0 : 255,
                i -> i < 500 ? 4095 : 0,
                i -> i / 50 % 2 * 65_535,
                i -> 10 + i / 50 % 2 * 235 + random.nextInt(3),
                i -> i % 100,
                i -> i % 256,
                i -> i * 0.0137 % 1,
                i -> i < 500 ? i : 0,
                i -> i == 500 ? 0 : 5000 + i,
                i -> i == 500 ? 65_535 : 200 + i % 3,
                i -> random.nextInt(256),
                i -> Math.round(127.5 + 127.5 * Math.sin(i / 9.0)));
        for (IntToDoubleFunction signal : signals) {
            assertThat(counter(signal).isCounter())
                    .as("signal %d", signals.indexOf(signal))
                    .isFalse();
            assertThat(wrap(signal)).as("signal %d", signals.indexOf(signal)).isEmpty();
        }
    }

    @Test
    void aDaysRainIsACounterButGetsNoWarning() {
        IntToDoubleFunction rain = i -> i % 400 / 20 * (1 + i / 400);
        ValueCheck daily = new ValueCheck("rain", 0);
        ValueCheck meter = new ValueCheck("water", 0);
        for (int i = 0; i < SAMPLES; i++) {
            daily.add(rain.applyAsDouble(i), i + 1);
            meter.add(rain.applyAsDouble(i) + (i < 400 ? 5000 : 0), i + 1);
        }

        assertThat(counter(rain).isCounter()).isTrue();
        assertThat(daily.warnings(true)).isEmpty();
        assertThat(meter.warnings(true)).singleElement().asString().contains("line 401", "--counter");
    }

    private static CounterCheck counter(IntToDoubleFunction signal) {
        CounterCheck check = new CounterCheck();
        IntStream.range(0, SAMPLES).forEach(i -> check.add(signal.applyAsDouble(i), i + 1));
        return check;
    }

    private static Optional<String> wrap(IntToDoubleFunction signal) {
        SignCheck check = new SignCheck();
        IntStream.range(0, SAMPLES).forEach(i -> check.add(signal.applyAsDouble(i), i + 1));
        return check.wrap();
    }
}
