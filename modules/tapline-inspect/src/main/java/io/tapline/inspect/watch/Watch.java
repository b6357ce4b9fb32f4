package io.tapline.inspect.watch;

import io.tapline.design.InvalidInputException;
import io.tapline.kafka.KafkaInput;
import io.tapline.report.LivePage;
import io.tapline.rules.StageDesigns;
import io.tapline.text.Text;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Follows a job's source, its file and its control topic, and serves a page of what the file's rules do. */
public final class Watch implements AutoCloseable {
    private final WatchedFile file;
    private final TopicTail tail;
    private final WatchView view;

    /** A thread each for the source, the file and the control topic, since any of them can block for seconds. */
    private final ScheduledExecutorService threads = Executors.newScheduledThreadPool(3);

    private final Map<Runnable, String> failures = new ConcurrentHashMap<>();
    private volatile RulesInForce inForce = RulesInForce.UNREAD;
    private Runnable stopServer = () -> {};

    /** Reads the job file, and contacts no server yet. */
    public Watch(Path path, Map<String, String> environment, List<String> patterns, Duration history) {
        file = new WatchedFile(path, environment);
        if (!(file.versions().current().job.source() instanceof KafkaInput source)) {
            throw new InvalidInputException(Text.printable(path.toString()) + " has no Kafka source to watch;"
                    + " for a recording, use 'tapline filter --rules JOB.yaml --report FILE.html'");
        }
        WatchedSensors sensors = new WatchedSensors(patterns, history);
        tail = new TopicTail(source, history, sensors);
        view = new WatchView(Text.printable(String.valueOf(path.getFileName())), file, sensors, source.isKeyed());
    }

    /** Hides the job file's secrets in a text. */
    public String mask(String text) {
        return file.mask(text);
    }

    /** Starts to read, and returns the page's address. Port 0 takes a free one. */
    public URI start(int port) throws IOException {
        PageServer server = new PageServer(port, this::page);
        stopServer = server::close;
        StageDesigns designs = new StageDesigns();
        repeat(1000, tail);
        repeat(200, file::poll);
        repeat(1000, () -> inForce = RulesInForce.read(file.versions().current().job, designs));
        return server.address();
    }

    @Override
    public void close() {
        stopServer.run();
        threads.shutdownNow();
    }

    private LivePage page() {
        return view.page(
                Stream.concat(failures.values().stream(), tail.problem().stream())
                        .toList(),
                inForce);
    }

    /** An executor silently stops repeating a task that throws, so each failure goes on the page instead. */
    @SuppressWarnings("FutureReturnValueIgnored")
    private void repeat(long pauseMillis, Runnable task) {
        Runnable guarded = () -> {
            try {
                task.run();
                failures.remove(task);
            } catch (RuntimeException | Error e) {
                failures.put(task, "This page may be out of date, because of " + Text.printable(e.toString()));
            }
        };
        threads.scheduleWithFixedDelay(guarded, 0, pauseMillis, TimeUnit.MILLISECONDS);
    }
}
