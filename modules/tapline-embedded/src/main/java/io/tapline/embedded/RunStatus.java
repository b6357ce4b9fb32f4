package io.tapline.embedded;

import io.tapline.text.Console;
import io.tapline.text.Text;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Shows a run on the console: the status line, failures, and the final summary. */
final class RunStatus implements AutoCloseable {
    private static final Duration REFRESH = Duration.ofMillis(500);

    private final Console console;
    private final boolean live;
    private final CheckpointFailureLog checkpointFailures;
    private final MetricTotals metrics = new MetricTotals();
    private final long start = System.nanoTime();
    private long shownAt = start;
    private long shownIn;
    private int failures;

    /** {@code live} is off for a job that prints, whose records would run into the status line. */
    RunStatus(Console console, boolean live) {
        this.live = live;
        this.console = console;
        checkpointFailures = new CheckpointFailureLog(console);
    }

    Console console() {
        return console;
    }

    MetricTotals metrics() {
        return metrics;
    }

    void show(long checkpoint) {
        long now = System.nanoTime();
        if (!live || now - shownAt < REFRESH.toNanos()) {
            return;
        }
        long in = metrics.of("samplesIn");
        long perSecond = Math.round(Math.max(0, in - shownIn) * 1e9 / (now - shownAt));
        shownAt = now;
        shownIn = in;
        console.status(Text.count(in) + " in (" + Text.count(perSecond) + "/s), "
                + Text.count(metrics.of("samplesOut")) + " out, "
                + Text.count(metrics.of("rejects")) + " rejected, "
                + Text.count(metrics.of("bufferedSamples")) + " waiting, "
                + Text.counted(metrics.of("liveSensors"), "sensor") + ", "
                + (checkpoint == 0 ? "no checkpoint yet" : "checkpoint " + checkpoint));
    }

    void failed(String cause) {
        console.warn("the job failed (failure " + ++failures + " of this run): " + checkpointFailures.explain(cause));
    }

    /** The message for a job that Flink has given up. */
    String finalFailure(String cause) {
        return (failures > 1 ? "the job keeps failing: " : "the job failed: ") + checkpointFailures.explain(cause);
    }

    void summarize(String outcome) {
        Map<String, Long> rejects = metrics.rejectsByReason();
        String reasons = rejects.entrySet().stream()
                .map(reason -> Text.count(reason.getValue()) + " " + reason.getKey())
                .collect(Collectors.joining(", ", " (", ")"));
        console.status("");
        console.say(String.format(
                Locale.ROOT,
                "%s after %.1f s%s: %s in, %s out, %s rejected%s, %s filled, %s.",
                outcome,
                (System.nanoTime() - start) / 1e9,
                failures == 0 ? "" : " and " + Text.counted(failures, "restart") + "; since the last one",
                Text.counted(metrics.of("samplesIn"), "sample"),
                Text.count(metrics.of("samplesOut")),
                Text.count(metrics.of("rejects")),
                rejects.isEmpty() ? "" : reasons,
                Text.count(metrics.of("fills")),
                Text.counted(metrics.of("segments"), "segment")));
    }

    @Override
    public void close() {
        checkpointFailures.close();
    }
}
