package io.tapline.signal.internal;

import static io.tapline.signal.internal.Bench.IDENTITY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapline.design.FilterSpec;
import io.tapline.design.FirFilter;
import io.tapline.signal.FilterRules;
import io.tapline.signal.Stages;
import io.tapline.signal.StreamOptions;
import io.tapline.signal.internal.rules.Rule;
import io.tapline.signal.internal.rules.RuleLookup;
import io.tapline.signal.internal.stages.Convolve;
import java.time.Duration;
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
        RuleLookup lookup =
                new RuleLookup(FilterRules.builder().add(pattern, IDENTITY).build(), null);
        assertThat(lookup.ruleFor(sensor) != null).isEqualTo(matches);
    }

    @Test
    void theFirstMatchWinsAndSlowSensorsGetALongerIdleTimeout() {
        FilterRules rules = FilterRules.builder()
                .add("slow*", FirFilter.of(1.0 / 3600, 1))
                .add("*", IDENTITY)
                .build();
        RuleLookup lookup = new RuleLookup(rules, null);
        assertThat(lookup.ruleFor("slow-1").idleTimeout()).isEqualTo(Duration.ofHours(20));
        assertThat(lookup.ruleFor("other").idleTimeout()).isEqualTo(Duration.ofMinutes(5));
    }

    @Test
    void patternsThatWereGivenTogetherShareOneRule() {
        Stages median = Stages.at(1).median(3);
        StreamOptions options = StreamOptions.defaults();
        FilterRules.Builder rules = FilterRules.builder();
        for (int n = 0; n < 1000; n++) {
            rules.add("id" + n, median, options);
        }
        RuleLookup lookup = new RuleLookup(
                rules.add("x?", median, options).add("*", IDENTITY).build(), null);

        assertThat(lookup.lines().stream().map(line -> line.patterns().toString()))
                .containsExactly("id0, id1, id2, id3, id4, id5, id6, id7 and 993 more", "*");
        assertThat(lookup.ruleFor("id999")).isSameAs(lookup.ruleFor("x1")).isNotSameAs(lookup.ruleFor("id1000"));
    }

    @Test
    void tapsWithNoCenterNeedCausal() {
        assertThatThrownBy(() -> FilterRules.builder().add("*", FirFilter.of(1, 1, 1)))
                .hasMessageContainingAll("even in number", "causal");
        assertThatThrownBy(() -> FilterRules.builder().add("*", FirFilter.of(1, 1, 2, 3)))
                .hasMessageContainingAll("not symmetric", "causal");
    }

    @Test
    void antisymmetricTapsHaveACenterAndKeepTheirSavedForm() {
        Convolve difference = new Convolve(FirFilter.of(1, 0.5, 0, -0.5));
        assertThat(difference.whyNotCentered()).isEmpty();
        assertThat(difference.delaySamples()).isOne();
        assertThat(difference).hasToString("Convolve[name=, taps=3 taps at 1 Hz, canBeCentered=false]");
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
}
