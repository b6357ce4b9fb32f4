package io.tapline.rules.yaml;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.tapline.design.InvalidInputException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class YamlFileTest {
    private static final String SECRET = "hunter2";
    private static final String YAML = """
            source:
              type: kafka
              servers: localhost:9092
              topic: readings
            """;

    @TempDir
    Path folder;

    static Stream<Arguments> mistakes() {
        return Stream.of(
                Arguments.of("topic: readings", "topic:", "line 4, source.topic", "the value is missing"),
                Arguments.of("readings", "{a: b}", "line 4, source.topic", "but found a section"),
                Arguments.of("readings", "${NOPE}", "line 4, source.topic", "NOPE is not set"),
                Arguments.of("readings", "a\n  topic: b", "line 5, source.topic", "also on line 4"),
                Arguments.of("readings", "*", "line 4", "must be in quotes"),
                Arguments.of("readings", "!!java.io.File x", "line 4", "tags are not allowed"),
                Arguments.of("  topic", "\ttopic", "line 4", "not tabs"),
                Arguments.of("type: kafka", "type:\u00a0kafka", "line 3", "no-break space"),
                Arguments.of("readings", "a\n  properties: &loop {a: *loop}", "line 5", "nested too deeply"));
    }

    @ParameterizedTest(name = "{2}: {3}")
    @MethodSource("mistakes")
    void namesThePlaceAndTheRule(String right, String wrong, String place, String rule) {
        assertThatThrownBy(() -> read(YAML.replace(right, wrong)))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageStartingWith(folder.resolve("job.yaml") + ", line ")
                .hasMessageContainingAll(place, rule)
                .hasMessageNotContaining("\n");
    }

    @Test
    void refusesWhatIsNoYamlFile() throws IOException {
        assertThatThrownBy(() -> read(folder)).hasMessageContaining("no such file");
        assertThatThrownBy(() -> read("# nothing\n")).hasMessageContaining("empty");
        assertThatThrownBy(() -> read("[".repeat(100_000))).isInstanceOf(InvalidInputException.class);
        Path latin = Files.writeString(folder.resolve("latin.yaml"), "# 20 °C\n" + YAML, ISO_8859_1);
        assertThatThrownBy(() -> read(latin)).hasMessageContaining("save it as UTF-8");
    }

    @Test
    void readsAFileAsWindowsSavesIt() throws IOException {
        Path file = Files.writeString(folder.resolve("windows.yaml"), YAML.replace("\n", "\r\n"), UTF_16);

        assertThat(read(file)).isEqualTo(Map.of("type", "kafka", "servers", "localhost:9092", "topic", "readings"));
    }

    @Test
    void fillsInTheEnvironment() throws IOException {
        String properties = "  properties: {a: \"${SECRET}$\", b: \"$${SECRET}\", c: \"${file:/p:k}\"}";

        assertThat(read(YAML.replace("readings", "${UNSET:-fallback}") + properties))
                .containsEntry("topic", "fallback")
                .containsEntry("a", SECRET + "$")
                .containsEntry("b", "${SECRET}")
                .containsEntry("c", "${file:/p:k}");
    }

    @ParameterizedTest
    @ValueSource(strings = {"\"" + SECRET, SECRET + ": x", "*" + SECRET, "!" + SECRET, "!" + SECRET + "!x y"})
    void keepsAPasswordOutOfSyntaxErrors(String password) {
        Throwable error = catchThrowable(() -> read(YAML + "  properties:\n    ssl.key.password: " + password + "\n"));

        assertThat(error).isInstanceOf(InvalidInputException.class).hasMessageContaining("line ");
        StringWriter trace = new StringWriter();
        error.printStackTrace(new PrintWriter(trace));
        assertThat(trace.toString()).doesNotContain(SECRET);
    }

    private Map<String, String> read(String text) throws IOException {
        return read(Files.writeString(folder.resolve("job.yaml"), text));
    }

    /** Returns the texts in the section {@code source}, and in its {@code properties}. */
    private static Map<String, String> read(Path path) {
        YamlValue root = new YamlFile(path, Map.of("SECRET", SECRET)).root();
        YamlSection source = root.section().placeOf("source").section();
        Map<String, String> texts = new HashMap<>();
        for (String key : List.of("type", "servers", "topic")) {
            texts.put(key, source.placeOf(key).text());
        }
        source.optional("properties")
                .ifPresent(properties ->
                        properties.section().flattened().forEach((key, value) -> texts.put(key, value.text())));
        return texts;
    }
}
