package io.tapline.rules.parse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapline.design.internal.ParameterException;
import io.tapline.signal.StreamOptions;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OptionParserTest {
    @Test
    void wordsBecomeOptions() {
        StreamOptions options = OptionParser.parse(Map.of(
                        "valid-range", List.of("-5", ".inf"),
                        "tolerance", List.of("20ms"),
                        "edges", List.of("Zero"),
                        "decimate", List.of("4")))
                .build();
        assertThat(options.validMin()).isEqualTo(-5);
        assertThat(options.validMax()).isEqualTo(Double.MAX_VALUE);
        assertThat(options.tolerance()).contains(Duration.ofMillis(20));
        assertThat(options.edges()).isEqualTo(StreamOptions.Edges.ZERO);
        assertThat(options.decimate()).isEqualTo(4);
    }

    @ParameterizedTest
    @CsvSource({
        "decimate, 0, from 1", "max-fill, 2.5, whole number", "align, middle, neither centered nor causal",
        "valid-range, 3, two numbers", "max-latency, soon, soon", "idle-timeout, 0s, 1 ms"
    })
    void aBadValueNamesItsWordAndTheRule(String word, String value, String rule) {
        assertThatThrownBy(() -> OptionParser.parse(Map.of(word, List.of(value))))
                .isInstanceOfSatisfying(
                        ParameterException.class, e -> assertThat(e.word()).isEqualTo(word))
                .hasMessageStartingWith(word)
                .hasMessageContaining(rule);
    }
}
