package io.tapline.cli.filter;

import io.tapline.design.InvalidInputException;
import io.tapline.recordings.clock.ClockCheck;
import io.tapline.recordings.clock.ClockEstimate;
import io.tapline.signal.internal.rules.Rule;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Which rule filters which signal of a recording, and what the rules may expect of its clock. */
public interface RecordingRules {
    /** Returns the rules by their patterns of sensors, in the order in which they are tried. */
    Map<String, Rule> rules();

    /** Returns the first rule that matches, or null if none does. */
    @Nullable
    Rule ruleOf(String streamName);

    /** The sensor's name where no column gives one. */
    String unnamedSensor();

    /** Creates a check that one sensor's stamps fit the rule's rate. It is null if the rule accepts any clock. */
    @Nullable
    ClockCheck clockCheck(Rule rule);

    /** Tells the user how to filter an uneven clock, in terms of either flags or a job file. */
    String advice(String rate, String maxFill);

    default InvalidInputException refusal(String subject, ClockEstimate uneven) {
        String rate =
                uneven.rateHz() >= 1 ? Text.rounded(uneven.rateHz(), 9) : "1/" + Units.seconds(1 / uneven.rateHz());
        return new InvalidInputException(subject + ": the clock is uneven: " + uneven.pattern() + ". "
                + advice(rate, Units.format(Objects.requireNonNull(uneven.maxFill()))));
    }

    /** The most samples in a row that the rule fills. The rule must have a rate. */
    static long fillable(Rule rule) {
        return rule.options()
                .maxFillDuration()
                .map(longest -> (long) (longest.toNanos() / 1e9 * rule.stages().rateHz()) - 1)
                .orElse((long) rule.options().maxFill());
    }
}
