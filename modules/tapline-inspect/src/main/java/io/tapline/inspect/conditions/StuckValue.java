package io.tapline.inspect.conditions;

import io.tapline.text.Text;
import io.tapline.text.Units;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds a lively value that freezes. A state or a setpoint is never lively, and a machine at rest or a sensor at its
 * limit comes back to the same value again and again.
 */
final class StuckValue implements ConditionCheck {
    private static final int LEAST_RUN = 20;
    private static final int NEIGHBOURS = 12;
    private static final int LEAST_CHANGES = 8;

    /** The samples from {@code first} to {@code last} are equal. */
    private record Run(int first, int last) {}

    @Override
    public Optional<Condition> find(Series series) {
        if (series.sensor().values().isState() || series.sensor().sendsOnlySentinels()) {
            return Optional.empty();
        }
        double[] x = series.values();
        List<Run> runs = new ArrayList<>();
        for (int first = 0, next = 1; next <= x.length; next++) {
            if (next == x.length || x[next] != x[first]) {
                if (next - first >= LEAST_RUN) {
                    runs.add(new Run(first, next - 1));
                }
                first = next;
            }
        }
        return runs.stream()
                .max(Comparator.comparingInt(run -> run.last - run.first))
                .filter(run -> series.nanosBetween(run.first, run.last) > 0 && isOutOfCharacter(series, run))
                .filter(run -> runs.stream()
                                .filter(other -> x[other.first] == x[run.first])
                                .count()
                        == 1)
                .map(run -> new Condition(
                        "stuck",
                        "is stuck at " + Text.rounded(x[run.first], 10) + " for "
                                + Units.seconds(series.nanosBetween(run.first, run.last) / 1e9) + ", which is "
                                + Text.counted(run.last - run.first + 1, "reading"),
                        Remedy.alarm("stuck", series.nanosBetween(run.first, run.last) / 4)));
    }

    private static boolean isOutOfCharacter(Series series, Run run) {
        if (run.last - run.first + 1 == series.size()) {
            // People choose round setpoints, so a constant such as 21.37 was measured.
            return Math.abs(Math.IEEEremainder(series.values()[0], 0.05)) > 1e-4;
        }
        int from = run.first > NEIGHBOURS ? run.first - NEIGHBOURS : run.last + 2;
        double[] changes = IntStream.range(from, Math.min(series.size(), from + NEIGHBOURS))
                .mapToDouble(i -> series.values()[i] - series.values()[i - 1])
                .filter(change -> change != 0)
                .sorted()
                .toArray();
        // A setpoint may ramp to its new value, but does so in equal steps.
        return changes.length >= LEAST_CHANGES && changes[changes.length - 1] - changes[0] > Math.abs(changes[0]) / 100;
    }
}
