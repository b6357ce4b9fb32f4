package io.tapline.cli;

import io.tapline.rules.StageDesigns;
import io.tapline.text.Console;
import io.tapline.text.Text;
import java.time.Duration;

/** Shows in the console's status line how far the design of a long list of rules has come. */
final class DesignProgress {
    private static final Duration DELAY = Duration.ofSeconds(1);

    private DesignProgress() {}

    static StageDesigns on(Console console) {
        long start = System.nanoTime();
        return new StageDesigns((rules, total) -> {
            if (System.nanoTime() - start > DELAY.toNanos()) {
                console.status(
                        rules == total ? "" : "Designing: " + Text.count(rules) + " of " + Text.counted(total, "rule"));
            }
        });
    }
}
