package io.tapline.inspect.watch;

import io.tapline.report.SignalTrace;
import io.tapline.signal.Origin;
import io.tapline.signal.Reject;
import io.tapline.signal.RejectReason;
import io.tapline.signal.Sample;
import io.tapline.signal.Stages;
import io.tapline.signal.StreamOptions;
import io.tapline.signal.internal.SensorStream;
import io.tapline.signal.internal.health.SampleCounts;
import io.tapline.signal.internal.order.RecordBatch;
import io.tapline.signal.internal.output.OutputBatch;
import io.tapline.signal.internal.output.Result;
import io.tapline.signal.internal.rules.Rule;
import io.tapline.text.Text;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One run of a rule over a sensor's history, with the job's own code. */
final class HistoryTrial {
    private static final int BATCH_SAMPLES = 1 << 14;

    final SignalTrace trace;
    final List<String> warnings = new ArrayList<>();
    private final Map<RejectReason, Long> rejects = new EnumMap<>(RejectReason.class);
    private final Set<Long> strayTimes = new HashSet<>();
    private String latestReject = "";

    HistoryTrial(String sensor, RecordBatch<Origin> history, Duration silence, Rule rule) {
        boolean hasGrid = rule.layout().grid() != null;
        trace = SignalTrace.forRule(
                sensor, rule, rule.stages().rateHz(), rule.stages().hasRate() && !hasGrid);
        List<Sample> outputs = new ArrayList<>();
        run(sensor, history, silence, rule, new Listener(outputs::add, this::count, warnings::add));
        addInput(inTimeOrder(history), rule);
        if (hasGrid) {
            Rule gridAlone = new Rule(Stages.at(rule.stages().rateHz()), rule.options());
            Consumer<Sample> gridded = sample -> trace.addGridded(sample.timeNanos(), sample.value());
            run(sensor, history, Duration.ZERO, gridAlone, new Listener(gridded, reject -> {}, warning -> {}));
        }
        List<String> results =
                Result.allOf(rule).stream().map(each -> each.nameFor(sensor)).toList();
        outputs.forEach(
                sample -> trace.addResult(results.indexOf(sample.sensor()), sample.timeNanos(), sample.value()));
    }

    /** The input of a sensor that has no rule. Its rate is unknown, so a block is drawn at one time. */
    static SignalTrace inputAlone(String sensor, RecordBatch<Origin> history) {
        SignalTrace trace = SignalTrace.withoutRate(sensor);
        RecordBatch<Origin> records = inTimeOrder(history);
        for (int record = 0; record < records.size(); record++) {
            for (int index = 0; index < records.count(record); index++) {
                trace.addBefore(records.time(record), records.value(record, index));
            }
        }
        return trace;
    }

    static RecordBatch<Origin> inTimeOrder(RecordBatch<Origin> records) {
        if (IntStream.range(1, records.size()).allMatch(i -> records.time(i - 1) <= records.time(i))) {
            return records;
        }
        RecordBatch<Origin> ordered = new RecordBatch<>();
        IntStream.range(0, records.size())
                .boxed()
                .sorted(Comparator.comparingLong(records::time))
                .forEach(record -> ordered.add(records, record));
        return ordered;
    }

    String describeRejects() {
        if (rejects.isEmpty()) {
            return "None";
        }
        return rejects.entrySet().stream()
                        .map(count -> Text.count(count.getValue()) + " "
                                + count.getKey().word())
                        .collect(Collectors.joining(", "))
                + "; the latest: " + Text.printable(latestReject);
    }

    private void count(Reject reject) {
        rejects.merge(reject.reason(), 1L, Long::sum);
        latestReject = reject.detail();
        if (reject.reason() == RejectReason.STRAY_TIME && reject.sample() != null) {
            strayTimes.add(reject.sample().timeNanos());
        }
    }

    private void addInput(RecordBatch<Origin> records, Rule rule) {
        for (int record = 0; record < records.size(); record++) {
            int count = records.count(record);
            int stamped = rule.options().blockTime() == StreamOptions.BlockTime.LAST ? count - 1 : 0;
            for (int index = 0; index < count; index++) {
                double value = records.value(record, index);
                long time = rule.time().stamp(records.time(record), index - stamped);
                // A rejected 99999 would flatten the plot, and a rejected timestamp would stretch it over years.
                boolean isValid = value >= rule.options().validMin()
                        && value <= rule.options().validMax();
                if (!strayTimes.contains(time)) {
                    trace.addBefore(time, isValid ? value : Double.NaN);
                }
            }
        }
    }

    private static void run(
            String sensor, RecordBatch<Origin> records, Duration silence, Rule rule, Listener listener) {
        SensorStream stream = new SensorStream(sensor, rule, new SampleCounts(), listener);
        int batch = (int) Math.max(1, (long) BATCH_SAMPLES * records.size() / Math.max(1, records.samples()));
        for (int from = 0; from < records.size(); from += batch) {
            stream.add(records.slice(from, Math.min(records.size(), from + batch)));
        }
        if (silence.compareTo(rule.timeouts().get(0)) >= 0) {
            stream.listened(silence);
        }
        // A new segment waits for max-disorder, which may be longer than the whole history.
        listener.isFinishing = true;
        stream.finish();
    }

    private static final class Listener implements SensorStream.Listener {
        private final Consumer<Sample> outputs;
        private final Consumer<Reject> rejects;
        private final Consumer<String> warnings;
        private boolean isFinishing;

        Listener(Consumer<Sample> outputs, Consumer<Reject> rejects, Consumer<String> warnings) {
            this.outputs = outputs;
            this.rejects = rejects;
            this.warnings = warnings;
        }

        /** The signal does not really end, so the job would never write the outputs that depend on that end. */
        @Override
        public void filtered(OutputBatch batch) {
            batch.forEachSample(sample -> {
                if (!(isFinishing && sample.edge())) {
                    outputs.accept(sample);
                }
            });
        }

        @Override
        public void rejected(Reject reject) {
            rejects.accept(reject);
        }

        @Override
        public void warn(String warning) {
            warnings.accept(warning);
        }
    }
}
