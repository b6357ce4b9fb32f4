package io.tapline.inspect.watch;

import io.tapline.inspect.watch.JobVersion.Match;
import io.tapline.report.LiveCharts;
import io.tapline.report.LivePage;
import io.tapline.signal.Origin;
import io.tapline.signal.internal.order.RecordBatch;
import io.tapline.text.Text;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Filters each sensor's history with the file's current and previous rules, and lays the results out as a page.
 *
 * @param isKeyed false if a sensor's readings may come from several partitions, which the job would merge
 */
record WatchView(String title, WatchedFile file, WatchedSensors sensors, boolean isKeyed) {
    private static final long NOTABLE_SILENCE_SECONDS = 5;

    LivePage page(List<String> sourceProblems, RulesInForce inForce) {
        WatchedFile.Versions versions = file.versions();
        List<String> notices = new ArrayList<>(sourceProblems);
        notices.addAll(file.notices(versions));
        notices.addAll(sensors.notices());
        LivePage page = new LivePage(title, notices, file::mask);
        sensors.histories().forEach((sensor, history) -> add(page, sensor, history, versions, inForce));
        return page;
    }

    private void add(
            LivePage page, String sensor, SensorHistory history, WatchedFile.Versions versions, RulesInForce inForce) {
        RecordBatch<Origin> records = isKeyed ? history.copy() : HistoryTrial.inTimeOrder(history.copy());
        Duration silence = history.silence();
        String note = "The newest " + Text.counted(records.samples(), "sample")
                + (silence.toSeconds() >= NOTABLE_SILENCE_SECONDS
                        ? "; none has arrived for " + Text.count(silence.toSeconds()) + " s"
                        : "");
        String running = inForce.compare(sensor, versions.current().rules);
        Match match = versions.current().matchFor(sensor).orElse(null);
        if (match == null) {
            page.add(
                    Text.printable(sensor),
                    note,
                    List.of("No rule in the file matches this sensor, so a job with these rules rejects its samples."),
                    Map.of("In the running job", running),
                    List.of(LiveCharts.of(HistoryTrial.inputAlone(sensor, records))));
            return;
        }
        HistoryTrial trial = new HistoryTrial(sensor, records, silence, match.rule());
        LiveCharts signals = LiveCharts.of(trial.trace);
        LiveCharts responses = match.responses();
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("Matched by", match.text().patterns().toString());
        facts.put("Rule in the file", match.text().describe());
        Match previous = Optional.ofNullable(versions.previous())
                .flatMap(version -> version.matchFor(sensor))
                .orElse(match);
        if (!previous.text().settings().equals(match.text().settings())) {
            facts.put("Previous rule", previous.text().describe());
            signals = signals.beside(LiveCharts.of(new HistoryTrial(sensor, records, silence, previous.rule()).trace));
            responses = responses.beside(previous.responses());
        }
        facts.put("In the running job", running);
        facts.put("Delay", match.delay());
        facts.put("Rejects in these samples", trial.describeRejects());
        page.add(Text.printable(sensor), note, trial.warnings, facts, List.of(signals, responses));
    }
}
