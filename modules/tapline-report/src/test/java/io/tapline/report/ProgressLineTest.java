package io.tapline.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.text.Console;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class ProgressLineTest {
    private static final String ERASE_LINE = "\r\u001b[K";

    private static String screen(boolean terminal, Duration delay, long total) {
        StringWriter screen = new StringWriter();
        Console console = new Console(new PrintWriter(screen), terminal);
        try (ProgressLine progress = new ProgressLine(console, "MB", 1_000_000, delay)) {
            progress.show(1_000_000, total);
            progress.show(2_000_000, total);
        }
        return screen.toString();
    }

    @Test
    void drawsOnATerminalAndErasesItself() {
        assertThat(screen(true, Duration.ZERO, 8_000_000))
                .contains("25%", "2/8 MB")
                .doesNotContain("\n")
                .endsWith(ERASE_LINE);
    }

    @Test
    void showsTheCountWhereTheTotalIsNotKnown() {
        assertThat(screen(true, Duration.ZERO, -1)).contains("2/? MB");
    }

    @Test
    void writesNothingToAFileOrBeforeItsDelay() {
        assertThat(screen(false, Duration.ZERO, 8_000_000)).isEmpty();
        assertThat(screen(true, Duration.ofDays(1), 8_000_000)).isEmpty();
    }
}
