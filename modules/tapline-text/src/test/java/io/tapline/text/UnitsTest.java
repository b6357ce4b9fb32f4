package io.tapline.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tapline.design.InvalidInputException;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnitsTest {
    @ParameterizedTest
    @CsvSource({
        "50, 50",
        "50 hz, 50",
        "1.2kHz, 1200",
        "400rad/s, 63.66197723675813",
        "1/5min, 0.003333333333333333",
        "90/min, 1.5",
        "1e-3, 0.001"
    })
    void readsFrequencies(String text, double hz) {
        assertThat(Units.frequencyHz(text)).isCloseTo(hz, withinPercentage(1e-12));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "NaN", "1e999", "50d", "0x10", "1/0s", "1/5", "5ms"})
    void refusesOtherFrequencies(String text) {
        assertThatThrownBy(() -> Units.frequencyHz(text)).isInstanceOf(InvalidInputException.class);
    }

    @ParameterizedTest
    @CsvSource({"100ms, PT0.1S", "1.5s, PT1.5S", "5min, PT5M", "6h, PT6H", "1d, P1D", "250us, PT0.00025S", "0s, PT0S"})
    void readsAndWritesDurations(String text, Duration duration) {
        assertThat(Units.duration(text)).isEqualTo(duration);
        assertThat(Units.format(duration)).isEqualTo(text);
    }

    @ParameterizedTest
    @ValueSource(strings = {"5", "-1s", "5m", "1e30d"})
    void refusesOtherDurations(String text) {
        assertThatThrownBy(() -> Units.duration(text)).hasMessageContainingAll("duration", text);
    }

    @Test
    void usersTextCannotControlATerminal() {
        assertThat(Text.printable("é\n\u001b[2J\u202e")).isEqualTo("é\\n\\u001b[2J\\u202e");
        assertThat(Text.printable("x".repeat(5000))).hasSize(203).endsWith("...");
    }
}
