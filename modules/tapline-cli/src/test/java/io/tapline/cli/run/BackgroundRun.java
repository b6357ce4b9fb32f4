package io.tapline.cli.run;

import static org.awaitility.Awaitility.await;

import io.tapline.embedded.ConsoleLogHandler;
import io.tapline.embedded.LocalRun;
import io.tapline.embedded.StopSignals;
import io.tapline.job.JobFile;
import io.tapline.text.Console;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;

/** A job that runs on another thread of this process until it is closed, which stops it as Ctrl-C would. */
final class BackgroundRun implements AutoCloseable {
    private final StringWriter err = new StringWriter();
    private final Console console = new Console(new PrintWriter(err));
    private final ConsoleLogHandler logs = ConsoleLogHandler.open(console, null);
    private final StopSignals stop = new StopSignals();
    private final FutureTask<Object> run;

    BackgroundRun(Path job) throws ReflectiveOperationException {
        run = new FutureTask<>(() -> {
            new LocalRun(JobFile.read(job, Map.of()), console, false, false).run(stop);
            return null;
        });
        new Thread(run).start();
    }

    String err() {
        return err.toString();
    }

    void runUntil(Callable<Boolean> condition) {
        await().atMost(Duration.ofMinutes(2)).until(() -> {
            if (run.isDone()) {
                run.get();
                throw new AssertionError("ended early: " + err);
            }
            return condition.call();
        });
    }

    /** Waits for the run to end by itself, and throws what it threw, wrapped. */
    void awaitEnd() throws Exception {
        run.get(2, TimeUnit.MINUTES);
    }

    void stop() throws Exception {
        stop.request();
        awaitEnd();
    }

    @Override
    public void close() throws Exception {
        try (logs;
                stop) {
            if (!run.isDone()) {
                stop();
            }
        }
    }
}
