package io.tapline.inspect.watch;

import io.tapline.formats.ReadingReceiver;
import io.tapline.signal.Reading;
import io.tapline.signal.Reject;
import io.tapline.signal.internal.rules.SensorPatterns;
import io.tapline.text.Text;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Keeps the history of the first few sensors that match, and notes what else the source holds. */
final class WatchedSensors implements ReadingReceiver {
    static final int MOST_SENSORS = 6;
    private static final int MOST_NAMES = 8;

    private final SensorPatterns patterns;
    private final Duration span;
    private final Map<String, SensorHistory> histories = new TreeMap<>();
    private final Set<String> leftOut = new TreeSet<>();
    private final Set<String> unmatched = new TreeSet<>();
    private long rejects;
    private @Nullable Reject latestReject;

    WatchedSensors(List<String> patterns, Duration span) {
        this.patterns = SensorPatterns.of(patterns);
        this.span = span;
    }

    @Override
    public synchronized void reading(Reading reading) {
        String sensor = reading.sensor();
        if (!histories.containsKey(sensor)) {
            boolean matches = patterns.match(sensor);
            if (!matches || histories.size() == MOST_SENSORS) {
                Set<String> names = matches ? leftOut : unmatched;
                if (names.size() < MOST_NAMES) {
                    names.add(Text.quoted(sensor));
                }
                return;
            }
        }
        histories.computeIfAbsent(sensor, name -> new SensorHistory(span)).add(reading);
    }

    @Override
    public synchronized void reject(Reject reject) {
        if (reject.sample() == null || patterns.match(reject.sample().sensor())) {
            rejects++;
            latestReject = reject;
        }
    }

    synchronized Map<String, SensorHistory> histories() {
        return new TreeMap<>(histories);
    }

    synchronized List<String> notices() {
        List<String> notices = new ArrayList<>();
        if (histories.isEmpty()) {
            notices.add(
                    unmatched.isEmpty()
                            ? "No reading has arrived yet. A longer --history reads further back."
                            : "No sensor matches " + patterns + " so far. Among those seen are "
                                    + String.join(", ", unmatched) + ".");
        }
        if (!leftOut.isEmpty()) {
            notices.add("Only " + MOST_SENSORS + " sensors are shown. More match, such as " + String.join(", ", leftOut)
                    + "; choose with --sensor.");
        }
        if (latestReject != null) {
            notices.add("The source has had " + Text.counted(rejects, "reject") + " before any rule. The latest is "
                    + latestReject.reason().word() + ": " + Text.printable(latestReject.detail()));
        }
        return notices;
    }
}
