package io.tapline.signal.internal;

import static io.tapline.signal.internal.Bench.IDENTITY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapline.design.FilterSpec;
import io.tapline.design.FirFilter;
import io.tapline.design.internal.WordException;
import io.tapline.signal.FilterRules;
import io.tapline.signal.Stages;
import io.tapline.signal.StreamOptions;
import io.tapline.signal.internal.rules.Rule;
import io.tapline.signal.internal.rules.RuleBook;
import io.tapline.signal.internal.rules.StreamWords;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RulesTest {
    @ParameterizedTest
    @CsvSource({
        "ecg-*, ecg-1, true", "ecg-*, ecg-, true", "ecg-*, my-ecg-1, false", "*/x, a/b/x, true", "a?c, a😀c, true",
        "a?c, ac, false", "a.c, abc, false", "*a*b, xaxbxb, true", "*a*b, xaxbx, false", "[a], [a], true"
    })
    void aPatternMatchesWholeNames(String pattern, String sensor, boolean matches) {
        RuleBook book =
                new RuleBook(FilterRules.builder().add(pattern, IDENTITY).build(), null);
        assertThat(book.ruleFor(sensor) != null).isEqualTo(matches);
    }

    @Test
    void theFirstMatchWinsAndSlowSensorsGetALongerIdleTimeout() {
        FilterRules rules = FilterRules.builder()
                .add("slow*", FirFilter.of(1.0 / 3600, 1))
                .add("*", IDENTITY)
                .build();
        RuleBook book = new RuleBook(rules, null);
        assertThat(book.ruleFor("slow-1").idleTimeout()).isEqualTo(Duration.ofHours(20));
        assertThat(book.ruleFor("other").idleTimeout()).isEqualTo(Duration.ofMinutes(5));
    }

    @Test
    void patternsThatWereGivenTogetherShareOneRule() {
        Stages median = Stages.at(1).median(3);
        StreamOptions options = StreamOptions.defaults();
        FilterRules.Builder rules = FilterRules.builder();
        for (int n = 0; n < 1000; n++) {
            rules.add("id" + n, median, options);
        }
        RuleBook book =
                new RuleBook(rules.add("x?", median, options).add("*", IDENTITY).build(), null);

        assertThat(book.lines().stream().map(line -> line.patterns().toString()))
                .containsExactly("id0, id1, id2, id3, id4, id5, id6, id7 and 993 more", "*");
        assertThat(book.ruleFor("id999")).isSameAs(book.ruleFor("x1")).isNotSameAs(book.ruleFor("id1000"));
    }

    @Test
    void tapsWithNoCenterNeedCausal() {
        assertThatThrownBy(() -> FilterRules.builder().add("*", FirFilter.of(1, 1, 1)))
                .hasMessageContainingAll("even in number", "causal");
        assertThatThrownBy(() -> FilterRules.builder().add("*", FirFilter.of(1, 1, 2, 3)))
                .hasMessageContainingAll("not symmetric", "causal");
    }

    @Test
    void decimationWarnsOnlyIfAliasesGetThrough() {
        FirFilter filter = FilterSpec.lowPass(1000).passTo(80).stopFrom(100).design();
        assertThat(new Rule(filter, StreamOptions.builder().decimate(5).build()).warnings())
                .isEmpty();
        assertThat(new Rule(filter, StreamOptions.builder().decimate(8).build()).warnings())
                .singleElement()
                .asString()
                .contains("decimate 8", "62.5 Hz");
    }

    @Test
    void wordsBecomeOptions() {
        StreamOptions options = StreamWords.parse(Map.of(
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
        assertThatThrownBy(() -> StreamWords.parse(Map.of(word, List.of(value))))
                .isInstanceOfSatisfying(
                        WordException.class, e -> assertThat(e.word()).isEqualTo(word))
                .hasMessageStartingWith(word)
                .hasMessageContaining(rule);
    }
}
