package io.tapline.cli;

import io.tapline.cli.filter.RecordingRules;
import io.tapline.design.InvalidInputException;
import io.tapline.recordings.Recording;
import io.tapline.recordings.RecordingDescription;
import io.tapline.recordings.clock.ClockCheck;
import io.tapline.recordings.clock.ClockEstimate;
import io.tapline.signal.StreamOptions;
import io.tapline.signal.internal.rules.Rule;
import io.tapline.text.Text;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One rule for all signals of a recording, built from the flags and from the recording's inferred rate and tolerance. On
 * an uneven clock the rule has no rate, if its stage can do without.
 */
final class RuleFromFlags implements RecordingRules {
    private final Rule rule;
    private final String unnamed;
    private final boolean takesAnyClock;
    private final boolean rateGiven;
    private final boolean canGoWithoutRate;
    private final boolean canCountWindow;

    RuleFromFlags(Recording recording, String type, StageFlags flags, StreamOptions.Builder options, String unnamed) {
        this.unnamed = unnamed;
        RecordingDescription description = recording.description();
        String subject = Text.printable(recording.name());
        StreamOptions given = options.build();
        rateGiven = flags.rateHz().isPresent();
        takesAnyClock = given.grid().isPresent() || given.tolerance().isPresent();
        ClockEstimate clock = description.clock().orElse(null);
        canGoWithoutRate = !flags.needsRate(type);
        canCountWindow = flags.needsRateOnlyForWindow(type);
        boolean uneven = clock != null && clock.kind() == ClockEstimate.Kind.UNEVEN;
        boolean withoutRate = flags.wantsNoRate() || (uneven && canGoWithoutRate && !rateGiven && !takesAnyClock);
        if (clock != null && !withoutRate && given.grid().isEmpty()) {
            fitTo(clock, options, subject);
        }
        rule = new Rule(
                withoutRate ? flags.stagesWithoutRate(type) : flags.stages(type, rateHz(flags, description, subject)),
                options.timeUnit(description.resolution()).build());
    }

    /** For a rule with a rate and no grid: refuses an uneven clock, and takes over the tolerance of any other. */
    private void fitTo(ClockEstimate clock, StreamOptions.Builder options, String subject) {
        if (clock.kind() == ClockEstimate.Kind.UNEVEN && !(rateGiven && (takesAnyClock || clock.changesPace()))) {
            throw refusal(subject, clock);
        }
        if (clock.tolerance() != null && !takesAnyClock) {
            options.tolerance(clock.tolerance());
        }
    }

    private double rateHz(StageFlags flags, RecordingDescription description, String subject) {
        return (rateGiven ? flags.rateHz() : description.rateHz())
                .orElseThrow(() -> new InvalidInputException(
                        subject + ": no two stamps of a sensor differ, so they show no rate; give --rate"));
    }

    @Override
    public Map<String, Rule> rules() {
        return Map.of("*", rule);
    }

    @Override
    public Rule ruleOf(String streamName) {
        return rule;
    }

    @Override
    public String unnamedSensor() {
        return unnamed;
    }

    /** If the user gave the rate, stretches with fewer samples are not refused as long as the rule can fill them. */
    @Override
    public @Nullable ClockCheck clockCheck(Rule matched) {
        return takesAnyClock || !rule.stages().hasRate()
                ? null
                : new ClockCheck(
                        rule.stages().rateHz(),
                        rule.options().tolerance().orElse(null),
                        rateGiven ? RecordingRules.fillable(rule) : 0);
    }

    @Override
    public String advice(String rate, String maxFill) {
        String counting =
                canCountWindow ? "Count the window in readings, as in --window 9, which needs no rate; or put" : "Put";
        return (canGoWithoutRate ? "Take each row at its own stamp with --rate none, or put" : counting)
                + " it on an even grid with --grid linear --rate " + rate + " --max-fill " + maxFill
                + " (--grid hold for values that are sent on change). If only the stamps are unsteady, give --rate and"
                + " --tolerance; if sensors are mixed, --sensor";
    }
}
