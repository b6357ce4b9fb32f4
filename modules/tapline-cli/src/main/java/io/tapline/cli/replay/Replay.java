package io.tapline.cli.replay;

import io.tapline.embedded.StopSignals;
import io.tapline.formats.ReadingFile;
import io.tapline.formats.ReadingReceiver;
import io.tapline.kafka.KafkaTopic;
import io.tapline.messages.MessageFormat;
import io.tapline.recordings.Recording;
import io.tapline.recordings.RecordingReadings;
import io.tapline.signal.Reading;
import io.tapline.signal.Reject;
import io.tapline.signal.SampleBlock;
import io.tapline.text.Console;
import io.tapline.text.Text;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.Queue;
import java.util.Set;

/** Sends a recording to a topic. */
public final class Replay implements ReadingReceiver {
    private static final int REJECTS_SHOWN = 10;
    private static final int SENSORS_SHOWN = 5;
    private static final Duration REFRESH = Duration.ofMillis(500);

    private final Console console;
    private final KafkaTopic topic;
    private final MessageFormat format;
    private final double speed;
    private final Queue<Reading> row = new ArrayDeque<>();
    private final Set<String> announced = new HashSet<>();
    private long samples;
    private long unreadable;

    /** A {@code speed} of 1 is the recording's own pace, and infinity is no waiting. */
    public Replay(Console console, KafkaTopic topic, MessageFormat format, double speed) {
        this.console = console;
        this.topic = topic;
        this.format = format;
        this.speed = speed;
    }

    /** {@code sensor} names a recording that has no sensor column. */
    public void send(Recording recording, String sensor, StopSignals stop) throws IOException, InterruptedException {
        recording.description().notes().forEach(console::say);
        ReadingFile file = new RecordingReadings(recording, sensor);
        ReplaySchedule schedule =
                new ReplaySchedule(speed, recording.description().rateHz().orElse(0));
        try (TopicWriter writer = new TopicWriter(topic, format)) {
            long start = System.nanoTime();
            long shownAt = start;
            while (!stop.isRequested() && file.next(this)) {
                long now = System.nanoTime();
                if (now - shownAt > REFRESH.toNanos()) {
                    shownAt = now;
                    console.status(Text.count(samples) + " samples sent");
                }
                Reading first = row.peek();
                if (first != null
                        && stop.await(
                                schedule.due(first.sensor(), first.timeNanos()).minusNanos(now - start))) {
                    break;
                }
                for (Reading reading = row.poll(); reading != null; reading = row.poll()) {
                    announce(reading.sensor());
                    writer.send(reading);
                    samples += reading instanceof SampleBlock block ? block.values().length : 1;
                }
            }
            writer.flush();
        }
        console.status("");
        recording.account().warnings().forEach(console::warn);
        console.say((stop.isRequested() ? "Stopped after " : "Sent ") + Text.count(samples) + " samples to " + topic
                + (unreadable == 0 ? "." : "; unreadable lines left out: " + Text.count(unreadable) + "."));
    }

    /**
     * Prints the first sensors' names. A job's rules must match them, and they may be composed from file and column
     * names.
     */
    private void announce(String sensor) {
        if (announced.size() < SENSORS_SHOWN && announced.add(sensor)) {
            console.say("Sending sensor '" + Text.printable(sensor) + "'.");
        }
    }

    @Override
    public void reading(Reading reading) {
        row.add(reading);
    }

    @Override
    public void reject(Reject reject) {
        if (++unreadable <= REJECTS_SHOWN) {
            console.warn(Text.printable(String.valueOf(reject.origin())) + ": " + Text.printable(reject.detail()));
        }
    }
}
