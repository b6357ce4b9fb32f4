package io.tapline.inspect.proposal;

import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.rules.yaml.YamlFile;
import io.tapline.rules.yaml.YamlSection;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class YamlWriterTest {
    private static final List<String> PIECES = List.of(
            "a", "é", "1", "null", "~", " ", ": ", " #", "- ", "\"", "'", "\\", "\n", "\r", "\t", "\0", "\u001b",
            "\u0085", "\u00a0", "\u2028", "\u202e", "\ufeff", "\uffff", "${A}", "$", "{", "}", "[", ",", "*", "&", "!",
            "---");

    private final Random random = new Random(1);

    private String awkwardText() {
        return random.ints(random.nextInt(6), 0, PIECES.size())
                .mapToObj(PIECES::get)
                .collect(Collectors.joining("", "", PIECES.get(random.nextInt(3))));
    }

    private static YamlSection read(YamlWriter yaml) {
        return new YamlFile(Path.of("job.yaml"), Map.of("A", "replaced"))
                .root(yaml.toString())
                .section();
    }

    @Test
    void anyTextIsReadBackAsItWasAndShowsNoControlCharacter() {
        for (int trial = 0; trial < 300; trial++) {
            List<String> texts = Stream.generate(this::awkwardText)
                    .limit(1 + random.nextInt(30))
                    .toList();
            YamlWriter yaml = new YamlWriter()
                    .comment(0, String.join(" ", texts) + "\ninjected: yes")
                    .entry(0, "block", texts)
                    .line(0, "flow: " + YamlWriter.flow(Map.of("texts", texts)));

            YamlSection root = read(yaml);

            assertThat(root.required("block", "").texts()).isEqualTo(texts);
            assertThat(root.required("flow", "").section().required("texts", "").texts())
                    .isEqualTo(texts);
            assertThat(root.optional("injected")).isEmpty();
            assertThat(yaml.toString().replace("\n", "")).doesNotContainPattern("[\\p{C}\\p{Zl}]");
        }
    }

    @Test
    void onlyATemplateIsReplacedFromTheEnvironment() {
        YamlWriter yaml = new YamlWriter().entry(0, "both", List.of("${A}", new YamlWriter.Template("${A}")));

        assertThat(read(yaml).required("both", "").texts()).containsExactly("${A}", "replaced");
    }

    @Test
    void shortListsStayOnOneLineAndLongCommentsAreWrapped() {
        String name = "n".repeat(50);
        YamlWriter yaml = new YamlWriter()
                .comment(1, "word ".repeat(22) + "end")
                .item(1, "sensors", List.of(name + 1, name + 2))
                .entry(2, "wrap", List.of(-180, 180))
                .entry(2, "names", Map.of("first", "Température *"));

        assertThat(yaml.toString().lines())
                .containsExactly(
                        "  #" + " word".repeat(21),
                        "  # word end",
                        "  - sensors:",
                        "      - " + name + 1,
                        "      - " + name + 2,
                        "    wrap: [-180, 180]",
                        "    names:",
                        "      first: \"Température *\"");
    }
}
