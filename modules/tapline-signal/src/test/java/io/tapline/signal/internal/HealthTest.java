package io.tapline.signal.internal;

import static io.tapline.signal.internal.Bench.IDENTITY;
import static io.tapline.signal.internal.Bench.shortWait;
import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.signal.StreamOptions;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;

class HealthTest {
    private static List<String> warnings(
            StreamOptions.Builder options, IntToDoubleFunction time, IntToDoubleFunction value) {
        Bench bench = new Bench(IDENTITY, options);
        for (int i = 0; i < 5000; i++) {
            bench.send(time.applyAsDouble(i), value.applyAsDouble(i));
        }
        return bench.finish().warnings;
    }

    @Test
    void smallTroublesPassInSilence() {
        assertThat(warnings(shortWait(), i -> i * 1.015, i -> i % 200 == 199 ? Double.NaN : 0))
                .isEmpty();
        assertThat(warnings(shortWait().tolerance(Duration.ofMillis(50)), i -> i / 40 * 40, i -> 0))
                .isEmpty();
    }

    @Test
    void aWrongRateIsNamedOnceWithTheObservedOne() {
        assertThat(warnings(shortWait(), i -> i * 1.25, i -> 0))
                .containsExactly("sensor 's' sends about 800 Hz, but its filter is for 1000 Hz; change rate");
        assertThat(warnings(shortWait(), i -> i * 4, i -> 0))
                .singleElement()
                .asString()
                .contains("about 250 Hz");
    }

    @Test
    void aClockWithNoPeriodIsToldOfGridAndAGridOfMaxFill() {
        for (double meanStep : new double[] {0.3, 1, 5, 100}) {
            Random random = new Random(1);
            double[] clock = {0};
            assertThat(warnings(shortWait(), i -> clock[0] += meanStep * random.nextExponential(), i -> i))
                    .singleElement()
                    .asString()
                    .contains("no even clock", "grid", "leave rate out");
        }
        assertThat(warnings(shortWait(), i -> i / 10 * 10, i -> i))
                .singleElement()
                .asString()
                .contains("tolerance");
        assertThat(warnings(shortWait().grid(StreamOptions.Grid.HOLD), i -> i * 3 + i % 2, i -> 0))
                .isEmpty();
        assertThat(warnings(shortWait().grid(StreamOptions.Grid.HOLD), i -> i + i / 5 * 60, i -> 0))
                .singleElement()
                .asString()
                .contains("raise max-fill from 11ms");
    }

    @Test
    void stampsInTheWrongUnitAreNamedAsThat() {
        assertThat(warnings(shortWait(), i -> i / 1000.0, i -> 0))
                .singleElement()
                .asString()
                .contains("time-unit");
        assertThat(warnings(shortWait(), i -> i * 1000.0, i -> 0))
                .singleElement()
                .asString()
                .contains("time-unit");
    }

    @Test
    void manyRejectsOrFillsNameTheirOption() {
        assertThat(warnings(shortWait(), i -> i, i -> i % 50 == 0 ? Double.NaN : 0))
                .singleElement()
                .asString()
                .contains("sensor 's'", "2.0%", "valid-range");
        assertThat(warnings(shortWait(), i -> i - i / 50, i -> 0))
                .singleElement()
                .asString()
                .contains("rejected", "tolerance");
        assertThat(warnings(shortWait(), i -> i + i / 50, i -> 0))
                .singleElement()
                .asString()
                .contains("filled", "max-fill");
    }

    @Test
    void aRestoreDoesNotRepeatTheWarning() {
        Bench bench = new Bench(IDENTITY, shortWait());
        for (int i = 0; i < 1200; i++) {
            bench.send(i * 1.25, 0).restoreWith(bench.stream.rule());
        }
        assertThat(bench.warnings).hasSize(1);
    }
}
