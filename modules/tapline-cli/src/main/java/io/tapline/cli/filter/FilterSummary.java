package io.tapline.cli.filter;

import com.fasterxml.jackson.core.JsonGenerator;
import io.tapline.design.FirFilter;
import io.tapline.design.InvalidInputException;
import io.tapline.formats.text.Json;
import io.tapline.messages.Encoder;
import io.tapline.messages.MessageFormat;
import io.tapline.recordings.Recording;
import io.tapline.recordings.RecordingDescription;
import io.tapline.signal.Reject;
import io.tapline.signal.RejectReason;
import io.tapline.signal.internal.health.SampleCounts;
import io.tapline.signal.internal.output.Result;
import io.tapline.signal.internal.rules.Rule;
import io.tapline.signal.internal.stages.Stage;
import io.tapline.text.Console;
import io.tapline.text.Text;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Collects the counts, warnings and rejects of a run, for the terminal, {@code --rejects} and {@code --summary}. */
public final class FilterSummary {
    private static final int MOST_SENSOR_WARNINGS = 20;

    private final Recording recording;
    private final Console console;
    private final OutputStream rejectList;
    private final Encoder encoder;
    private final List<String> warnings = new ArrayList<>();
    private final Map<RejectReason, Long> rejects = new EnumMap<>(RejectReason.class);
    private final Map<RejectReason, Reject> examples = new EnumMap<>(RejectReason.class);
    private long sensorWarnings;
    private long rowsOut;

    private long sensors;
    private long samplesIn;
    private long samplesOut;
    private long gaps;
    private long fills;
    private long segments;

    /** Rejects are written to {@code rejectList} as JSON lines. */
    public FilterSummary(Recording recording, Console console, OutputStream rejectList) {
        this.recording = recording;
        this.console = console;
        this.rejectList = rejectList;
        encoder = MessageFormat.of(
                        MessageFormat.Kind.JSON, recording.description().timeUnit())
                .newEncoder();
    }

    /** All that the run has warned of. */
    public List<String> warnings() {
        return warnings;
    }

    public void warn(String warning) {
        warnings.add(warning);
        console.warn(warning);
    }

    /** Shows only the first warnings about single sensors, since thousands of sensors may have the same problem. */
    void warnOfSensor(String warning) {
        if (++sensorWarnings <= MOST_SENSOR_WARNINGS) {
            warn(warning);
        }
    }

    void sensorStarted() {
        sensors++;
    }

    void rowWritten() {
        rowsOut++;
    }

    /** Records a reject that never reached a stream, and is therefore not in any stream's count of input samples. */
    void rejectedBeforeStream(Reject reject) {
        samplesIn += reject.sample() == null ? 0 : 1;
        rejected(reject);
    }

    /**
     * Records a reject. The first of each reason is kept as the example, though one that has text to show replaces one
     * that has none.
     */
    void rejected(Reject reject) {
        rejects.merge(reject.reason(), 1L, Long::sum);
        examples.merge(
                reject.reason(), reject, (first, next) -> first.text() == null && next.text() != null ? next : first);
        try {
            rejectList.write(encoder.encode(reject));
            rejectList.write('\n');
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write the rejects: " + e.getMessage(), e);
        }
    }

    /** Adds one stream's totals. */
    void add(SampleCounts counts) {
        samplesIn += counts.samplesIn();
        samplesOut += counts.samplesOut();
        gaps += counts.gaps();
        fills += counts.fills();
        segments += counts.segments();
    }

    /**
     * Fails a run that has no output, or whose samples are so isolated by gaps that the filter would leave them
     * unchanged. Without a rate, a gap is only where the user's own max-fill puts one.
     */
    public void refuseIfUnfiltered(boolean hasRate) {
        boolean alone = hasRate && gaps >= 3 && 3 * segments > 2 * (samplesIn - rejected());
        if (samplesOut > 0 && !alone) {
            return;
        }
        lines(true).forEach(console::say);
        throw new InvalidInputException(Text.printable(recording.name()) + ": "
                + (rejected() >= samplesIn
                        ? "all samples were rejected"
                        : alone
                                ? "most samples lie alone between gaps, where no filter changes them; lower --rate, or"
                                        + " raise --max-fill, with --grid if the clock is uneven"
                                : "no time of the output lies within the recording; give a higher rate"));
    }

    /** The totals in words; {@code listed} says whether the rejects are in a file. */
    public List<String> lines(boolean listed) {
        long rejected = rejected();
        long skippedLines = recording.account().skippedLines();
        List<String> lines = new ArrayList<>();
        if (sensorWarnings > MOST_SENSOR_WARNINGS) {
            lines.add("warning: and " + Text.count(sensorWarnings - MOST_SENSOR_WARNINGS) + " more of these kinds");
        }
        lines.add("done: " + Text.counted(recording.account().rows(), "row") + " in, " + Text.count(rowsOut) + " out; "
                + (sensors > 1 ? Text.counted(sensors, "sensor") + ", " : "")
                + Text.counted(gaps, "gap") + ", " + Text.counted(fills, "fill") + ", "
                + Text.counted(rejected, "reject")
                + (skippedLines > 0 ? "; skipped " + Text.counted(skippedLines, "line") + " with no data" : ""));
        rejects.forEach((reason, count) -> lines.add("  " + Text.count(count) + " " + reason.word() + example(reason)));
        if (rejected > 1 && !listed) {
            lines.add("  --rejects FILE lists them all");
        }
        return lines;
    }

    /** Writes the summary, with the rates of the first rule, and closes {@code out}. */
    public void writeJson(OutputStream out, Map<String, Rule> rules) throws IOException {
        Rule rule = rules.values().iterator().next();
        RecordingDescription description = recording.description();
        Recording.Account account = recording.account();
        try (JsonGenerator json = Json.FACTORY.createGenerator(out).useDefaultPrettyPrinter()) {
            json.writeStartObject();
            json.writeObjectField("rate", rateOrNull(rule.stages().rateHz()));
            json.writeObjectField("outputRate", rateOrNull(commonOutputRateHz(rule)));
            json.writeObjectField(
                    "toleranceSeconds",
                    rule.options().tolerance().map(time -> time.toNanos() / 1e9).orElse(null));
            json.writeObjectField(
                    "length",
                    rule.stages().filters().stream()
                            .map(FirFilter::length)
                            .findFirst()
                            .orElse(null));
            json.writeObjectFieldStart("stages");
            for (Map.Entry<String, Rule> each : rules.entrySet()) {
                writeNames(
                        json,
                        each.getKey(),
                        each.getValue().stages().stages().stream()
                                .map(Stage::describe)
                                .toList());
            }
            json.writeEndObject();
            json.writeStringField("sensor", description.sensor().orElse(null));
            writeNames(json, "time", description.time());
            writeNames(json, "columns", description.signals());
            json.writeObjectFieldStart("leftOut");
            for (Map.Entry<String, String> column : description.leftOut().entrySet()) {
                json.writeStringField(column.getKey(), column.getValue());
            }
            json.writeEndObject();
            json.writeStringField(
                    "clock",
                    description.clock().map(clock -> clock.kind().word()).orElse(null));
            json.writeNumberField("leadingLines", account.leadingLines());
            json.writeNumberField("rowsIn", account.rows());
            json.writeNumberField("rowsOut", rowsOut);
            json.writeNumberField("skippedLines", account.skippedLines());
            json.writeNumberField("sensors", sensors);
            json.writeNumberField("samplesIn", samplesIn);
            json.writeNumberField("samplesOut", samplesOut);
            json.writeNumberField("gaps", gaps);
            json.writeNumberField("fills", fills);
            json.writeNumberField("segments", segments);
            json.writeObjectFieldStart("rejects");
            for (RejectReason reason : RejectReason.values()) {
                json.writeNumberField(reason.word(), rejects.getOrDefault(reason, 0L));
            }
            json.writeEndObject();
            writeNames(json, "warnings", warnings);
            json.writeEndObject();
            json.writeRaw('\n');
        }
    }

    /** It is 0 if the rule's results differ in their rates. */
    private static double commonOutputRateHz(Rule rule) {
        double[] rates = Result.allOf(rule).stream()
                .mapToDouble(Result::rateHz)
                .distinct()
                .toArray();
        return rates.length == 1 ? rates[0] : 0;
    }

    private static @Nullable Double rateOrNull(double rateHz) {
        return rateHz > 0 ? rateHz : null;
    }

    private long rejected() {
        return rejects.values().stream().mapToLong(Long::longValue).sum();
    }

    private String example(RejectReason reason) {
        Reject reject = examples.get(reason);
        if (reject == null || reject.origin() == null) {
            return "";
        }
        return ", as on line " + reject.origin().position() + ": " + reject.detail()
                + (reject.text() == null ? "" : ", in " + Text.quoted(reject.text()));
    }

    private static void writeNames(JsonGenerator json, String field, List<String> names) throws IOException {
        json.writeFieldName(field);
        json.writeArray(names.toArray(String[]::new), 0, names.size());
    }
}
