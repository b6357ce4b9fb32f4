package io.tapline.rules;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.tapline.design.InvalidInputException;
import io.tapline.rules.yaml.YamlFile;
import io.tapline.rules.yaml.YamlValue;
import io.tapline.signal.FilterRules;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RuleMessagesTest {
    private static final RuleMessages MESSAGES = new RuleMessages(TimeUnit.MILLISECONDS, false);

    @TempDir
    Path folder;

    private static FilterRules read(String message, StageDesigns designs) {
        return MESSAGES.read("it", message.getBytes(UTF_8), designs);
    }

    private static List<YamlValue> rules(String list) {
        return RuleMessages.filters("it", ("filters: " + list).getBytes(UTF_8)).items();
    }

    @Test
    void aMessageMeansWhatTheFileMeans() throws IOException {
        Files.writeString(folder.resolve("taps.txt"), "0.1\n0.30000000000000004\n0.1\n");
        Files.writeString(folder.resolve("sos.txt"), "0.5 0.5 0 1 -0.25 0\n1 0 0 1 0.5 0\n");
        YamlValue filters = new YamlFile(folder.resolve("job.yaml"), Map.of("RATE", "1/2s")).root("""
                - {sensors: ["$${HOME}", "007", "null", "k\u00fc\\"hl\\U0001F600"], rate: "${RATE}", type: taps, taps: taps.txt}
                - {rate: 100, stages: [], outputs: {taps: [{type: sections, sos: [sos.txt]}], b: [{type: summary, every: 1s, bands: {sos: [1, 5]}}]}}
                """);

        FilterRules fromMessage = MESSAGES.read("it", RuleMessages.write(filters), new StageDesigns());

        assertThat(fromMessage.stagedEntries())
                .hasSize(5)
                .usingRecursiveComparison()
                .isEqualTo(FiltersSection.read(filters, TimeUnit.MILLISECONDS).stagedEntries());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {filters: [{type: taps, rate: 1, taps: job.yaml}]}                     | filters[1].taps: a message cannot name a file
            {filters: [{rate: 1, outputs: {a: [{type: sections, sos: [x.txt]}]}}]} | a message cannot name a file
            {filters: [{sensors: "${HOME:-a}", stages: []}]}                       | cannot name an environment variable
            {filters: [{stages: []}], sink: {type: print}}                         | sink
            {filters: [&a {stages: []}, *a]}                                       | cannot use an alias
            {filters: "\\UFFFFFFFF"}                                              | not valid YAML
            {filters: []}                                                          | the list is empty
            {filters: [{stages: []}, {type: lowpass, rate: 1, pass: 2, stop: 3}]}  | filters[2]
            [1, 2                                                                  | not valid YAML
            ``                                                                     | empty
            """)
    void namesWhatIsWrongWithAMessage(String message, String cause) {
        assertThatThrownBy(() -> read(message, new StageDesigns()))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageStartingWith("it")
                .hasMessageContaining(cause);
    }

    @Test
    void refusesAHugeSet() {
        String longFilter = "{rate: 10000, type: lowpass, pass: 10, stop: 12}, ";

        assertThatThrownBy(() -> read("filters: [" + "{stages: []}, ".repeat(10_001) + "]", new StageDesigns()))
                .hasMessageContaining("at most 10,000 rules");
        assertThatThrownBy(() -> read("filters: [" + longFilter.repeat(300) + "]", new StageDesigns()))
                .hasMessageContaining("over 4,000,000 taps");
        assertThatThrownBy(() -> read("filters: [{taps: [" + "0,".repeat(4_000_000) + "0]}]", new StageDesigns()))
                .hasMessageContaining("over 500,000 keys and values");
    }

    @Test
    void refusesForWholeMessagesWhatChangesTheStamps() {
        byte[] message = "filters: [{rate: 10, type: resample, to: 5}]".getBytes(UTF_8);

        assertThatThrownBy(() -> new RuleMessages(TimeUnit.MILLISECONDS, true).read("it", message, new StageDesigns()))
                .hasMessageContaining("keeps its stamp");
    }

    @Test
    void designsOnlyWhatHasChanged() {
        AtomicInteger designed = new AtomicInteger();
        StageDesigns designs = new StageDesigns((rules, total) -> designed.accumulateAndGet(rules, Math::max));
        String set =
                "filters: [{sensors: a, rate: 100, type: lowpass, pass: 5, stop: 10}, {rate: 100, type: lowpass, pass: %d, stop: 20}]";

        FilterRules before = read(set.formatted(10), designs);
        assertThatThrownBy(() -> read("filters: [{type: nonsense}]", designs))
                .isInstanceOf(InvalidInputException.class);
        FilterRules after = read(set.formatted(15), designs);

        assertThat(after.entries().get(0).filter())
                .isSameAs(before.entries().get(0).filter());
        assertThat(after.entries().get(1).filter().gainAt(15)).isCloseTo(1, within(0.01));
        assertThat(designed).hasValue(2);
    }

    @Test
    void tellsWhichRulesChange() {
        List<YamlValue> before = rules("[{sensors: a, rate: 1, stages: []}, {sensors: b, stages: []}, {stages: []}]");

        assertThat(
                        RuleDifferences.between(
                                before,
                                rules(
                                        "[{stages: [], rate: '1', sensors: [a]}, {sensors: b, stages: []}, {sensors: '*', stages: []}]")))
                .isEmpty();
        assertThat(RuleDifferences.between(
                        before, rules("[{sensors: c, stages: []}, {stages: []}, {sensors: a, rate: 2, stages: []}]")))
                .map(String::strip)
                .containsExactly(
                        "added    c",
                        "stages: []",
                        "changed  a",
                        "rate: 1 -> 2",
                        "removed  b",
                        "the order of the rules changes");
    }
}
