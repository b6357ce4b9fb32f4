package io.tapline.signal.internal.records;

import io.tapline.design.InvalidInputException;
import io.tapline.signal.FilterRules;
import io.tapline.signal.internal.rules.Rule;
import io.tapline.signal.internal.rules.RuleLookup;
import io.tapline.signal.internal.stages.StepStage;
import io.tapline.signal.internal.time.TimeRules;
import io.tapline.text.Text;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Rules that give each input sample one output, as records that come back whole need. Each thread needs its own. */
public final class RecordRules {
    /** The default for the most that one sensor's waiting records may take. */
    public static final long MOST_BYTES = 64L << 20;

    /** The Flink option that sets another limit. */
    public static final String LIMIT_OPTION = "tapline.max-waiting";

    private static final long LEAST_BYTES = 1024;

    private final RuleLookup ruleLookup;
    private final long mostBytes;

    public RecordRules(FilterRules rules, @Nullable TimeUnit stampUnit) {
        this(rules, stampUnit, MOST_BYTES);
    }

    /** Throws {@link InvalidInputException} for a rule that changes the stamps. */
    public RecordRules(FilterRules rules, @Nullable TimeUnit stampUnit, long mostBytes) {
        this.ruleLookup = new RuleLookup(rules, stampUnit);
        for (RuleLookup.Line line : ruleLookup.lines()) {
            String change = changeOfStamps(line.rule());
            if (change != null) {
                throw new InvalidInputException("records come back whole only if each sample keeps its stamp, but the"
                        + " rule for " + Text.quoted(line.patterns().toString()) + " " + change);
            }
        }
        this.mostBytes = checkLimit(mostBytes);
    }

    /** Refuses a limit that would make a segment of each few records, as one does whose unit was left out. */
    public static long checkLimit(long bytes) {
        if (bytes < LEAST_BYTES) {
            throw new InvalidInputException(
                    LIMIT_OPTION + " must be 1kb or more, but is " + bytes + " bytes; give it a unit, as in 64mb");
        }
        return bytes;
    }

    private static @Nullable String changeOfStamps(Rule rule) {
        if (!rule.stages().outputs().isEmpty()) {
            return "has outputs, which are sensors of their own";
        }
        for (StepStage step : rule.steps()) {
            if (!step.keepsStamps()) {
                return "has a " + step.key().type() + " stage, which "
                        + (step.outputRateHz(1) > 0 ? "gives new stamps" : "gives fewer outputs than it gets samples");
            }
        }
        if (!rule.keepsStamps()) {
            return "gives the stamps of its grid; add stamps: input";
        }
        return rule.options().decimate() > 1 ? "drops samples with decimate" : null;
    }

    /** How many samples of a field wait for later ones, while they come in order. */
    public static long waitingSamples(Rule rule) {
        TimeRules time = rule.time();
        double held = time.isEven() || time.maxDisorder() == 0
                ? 0
                : 1 + (time.hasRate() ? time.maxDisorder() / time.period() : 0);
        return (long) Math.ceil(held + rule.samplesAhead());
    }

    /** The same at the worst of times: at a sensor's start and behind a hole, samples also wait for max-disorder. */
    public static long mostWaitingSamples(Rule rule) {
        double held =
                rule.time().isEven() ? rule.time().maxDisorder() / rule.time().period() : 0;
        return waitingSamples(rule) + (long) Math.ceil(held);
    }

    /** What so many waiting records of one number count for, if each has this size. */
    public static long bytesOf(long records, long recordBytes) {
        return records * (recordBytes + RecordEntry.BYTES_PER_RECORD + RecordEntry.BYTES_PER_FIELD + Double.BYTES);
    }

    /** The size that each of so many records of one number may have, for all to stay within a limit. */
    public static long roomForEach(long records, long limit) {
        return limit / records - bytesOf(1, 0);
    }

    public RuleLookup ruleLookup() {
        return ruleLookup;
    }

    public long mostBytes() {
        return mostBytes;
    }
}
