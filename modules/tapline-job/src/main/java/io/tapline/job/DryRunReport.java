package io.tapline.job;

import io.tapline.flink.internal.records.RecordPipeline;
import io.tapline.pipeline.Destination;
import io.tapline.pipeline.Job;
import io.tapline.pipeline.Output;
import io.tapline.pipeline.TimeSpan;
import io.tapline.pipeline.file.FilePaths;
import io.tapline.signal.StreamOptions;
import io.tapline.signal.internal.records.RecordRules;
import io.tapline.signal.internal.response.PassBandDelay;
import io.tapline.signal.internal.rules.Rule;
import io.tapline.signal.internal.rules.RuleLookup;
import io.tapline.signal.internal.rules.SensorPatterns;
import io.tapline.signal.internal.rules.StageList;
import io.tapline.signal.internal.stages.AngleRange;
import io.tapline.signal.internal.stages.Stage;
import io.tapline.signal.internal.stages.StageResponse;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.core.fs.Path;

/**
 * Describes what a job would do, for {@code run --dry-run}. It shows no value of a Kafka property or a Flink option,
 * since those may be passwords.
 */
public final class DryRunReport {
    /** A dry run reads no message, so its estimates of state assume messages of this size. */
    private static final long EXAMPLE_MESSAGE_BYTES = 1000;

    private final List<String> lines = new ArrayList<>();

    private DryRunReport() {}

    public static List<String> of(Job job) {
        DryRunReport text = new DryRunReport();
        text.add("source", job.source().describe());
        job.source().notes().forEach(note -> text.add("", note));
        Optional.ofNullable(job.control())
                .ifPresent(control ->
                        text.add("control", control.describe() + "; the rules below apply only while it holds none"));
        job.sinks().forEach(text::add);
        if (!job.kept().equals(TimeSpan.ALL)) {
            text.add("keep", describe(job.kept()));
        }
        Output rejects = job.rejects();
        text.add("rejects", rejects == null ? "counted and logged" : rejects.describe());
        Duration interval = job.flink().get(CheckpointingOptions.CHECKPOINTING_INTERVAL, Job.DEFAULT_INTERVAL);
        Path folder = job.checkpointFolder();
        text.add(
                "checkpoints",
                "every " + Units.format(interval)
                        + (folder == null ? ", not kept after the run" : ", in " + FilePaths.show(folder)));
        RuleLookup rules = new RuleLookup(job.rules(), null);
        RuleWaits waits =
                new RuleWaits(job, rules.shortest(rule -> rule.options().maxLatency()));
        rules.lines().forEach(line -> text.add(line, job, waits));
        return text.lines.stream().map(job.secrets()::hide).toList();
    }

    private void add(Destination sink) {
        add(
                "sink",
                (sink.name().equals(Destination.DEFAULT_NAME) ? "" : sink.name() + ": ")
                        + sink.output().describe() + ", as "
                        + sink.records().name().toLowerCase(Locale.ROOT)
                        + (sink.sensors().isEmpty() ? "" : ", for " + SensorPatterns.of(sink.sensors())));
        sink.output().notes().forEach(note -> add("", note));
    }

    private static String describe(TimeSpan kept) {
        return "results stamped"
                + (kept.fromNanos() == Long.MIN_VALUE ? "" : " from " + Instant.ofEpochSecond(0, kept.fromNanos()))
                + (kept.untilNanos() == Long.MAX_VALUE
                        ? ""
                        : " until just before " + Instant.ofEpochSecond(0, kept.untilNanos()));
    }

    private void add(RuleLookup.Line line, Job job, RuleWaits waits) {
        Rule rule = line.rule();
        lines.add("");
        add("sensors", line.patterns().toString());
        add("  input", input(rule));
        valueOptions(rule).forEach(option -> add("", option));
        addStages(rule, rule.stages(), "  ");
        if (rule.stages().outputs().isEmpty()) {
            add("  delay", delay(rule, rule.stages()));
            addFigures("SENSOR", rule.stages(), "  ");
        }
        rule.stages().wholeChains().forEach((name, whole) -> {
            StageList own = rule.stages().outputs().get(name);
            if (own != null) {
                addOutput(rule, name, own, whole);
            }
        });
        List<String> waited = waits.of(rule);
        for (int i = 0; i < waited.size(); i++) {
            add(i == 0 ? "  wait" : "", waited.get(i));
        }
        String ending = Units.format(rule.idleTimeout()) + " of silence ends a segment";
        if (rule.stages().outputs().isEmpty()) {
            add("  output", output(rule) + "; " + ending);
        } else {
            add("  segments", ending);
        }
        add(
                "  state",
                "up to " + Text.count(rule.stateBytes()) + " bytes per sensor, plus records that wait to be sorted");
        if (job.writesMessages()) {
            MemorySize limit = job.flink().get(RecordPipeline.MAX_WAITING);
            add("  waiting", waiting(rule, limit));
            addWaitingBytes(rule, limit);
        }
    }

    /** Describes a named output. Its delay includes that of the rule's own stages, and its state does not. */
    private void addOutput(Rule rule, String name, StageList own, StageList whole) {
        String sensor = "SENSOR/" + Text.printable(name);
        double rateHz = whole.outputRateHz() / rule.options().decimate();
        add("  output", sensor + ": " + (rateHz > 0 ? Units.hertz(rateHz) : withoutRate(whole)));
        addStages(rule, own, "    ");
        add("    delay", delay(rule, whole));
        addFigures(sensor, own, "    ");
        long bytes = own.stages().stream().mapToLong(rule::stateBytes).sum();
        add("    state", "up to " + Text.count(bytes) + " bytes per sensor");
    }

    private void addFigures(String sensor, StageList chain, String indent) {
        List<String> names = chain.stages().stream()
                .flatMap(stage -> stage.figures().stream())
                .map(figure -> sensor + "/" + Text.printable(figure))
                .toList();
        if (!names.isEmpty()) {
            add(indent + "figures", String.join(", ", names));
            add(
                    "",
                    "a window's result is stamped with its start, and appears when the samples that reach the summary"
                            + " have passed its end, or when the segment ends");
        }
    }

    private static String delay(Rule rule, StageList chain) {
        return ChainDelay.of(chain, rule.centers(chain)).describe()
                + (hasFigures(chain) ? ", apart from the wait for each window's end" : "");
    }

    private static boolean hasFigures(StageList chain) {
        return chain.stages().stream().anyMatch(stage -> !stage.figures().isEmpty());
    }

    private static String withoutRate(StageList chain) {
        if (hasFigures(chain)) {
            return "one result of each figure for each window";
        }
        if (chain.stages().stream().anyMatch(stage -> stage.endsChain() && !stage.keepsLevel())) {
            return "0 or 1, only when that changes";
        }
        return chain.keepsStamps() ? "one for each sample, with its stamp" : "some of the samples, each with its stamp";
    }

    private void addStages(Rule rule, StageList chain, String indent) {
        for (int i = 0; i < chain.stages().size(); i++) {
            Stage stage = chain.stages().get(i);
            double rateHz = chain.rateBefore(i);
            double outputHz = stage.outputRateHz(rateHz);
            add(indent + "stage " + (i + 1), withDelay(stage, rateHz));
            add(
                    "",
                    (outputHz > 0 ? "output at " + Units.hertz(outputHz) + "; " : "") + "state up to "
                            + Text.count(rule.stateBytes(stage)) + " bytes");
        }
    }

    private static String withDelay(Stage stage, double rateHz) {
        String words = stage.describe();
        if (words.contains(", delay ")) {
            return words;
        }
        return words + ", delay "
                + StageResponse.of(stage)
                        .map(response -> PassBandDelay.of(response).describe())
                        .orElseGet(() -> rateHz > 0
                                ? Units.delay(rateHz, stage.delaySamples())
                                : ChainDelay.worstOf(stage, 0).describe());
    }

    private void addWaitingBytes(Rule rule, MemorySize limit) {
        long messages = RecordRules.mostWaitingSamples(rule);
        if (messages == 0) {
            return;
        }
        add(
                "",
                "with the wait for max-disorder, up to " + Text.count(messages) + " messages of one sample: "
                        + Text.count(RecordRules.bytesOf(messages, 0)) + " bytes per sensor, plus their own size");
        long waiting = Math.min(limit.getBytes(), RecordRules.bytesOf(messages, EXAMPLE_MESSAGE_BYTES));
        add(
                "  in all",
                "up to " + Text.count(rule.stateBytes() + waiting)
                        + " bytes per sensor with one field, if a message has " + Text.count(EXAMPLE_MESSAGE_BYTES)
                        + " bytes");
    }

    private static String waiting(Rule rule, MemorySize limit) {
        long samples = RecordRules.waitingSamples(rule);
        String atMost = "; at most " + limit + " per sensor";
        if (samples == 0) {
            return "no message for this rule, while they come in order" + atMost;
        }
        long room = RecordRules.roomForEach(samples, limit.getBytes());
        return "the messages with a field's last " + Text.count(samples) + " samples" + atMost + ", which is "
                + (room > 0 ? "enough for " + Text.count(room) + " bytes a message" : "too little")
                + " if each has one sample";
    }

    private static String input(Rule rule) {
        if (!rule.stages().hasRate()) {
            return "no rate: each reading at its own stamp, and nothing is filled"
                    + rule.options()
                            .maxFillDuration()
                            .map(longest -> "; a step of over " + Units.format(longest) + " ends a segment")
                            .orElse("");
        }
        String rate = Units.hertz(rule.stages().rateHz());
        return rule.options()
                .grid()
                .map(grid -> "any clock, put on a grid of " + rate + " ("
                        + grid.name().toLowerCase(Locale.ROOT) + "); a step of over "
                        + Units.seconds(rule.time().longestFilledStep() / 1e9) + " ends a segment")
                .orElse(rate + "; gaps of up to " + Text.count(rule.time().maxFill()) + " samples are filled");
    }

    /** The options that change or reject values before the stages see them. */
    private static List<String> valueOptions(Rule rule) {
        StreamOptions options = rule.options();
        List<String> lines = new ArrayList<>();
        if (options.validMin() > -Double.MAX_VALUE) {
            lines.add("values below " + Text.rounded(options.validMin(), 9) + " are rejected");
        }
        if (options.validMax() < Double.MAX_VALUE) {
            lines.add("values above " + Text.rounded(options.validMax(), 9) + " are rejected");
        }
        if (options.counter()) {
            lines.add("a counter: a value below the one before is a reset, and the total goes on");
        }
        if (rule.layout().wraps()) {
            lines.add("raw values are angles "
                    + span(new AngleRange(rule.layout().wrapLow(), rule.layout().wrapHigh()))
                    + rule.outputAngle()
                            .map(angle -> "; the output is wrapped " + span(angle))
                            .orElse(""));
        }
        return lines;
    }

    private static String span(AngleRange angle) {
        return "from " + Text.rounded(angle.low(), 9) + " to " + Text.rounded(angle.high(), 9);
    }

    private static String output(Rule rule) {
        if (rule.outputPeriod() == 0 || rule.outputRateHz() == 0) {
            return withoutRate(rule.stages());
        }
        return Units.hertz(rule.outputRateHz())
                + (rule.keepsStamps() ? ", with the input's stamps" : ", on a grid since 1970");
    }

    private void add(String label, String text) {
        lines.add(String.format(Locale.ROOT, "%-12s %s", label, text));
    }
}
