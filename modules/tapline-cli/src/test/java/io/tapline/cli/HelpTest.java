package io.tapline.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.rules.parse.StageParser;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class HelpTest {
    static Stream<String> commands() {
        return Stream.concat(
                Stream.of("tapline"),
                Main.commandLine().getSubcommands().keySet().stream().map(name -> "tapline " + name));
    }

    @ParameterizedTest
    @MethodSource("commands")
    void showsExamplesOfItselfThatParse(String command) {
        StringWriter help = new StringWriter();

        int exit = Main.commandLine().setOut(new PrintWriter(help)).execute(argumentsOf(command + " --help"));

        assertThat(exit).isZero();
        List<String> examples = help.toString()
                .lines()
                .dropWhile(line -> !line.startsWith("Example"))
                .skip(1)
                .toList();
        assertThat(examples).isNotEmpty().allSatisfy(example -> {
            assertThat(example).contains(command);
            assertThat(Main.commandLine().parseArgs(argumentsOf(example)).hasSubcommand())
                    .isTrue();
        });
    }

    @Test
    void listsEveryTypeOfStage() {
        assertThat((StageFlags.FILTERS + ", " + StageFlags.OTHER_STAGES).split(", | or "))
                .containsExactlyInAnyOrderElementsOf(StageParser.TYPES);
    }

    /** The words between {@code tapline} and a redirection. */
    private static String[] argumentsOf(String line) {
        return line.replaceAll("^.*?tapline | >.*", "").split(" ");
    }
}
