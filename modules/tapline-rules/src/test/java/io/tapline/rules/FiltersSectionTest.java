package io.tapline.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapline.design.FirFilter;
import io.tapline.design.InvalidInputException;
import io.tapline.rules.yaml.YamlFile;
import io.tapline.signal.FilterRules;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class FiltersSectionTest {
    private static final String FILTERS = """
            filters:
              - sensors: "ecg-*"
                type: lowpass
                rate: 1000
                pass: 100
                stop: 200
            """;

    @TempDir
    Path folder;

    private YamlFile file;

    static Stream<Arguments> mistakes() {
        return Stream.of(
                Arguments.of("stop: 200", "stop: 600", "line 6, filters[1].stop", "Nyquist"),
                Arguments.of("stop: 200", "stop: 100.001", "filters[1]", "262,145"),
                Arguments.of("rate: 1000", "rate: fast", "line 4, filters[1].rate", "fast"),
                Arguments.of("    rate: 1000\n", "", "line 2, filters[1]", "rate is missing"),
                Arguments.of("200", "200\n    outputs: []", "line 7, filters[1].outputs", "each output's name"),
                Arguments.of("200", "200\n    outputs: {a/b: []}", "line 7, filters[1].outputs.a/b", "no slash"),
                Arguments.of(
                        "200",
                        "200\n    outputs:\n      a:\n      - {type: silent, after: 1s}\n      - {type: rms, window: 3}",
                        "line 10, filters[1].outputs.a[2].type",
                        "comes last"),
                Arguments.of(
                        "200", "200\n    outputs: {a: [{type: stuck}]}", "filters[1].outputs.a[1]", "after is missing"),
                Arguments.of(
                        "200",
                        "200\n    outputs: {"
                                + IntStream.range(0, 33)
                                        .mapToObj(i -> "o" + i + ": []")
                                        .collect(Collectors.joining(", "))
                                + "}",
                        "filters[1].outputs.o32",
                        "at most 32"),
                Arguments.of(
                        "200",
                        "200\n    outputs: {a: [{type: summary, every: 1s, bands: {b: [1, 600]}}]}",
                        "outputs.a[1].bands",
                        "Nyquist"),
                Arguments.of(
                        "200",
                        "200\n    outputs: {a: [{type: summary, every: 1s, bands: {b: 7}}]}",
                        "outputs.a[1].bands.b",
                        "two frequencies"),
                Arguments.of(
                        "200",
                        "200\n    outputs: {a: [{type: summary, every: 1s, take: [median]}]}",
                        "outputs.a[1].take",
                        "peak-to-peak"),
                Arguments.of("200", "200\n    max_fill: 1", "line 7", "did you mean 'max-fill'?"),
                Arguments.of("200", "200\n    max-fill: -1", "line 7, filters[1].max-fill", "from 0"),
                Arguments.of("200", "200\n    filters: [{type: taps}]", "line 3, filters[1].type", "inside"));
    }

    @ParameterizedTest(name = "{2}: {3}")
    @MethodSource("mistakes")
    void namesThePlaceAndTheRule(String right, String wrong, String place, String rule) {
        assertThatThrownBy(() -> read(FILTERS.replace(right, wrong)))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageStartingWith(folder.resolve("job.yaml") + ", line ")
                .hasMessageContainingAll(place, rule)
                .hasMessageNotContaining("\n");
    }

    @Test
    void joinsARulesFiltersAndDesignsEachOnce() throws IOException {
        Files.writeString(folder.resolve("pair.txt"), "1\n2\n1\n");
        List<FilterRules.Entry> rules = read("""
                filters:
                  - sensors: [a, b]
                    rate: 10
                    filters: [{type: taps, taps: pair.txt}, {type: taps, taps: [1, 0, 1]}]
                  - &low {sensors: c, type: lowpass, rate: 10, pass: 1, stop: 2}
                  - {<<: *low, sensors: d, decimate: 2}
                """);

        assertThat(rules).extracting(FilterRules.Entry::sensors).containsExactly("a", "b", "c", "d");
        assertThat(rules.get(1).filter()).isEqualTo(FirFilter.of(10, 1, 2, 2, 2, 1));
        assertThat(rules.get(3).filter()).isSameAs(rules.get(2).filter());
        assertThat(rules.get(3).options().decimate()).isEqualTo(2);
        assertThat(rules.get(0).options().timeUnit()).isEqualTo(TimeUnit.MILLISECONDS);
    }

    @Test
    void designsAMinimumPhaseFilter() {
        assertThat(read(FILTERS + "    phase: minimum").get(0).filter().isMinimumPhase())
                .isTrue();
    }

    @Test
    void warnsOfARuleThatNeverApplies() {
        read("filters: [{type: taps, rate: 1, taps: [1]}, {sensors: a, type: taps, rate: 1, taps: [1]}]");

        assertThat(file.warnings()).singleElement().asString().contains("filters[2].sensors", "never applies");
    }

    private List<FilterRules.Entry> read(String text) {
        file = new YamlFile(folder.resolve("job.yaml"), Map.of());
        return FiltersSection.read(file.root(text).section().placeOf("filters"), TimeUnit.MILLISECONDS)
                .entries();
    }
}
