package io.tapline.kafka;

import static org.awaitility.Awaitility.await;

import io.tapline.embedded.ConsoleLogHandler;
import io.tapline.embedded.LocalRun;
import io.tapline.embedded.StopSignals;
import io.tapline.text.Console;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;

/** A job on embedded Flink in another thread. Closing it stops the job with a savepoint. */
public final class BackgroundRun implements AutoCloseable {
    private final StringWriter err = new StringWriter();
    private final Console console = new Console(new PrintWriter(err));
    private final ConsoleLogHandler logs = ConsoleLogHandler.open(console, null);
    private final StopSignals stop = new StopSignals();
    private final FutureTask<Object> run;

    public BackgroundRun(TestJob job) throws ReflectiveOperationException {
        LocalRun local = new LocalRun(job.build(), console, false, false);
        run = new FutureTask<>(() -> {
            local.run(stop);
            return null;
        });
        new Thread(run).start();
    }

    /** What the run has printed so far, including Tapline's logged warnings. */
    public String err() {
        return err.toString();
    }

    public void runUntil(Callable<Boolean> condition) {
        await().atMost(Duration.ofMinutes(2)).until(() -> {
            if (run.isDone()) {
                run.get();
                throw new AssertionError("ended early: " + err);
            }
            return condition.call();
        });
    }

    void awaitEnd() throws Exception {
        run.get(2, TimeUnit.MINUTES);
    }

    @Override
    public void close() throws Exception {
        try (logs;
                stop) {
            if (!run.isDone()) {
                stop.request();
                awaitEnd();
            }
        }
    }
}
