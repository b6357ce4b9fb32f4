package io.tapline.cli.filter;

import io.tapline.design.InvalidInputException;
import io.tapline.recordings.Recording;
import io.tapline.recordings.Row;
import io.tapline.report.SignalTrace;
import io.tapline.signal.Origin;
import io.tapline.text.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Filters a recording one sensor after another. The first is filtered as it is read, while the others wait in a
 * temporary file.
 */
public final class FilterRun {
    private static final int MOST_SENSORS = 100_000;

    private final Recording recording;
    private final RecordingRules recordingRules;
    private final OutputColumns columns;
    private final RowSink sink;
    private final FilterSummary summary;
    private final @Nullable List<SignalTrace> traces;
    private @Nullable SensorRun first;

    /** Unless {@code traces} is null, the first signals are added to it for the report's plots. */
    public FilterRun(
            Recording recording,
            RecordingRules recordingRules,
            OutputColumns columns,
            RowSink sink,
            FilterSummary summary,
            @Nullable List<SignalTrace> traces) {
        this.recording = recording;
        this.recordingRules = recordingRules;
        this.columns = columns;
        this.sink = sink;
        this.summary = summary;
        this.traces = traces;
    }

    /** Reads the recording to its end. {@code scratch} is an empty file. */
    public void filterAll(Path scratch) throws IOException {
        try (RowSpool spool = new RowSpool(scratch)) {
            boolean more = true;
            while (more) {
                more = recording.next(row -> add(row, spool), summary::rejectedBeforeStream);
            }
            if (first != null) {
                first.finish();
            }
            for (String name : spool.sensors()) {
                SensorRun sensor = start(name);
                spool.replay(name, sensor::add);
                sensor.finish();
            }
        }
        recording.account().warnings().forEach(summary::warn);
        sink.finish(summary::warn);
    }

    private void add(Row row, RowSpool spool) {
        if (first == null) {
            first = start(row.sensor());
        }
        if (first.isFor(row)) {
            first.add(row);
            return;
        }
        try {
            spool.add(row);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write a temporary file: " + e.getMessage(), e);
        }
        if (spool.sensors().size() >= MOST_SENSORS) {
            throw new InvalidInputException(Origin.line(Text.printable(recording.name()), row.line())
                    + ": beyond the limit of " + Text.count(MOST_SENSORS) + " sensors; check --sensor");
        }
    }

    private SensorRun start(String sensor) {
        return new SensorRun(sensor, recording, recordingRules, columns, sink, summary, traces);
    }
}
