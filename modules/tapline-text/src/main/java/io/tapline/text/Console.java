package io.tapline.text;

import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Standard error, shared by messages from any thread and a live status line. */
public final class Console {
    private static final String ERASE_LINE = "\r\u001b[K";
    private static final String WRAP_OFF = "\u001b[?7l";
    private static final String WRAP_ON = "\u001b[?7h";

    private static final Duration BETWEEN_REPEATS = Duration.ofSeconds(30);

    private final PrintWriter err;
    private final Map<String, Instant> quietUntil = new HashMap<>();
    private final boolean terminal;
    private UnaryOperator<String> redaction = UnaryOperator.identity();
    private String status = "";

    /** Java cannot tell whether standard error is a terminal, so the launcher says so in a system property. */
    public Console(PrintWriter err) {
        this(err, Boolean.getBoolean("tapline.terminal"));
    }

    public Console(PrintWriter err, boolean terminal) {
        this.err = err;
        this.terminal = terminal;
    }

    public boolean isTerminal() {
        return terminal;
    }

    /** Passes all later text through {@code redaction}. */
    public synchronized void redactWith(UnaryOperator<String> redaction) {
        this.redaction = redaction;
    }

    public synchronized String redact(String text) {
        return redaction.apply(text);
    }

    public synchronized void say(String line) {
        if (!status.isEmpty()) {
            err.print(ERASE_LINE);
        }
        err.println(redact(line));
        drawStatus();
    }

    public void warn(String line) {
        say("warning: " + line);
    }

    /** Warns, unless a warning with the same opening was shown in the last 30 seconds. */
    public synchronized void warnNowAndThen(String opening, String rest) {
        Instant now = Instant.now();
        if (now.isAfter(quietUntil.getOrDefault(opening, Instant.MIN))) {
            quietUntil.put(opening, now.plus(BETWEEN_REPEATS));
            warn(opening + rest);
        }
    }

    /** Replaces the status line, on a terminal only. An empty one removes it. */
    public synchronized void status(String line) {
        if (terminal) {
            status = line;
            err.print(ERASE_LINE);
            drawStatus();
        }
    }

    private void drawStatus() {
        if (!status.isEmpty()) {
            // A line that wrapped could not be erased.
            err.print(WRAP_OFF + status + WRAP_ON);
        }
        err.flush();
    }
}
