package io.tapline.embedded;

import io.tapline.design.InvalidInputException;
import io.tapline.flink.internal.runtime.LiveFilterOperator;
import io.tapline.pipeline.RootCause;
import io.tapline.text.Console;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogManager;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Puts Tapline's warnings on the console, and keeps Flink's and Kafka's logs off it, in a file if one is asked for. */
public final class ConsoleLogHandler extends Handler implements AutoCloseable {

    /**
     * Matches only known brokers. Bootstrap addresses have negative node ids, and are checked before the job starts.
     */
    private static final Pattern LOST_BROKER =
            Pattern.compile("Connection to node \\d+ \\((?:[^/()]*/)?([^()]*)\\) could not be established");

    /** Says when new rules come into force. The field keeps the logger, and so its level, from being collected. */
    private static final Logger RULE_CHANGES = Logger.getLogger(LiveFilterOperator.class.getName());

    private final Console console;
    private final PrintWriter file;

    private ConsoleLogHandler(Console console, Writer file) {
        this.console = console;
        this.file = new PrintWriter(file, true);
    }

    /** Takes over all logging in this process until closed. */
    public static ConsoleLogHandler open(Console console, @Nullable Path file) {
        ConsoleLogHandler logs = new ConsoleLogHandler(console, file == null ? Writer.nullWriter() : append(file));
        LogManager.getLogManager().reset();
        Logger.getLogger("").setLevel(file == null ? Level.WARNING : Level.INFO);
        RULE_CHANGES.setLevel(Level.INFO);
        Logger.getLogger("").addHandler(logs);
        return logs;
    }

    @Override
    public synchronized void publish(LogRecord record) {
        String logger = String.valueOf(record.getLoggerName());
        String message = String.valueOf(record.getMessage());
        Throwable thrown = record.getThrown();
        StringWriter entry = new StringWriter();
        entry.append(record.getInstant() + " " + record.getLevel() + " " + logger + " " + message + "\n");
        if (thrown != null) {
            thrown.printStackTrace(new PrintWriter(entry));
        }
        file.print(console.redact(entry.toString()));
        file.flush();

        if (logger.startsWith("io.tapline.") && record.getLevel().intValue() >= Level.WARNING.intValue()) {
            console.warn(message);
        } else if (logger.equals(RULE_CHANGES.getName())) {
            console.say(message);
        } else if (record.getLevel().equals(Level.SEVERE) && isReportedNowhereElse(logger)) {
            console.warn(message + (thrown == null ? "" : " " + RootCause.message(thrown)));
        } else if (logger.endsWith(".NetworkClient")) {
            // Kafka's clients retry for ever, so a job without its broker would look merely idle.
            Matcher lost = LOST_BROKER.matcher(message);
            if (lost.find()) {
                console.warnNowAndThen("no connection to the Kafka broker at ", lost.group(1) + "; trying again");
            }
        }
    }

    /**
     * These loggers alone report a lost transaction, a metric reporter that did not start, or a fault that ends the
     * task manager or the process.
     */
    private static boolean isReportedNowhereElse(String logger) {
        return logger.endsWith(".KafkaCommitter")
                || logger.contains("ReporterSetup")
                || logger.endsWith(".MiniCluster")
                || logger.endsWith(".FatalExitExceptionHandler")
                || logger.endsWith(".ProcessTerminatingFaultHandler");
    }

    @Override
    public void flush() {
        file.flush();
    }

    @Override
    public void close() {
        Logger.getLogger("").removeHandler(this);
        file.close();
    }

    private static Writer append(Path file) {
        try {
            return Files.newBufferedWriter(file, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        } catch (IOException e) {
            throw new InvalidInputException("cannot write the log to " + file + "; check its folder", e);
        }
    }
}
