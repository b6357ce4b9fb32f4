package io.tapline.cli.filter;

import io.tapline.recordings.RecordingDescription;
import io.tapline.recordings.clock.ClockEstimate;
import io.tapline.report.SignalTrace;
import io.tapline.signal.internal.output.Result;
import io.tapline.signal.internal.rules.Rule;
import java.util.List;

/** Chooses how the report shows one signal of a recording under its rule. */
final class ColumnTrace {
    private ColumnTrace() {}

    /** With a grid, the input's rate differs from the rule's. It is known only if the recording has a single sensor. */
    static SignalTrace of(String title, Rule rule, RecordingDescription description, boolean onlySensor) {
        boolean grid = rule.options().grid().isPresent();
        boolean even = onlySensor
                && description
                        .clock()
                        .filter(judged -> judged.kind() == ClockEstimate.Kind.UNEVEN)
                        .isEmpty();
        double rate =
                grid && even ? description.rateHz().orElse(1) : rule.stages().rateHz();
        boolean evenInput = rule.stages().hasRate() && (even || !grid);
        List<Result> results = Result.allOf(rule);
        boolean isAlarm = rule.stages().stages().stream().anyMatch(stage -> stage.endsChain() && !stage.keepsLevel());
        if (isAlarm || !results.get(0).name().isEmpty()) {
            return SignalTrace.withResults(title, rate, evenInput, results);
        }
        if (results.get(0).kind() == Result.Kind.CHANGES) {
            return SignalTrace.ofChanges(title, rate, evenInput);
        }
        return new SignalTrace(
                title, rate, evenInput, rule.outputRateHz(), rule.outputRateHz() > 0 && rule.outputPeriod() > 0);
    }
}
