package io.tapline.inspect.proposal;

import io.tapline.inspect.findings.ClockFindings;
import io.tapline.inspect.findings.SensorFindings;
import io.tapline.recordings.clock.ClockEstimate.Kind;
import io.tapline.report.SignalTrace;
import io.tapline.signal.Origin;
import io.tapline.signal.Reject;
import io.tapline.signal.Sample;
import io.tapline.signal.Stages;
import io.tapline.signal.internal.SensorStream;
import io.tapline.signal.internal.health.SampleCounts;
import io.tapline.signal.internal.order.RecordBatch;
import io.tapline.signal.internal.output.OutputBatch;
import io.tapline.signal.internal.rules.Rule;
import io.tapline.signal.internal.rules.RuleLookup;
import io.tapline.signal.internal.time.TimeRules;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Runs the proposed rules on the sample, as the job would. */
public record RuleTrial(RuleLookup rules) {
    private static final int BATCH_SAMPLES = 1 << 14;

    public SampleCounts run(Iterable<SensorFindings> sensors) {
        SampleCounts counts = new SampleCounts();
        sensors.forEach(sensor -> run(sensor, ruleFor(sensor), counts, outputs -> {}));
        return counts;
    }

    /** How many outputs the grid of the sensor's rule would make, if it has one. This does not run the rule. */
    long gridPoints(SensorFindings sensor) {
        Rule rule = ruleFor(sensor);
        if (rule.layout().grid() == null) {
            return 0;
        }
        RecordBatch<Origin> records = sensor.arrivals().ordered();
        double bridged = IntStream.range(1, records.size())
                .mapToDouble(i -> TimeRules.between(records.time(i - 1), records.time(i)))
                .filter(step -> step > 0 && step <= rule.grid.longestStep())
                .sum();
        return Math.round(bridged / rule.time().period());
    }

    /** The sensors that match an earlier rule than the one that was proposed for them. */
    public static List<SensorFindings> mismatched(List<ProposedRule> proposals) {
        List<Pattern> earlier = new ArrayList<>();
        List<SensorFindings> caught = new ArrayList<>();
        for (ProposedRule proposal : proposals) {
            proposal.sensors().stream()
                    .filter(sensor -> earlier.stream().anyMatch(pattern -> pattern.matcher(sensor.sensor())
                            .matches()))
                    .forEach(caught::add);
            // Patterns with a * were chosen to match no later sensor, so only a ? that stands in a name can.
            proposal.patterns().stream()
                    .filter(name -> name.contains("?"))
                    .forEach(name ->
                            earlier.add(Pattern.compile(Pattern.quote(name).replace("?", "\\E.\\Q"), Pattern.DOTALL)));
        }
        return caught;
    }

    /** Returns the sensor's signal before and after its rule, for a plot. */
    public SignalTrace trace(SensorFindings sensor) {
        Rule rule = ruleFor(sensor);
        // A rule without a rate keeps each stamp, so an even sensor has a spectrum before and after it.
        SignalTrace trace = rule.time().hasRate()
                ? new SignalTrace(
                        sensor.sensor(), rule.stages().rateHz(), rule.time().isEven(), rule.outputRateHz(), true)
                : sensor.provenClock()
                        .filter(clock -> clock.kind() != Kind.UNEVEN)
                        .map(ClockFindings::rateHz)
                        .map(rateHz -> new SignalTrace(sensor.sensor(), rateHz))
                        .orElseGet(() -> SignalTrace.withoutRate(sensor.sensor()));
        RecordBatch<Origin> before = sensor.arrivals().ordered();
        for (int record = 0; record < before.size(); record++) {
            for (int index = 0; index < before.count(record); index++) {
                trace.addBefore(rule.time().stamp(before.time(record), index), before.value(record, index));
            }
        }
        if (rule.layout().grid() != null) {
            Rule gridAlone = new Rule(
                    Stages.at(rule.stages().rateHz()),
                    rule.options(),
                    rule.time().stampUnit());
            forEachOutput(sensor, gridAlone, sample -> trace.addGridded(sample.timeNanos(), sample.value()));
        }
        forEachOutput(sensor, sample -> trace.addAfter(sample.timeNanos(), sample.value()));
        return trace;
    }

    public void forEachOutput(SensorFindings sensor, Consumer<Sample> out) {
        forEachOutput(sensor, ruleFor(sensor), out);
    }

    private static void forEachOutput(SensorFindings sensor, Rule rule, Consumer<Sample> out) {
        run(sensor, rule, new SampleCounts(), outputs -> outputs.forEachSample(out));
    }

    private static void run(SensorFindings sensor, Rule rule, SampleCounts counts, Consumer<OutputBatch> out) {
        SensorStream stream = new SensorStream(sensor.sensor(), rule, counts, new Listener(out));
        RecordBatch<Origin> records = sensor.sampled().records();
        int batch = (int) Math.max(1, (long) BATCH_SAMPLES * records.size() / records.samples());
        for (int from = 0; from < records.size(); from += batch) {
            stream.add(records.slice(from, Math.min(records.size(), from + batch)));
        }
        stream.finish();
    }

    private Rule ruleFor(SensorFindings sensor) {
        return Objects.requireNonNull(rules.ruleFor(sensor.sensor()), "each sensor of the sample has a rule");
    }

    private record Listener(Consumer<OutputBatch> out) implements SensorStream.Listener {
        @Override
        public void filtered(OutputBatch outputs) {
            out.accept(outputs);
        }

        @Override
        public void rejected(Reject reject) {
            // The stream has counted the reject already.
        }

        @Override
        public void warn(String warning) {
            // The findings report the same problems in more detail.
        }
    }
}
