package io.tapline.signal.internal.output;

import io.tapline.signal.internal.rules.Rule;
import io.tapline.signal.internal.rules.StageList;
import io.tapline.signal.internal.stages.Stage;
import java.util.ArrayList;
import java.util.List;

/**
 * One series that a rule makes of a signal.
 *
 * @param name what it adds to the signal's name, such as {@code shock/peak}; empty if it adds nothing
 * @param rateHz 0 if it has none
 */
public record Result(String name, Kind kind, double rateHz) {
    /** What a result's samples stand for. */
    public enum Kind {
        /** The signal at the time of each. */
        SIGNAL,
        /** A value that holds until the next, as after a deadband or an alarm. */
        CHANGES,
        /** A figure of a whole window. */
        FIGURE
    }

    /** All results of a rule, in the order of its outputs and their figures. */
    public static List<Result> allOf(Rule rule) {
        List<Result> results = new ArrayList<>();
        rule.stages().wholeChains().forEach((output, chain) -> {
            List<String> figures = chain.stages().stream()
                    .flatMap(stage -> stage.figures().stream())
                    .toList();
            figures.forEach(figure -> results.add(new Result(join(output, figure), Kind.FIGURE, 0)));
            if (figures.isEmpty()) {
                double rateHz = chain.outputRateHz() / rule.options().decimate();
                results.add(new Result(output, emitsChanges(chain) ? Kind.CHANGES : Kind.SIGNAL, rateHz));
            }
        });
        return results;
    }

    private static boolean emitsChanges(StageList chain) {
        return chain.outputRateHz() == 0 && !chain.stages().stream().allMatch(Stage::keepsStamps);
    }

    /** The result's whole name, for a signal of this name. */
    public String nameFor(String signal) {
        return join(signal, name);
    }

    private static String join(String first, String second) {
        return first.isEmpty() || second.isEmpty() ? first + second : first + "/" + second;
    }
}
