package io.tapline.cli.filter;

import io.tapline.recordings.Recording;
import io.tapline.recordings.Row;
import io.tapline.recordings.clock.ClockCheck;
import io.tapline.recordings.clock.ClockEstimate;
import io.tapline.recordings.rows.QuaternionCheck;
import io.tapline.recordings.rows.ValueCheck;
import io.tapline.report.HtmlReport;
import io.tapline.report.SignalTrace;
import io.tapline.signal.Origin;
import io.tapline.signal.Reject;
import io.tapline.signal.RejectReason;
import io.tapline.signal.Sample;
import io.tapline.signal.StreamOptions;
import io.tapline.signal.internal.RowStream;
import io.tapline.signal.internal.output.Result;
import io.tapline.signal.internal.rules.Rule;
import io.tapline.text.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Filters one sensor's rows, and checks its clock and values for anything that would make the result wrong. */
final class SensorRun {
    /**
     * Each stream buffers thousands of rows, so a wide recording is flushed after this many samples to bound memory.
     */
    private static final int MOST_BATCHED_SAMPLES = 200_000;

    private final String sensorCell;
    private final String name;
    private final Recording recording;
    private final RecordingRules recordingRules;
    private final FilterSummary summary;
    private final int width;
    private final List<ColumnGroup> groups = new ArrayList<>();
    private final List<Integer> unmatched = new ArrayList<>();
    private final OutputColumns outputColumns;
    private final RowSink sink;
    private long batched;

    SensorRun(
            String sensor,
            Recording recording,
            RecordingRules recordingRules,
            OutputColumns outputColumns,
            RowSink sink,
            FilterSummary summary,
            @Nullable List<SignalTrace> traces) {
        sensorCell = sensor;
        name = sensor.isEmpty() ? recordingRules.unnamedSensor() : sensor;
        this.recording = recording;
        this.recordingRules = recordingRules;
        this.summary = summary;
        width = recording.description().signals().size();
        this.outputColumns = outputColumns;
        this.sink = sink;
        List<Map<Integer, Rule>> sharing = new ArrayList<>();
        for (int column = 0; column < width; column++) {
            Rule rule = recordingRules.ruleOf(recording.description().streamName(name, column));
            if (rule == null) {
                unmatched.add(column);
            } else {
                groupFor(rule, sharing).put(column, rule);
            }
        }
        sharing.forEach(rules -> groups.add(new ColumnGroup(rules, traces)));
        summary.sensorStarted();
    }

    boolean isFor(Row row) {
        return row.sensor().equals(sensorCell);
    }

    void add(Row row) {
        for (ColumnGroup group : groups) {
            group.add(row);
        }
        for (int column : unmatched) {
            for (int index = 0; index < row.samples(); index++) {
                summary.rejectedBeforeStream(reject(
                        row,
                        index,
                        column,
                        row.timeNanos(),
                        RejectReason.NO_FILTER,
                        "no rule matches " + Text.quoted(recording.description().streamName(name, column))));
            }
        }
        batched += (long) row.samples() * width;
        if (batched > MOST_BATCHED_SAMPLES) {
            batched = 0;
            groups.forEach(group -> group.stream.flush());
        }
    }

    void finish() {
        groups.forEach(ColumnGroup::finish);
    }

    private static Map<Integer, Rule> groupFor(Rule rule, List<Map<Integer, Rule>> groups) {
        for (Map<Integer, Rule> group : groups) {
            if (RowStream.canShareRows(group.values().iterator().next(), rule)) {
                return group;
            }
        }
        groups.add(new LinkedHashMap<>());
        return groups.get(groups.size() - 1);
    }

    private String titleOf(int column) {
        return (sensorCell.isEmpty() ? "" : sensorCell + "/")
                + recording.description().signals().get(column);
    }

    private void write(RowSink.Output row) {
        try {
            sink.write(row);
            summary.rowWritten();
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write the output: " + e.getMessage(), e);
        }
    }

    private Reject reject(Row row, int index, int column, long timeNanos, RejectReason reason, String detail) {
        Sample sample =
                new Sample(recording.description().streamName(name, column), timeNanos, row.values()[column][index]);
        return new Reject(reason, detail, Origin.line(recording.name(), row.line()), sample, row.text());
    }

    private void refuseIfUneven(@Nullable ClockEstimate uneven) {
        if (uneven != null) {
            throw recordingRules.refusal(
                    Text.printable(recording.name())
                            + (sensorCell.isEmpty() ? "" : ", sensor " + Text.quoted(sensorCell)),
                    uneven);
        }
    }

    /** Where one result goes: its place in the output's rows, and its number in its column's trace, if there is one. */
    private record Target(int place, @Nullable SignalTrace trace, int result) {}

    /**
     * The columns whose rules give outputs at the same times. They are written in the same rows, where all other
     * columns are empty.
     */
    private final class ColumnGroup implements RowStream.Listener<Row> {
        private final List<Rule> rules;
        private final int[] columns;
        private final RowStream<Row> stream;
        private final @Nullable ClockCheck clock;
        private final List<ValueCheck> checks = new ArrayList<>();
        private final QuaternionCheck quaternions;
        private final double[] validValues;
        private final List<SignalTrace> ownTraces = new ArrayList<>();
        private final List<Target> targets = new ArrayList<>();

        ColumnGroup(Map<Integer, Rule> byColumn, @Nullable List<SignalTrace> traces) {
            rules = List.copyOf(byColumn.values());
            columns = byColumn.keySet().stream().mapToInt(Integer::intValue).toArray();
            stream = new RowStream<>(name, rules, this);
            clock = recordingRules.clockCheck(rules.get(0));
            quaternions = new QuaternionCheck(
                    IntStream.of(columns).mapToObj(SensorRun.this::titleOf).toList());
            validValues = new double[columns.length];
            byColumn.forEach((column, rule) -> {
                String title = titleOf(column);
                checks.add(
                        new ValueCheck(title, rule.time().isEven() ? RecordingRules.fillable(rule) : Long.MAX_VALUE));
                // One more signal is traced than the report shows, so that the report can say that it left some out.
                SignalTrace trace = null;
                if (traces != null && traces.size() <= HtmlReport.MOST_TRACES) {
                    trace = ColumnTrace.of(title, rule, recording.description(), sensorCell.isEmpty());
                    ownTraces.add(trace);
                    traces.add(trace);
                }
                List<Result> results = Result.allOf(rule);
                for (int i = 0; i < results.size(); i++) {
                    int place = outputColumns.placeOf(column, results.get(i));
                    sink.expect(outputColumns.names().get(place), results.get(i));
                    targets.add(new Target(place, trace, i));
                }
            });
        }

        void add(Row row) {
            refuseIfUneven(clock == null ? null : clock.add(row));
            stream.add(
                    row,
                    row.timeNanos(),
                    columns.length == width
                            ? row.values()
                            : IntStream.of(columns)
                                    .mapToObj(column -> row.values()[column])
                                    .toArray(double[][]::new));
        }

        void finish() {
            refuseIfUneven(clock == null ? null : clock.finish());
            stream.finish();
            summary.add(stream.counts());
            for (int i = 0; i < columns.length; i++) {
                StreamOptions options = rules.get(i).options();
                checks.get(i)
                        .warnings(options.wrapLow().isEmpty() && !options.counter())
                        .forEach(this::warn);
            }
            quaternions.warning().ifPresent(this::warn);
        }

        @Override
        public void accepted(Row row, int index, long timeNanos) {
            for (int i = 0; i < columns.length; i++) {
                StreamOptions options = rules.get(i).options();
                double raw = row.values()[columns[i]][index];
                // A rejected 99999 would flatten the plot.
                double value = raw >= options.validMin() && raw <= options.validMax() ? raw : Double.NaN;
                checks.get(i).add(value, row.line());
                validValues[i] = value;
                if (i < ownTraces.size()) {
                    ownTraces.get(i).addBefore(timeNanos, value);
                }
            }
            quaternions.add(validValues, row.line());
        }

        @Override
        public void filtered(Row row, int index, long timeNanos, double[] values) {
            emit(index == 0 ? row.stamp() : null, timeNanos, values);
        }

        @Override
        public void filteredAt(long timeNanos, double[] values) {
            emit(null, timeNanos, values);
        }

        private void emit(@Nullable List<String> stamp, long timeNanos, double[] values) {
            double[] all = new double[outputColumns.names().size()];
            Arrays.fill(all, Double.NaN);
            for (int i = 0; i < values.length; i++) {
                Target target = targets.get(i);
                all[target.place] = values[i];
                // Where columns have different rates, an empty cell usually means that the row is another column's, and
                // is no gap.
                if (target.trace != null && (stamp != null || !Double.isNaN(values[i]))) {
                    target.trace.addResult(target.result, timeNanos, values[i]);
                }
            }
            write(new RowSink.Output(sensorCell, stamp, timeNanos, all));
        }

        @Override
        public void rejected(Row row, int index, int column, long timeNanos, RejectReason reason, String detail) {
            for (int each : column < 0 ? columns : new int[] {columns[column]}) {
                summary.rejected(reject(row, index, each, timeNanos, reason, detail));
            }
        }

        @Override
        public void warn(String warning) {
            summary.warnOfSensor(warning);
        }
    }
}
