package io.tapline.cli;

import io.tapline.design.InvalidInputException;
import io.tapline.embedded.ConsoleLogHandler;
import io.tapline.embedded.StopSignals;
import io.tapline.text.Console;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What the commands with Flink or Kafka in them share: quiet logs, a console, and a clean stop on Ctrl-C. */
final class ServerSession {
    interface Work {
        void run(Console console, StopSignals stop) throws Exception;
    }

    /** Work that needs no clean stop, so that Ctrl-C may simply end the process. */
    interface PlainWork {
        void run(Console console) throws Exception;
    }

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(names = "--log", paramLabel = "FILE", description = "Append Flink's and Kafka's logs to this file.")
    private @Nullable Path log;

    int run(Work work) throws Exception {
        return runQuietly(console -> {
            try (StopSignals stop = new StopSignals()) {
                work.run(console, stop);
            }
        });
    }

    int runQuietly(PlainWork work) throws Exception {
        Console console = new Console(command.commandLine().getErr());
        ConsoleLogHandler logs = ConsoleLogHandler.open(console, log);
        try (logs) {
            work.run(console);
            return ExitCode.OK;
        } catch (Exception e) {
            throw withoutSecrets(e, console);
        } finally {
            console.status("");
        }
    }

    private static Exception withoutSecrets(Exception failure, Console console) {
        StringWriter trace = new StringWriter();
        failure.printStackTrace(new PrintWriter(trace));
        if (console.redact(trace.toString()).equals(trace.toString())) {
            return failure;
        }
        String message = console.redact(String.valueOf(failure.getMessage()));
        return failure instanceof InvalidInputException ? new InvalidInputException(message) : new IOException(message);
    }
}
