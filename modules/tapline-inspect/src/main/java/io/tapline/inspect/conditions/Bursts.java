package io.tapline.inspect.conditions;

import io.tapline.inspect.findings.ClockFindings;
import io.tapline.inspect.findings.OrderStatistics;
import io.tapline.recordings.clock.ClockEstimate.Kind;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds a sensor that measures in short runs between long pauses, or whose steady samples only arrive that way. */
final class Bursts implements ConditionCheck {
    private static final int PAUSE_STEPS = 20;
    private static final int LEAST_PAUSES = 2;
    private static final int LEAST_RUN = 8;

    /** A receiver seldom holds samples back for longer. */
    private static final double LONGEST_BUFFER_NANOS = 5e9;

    @Override
    public Optional<Condition> find(Series series) {
        ClockFindings clock = series.sensor().clock();
        if (clock == null || series.sensor().values().isState()) {
            return Optional.empty();
        }
        boolean arrivesInBursts = clock.isProven() && clock.kind() == Kind.BURSTS;
        return measuredInRuns(series, arrivesInBursts)
                .or(() -> arrivesInBursts && !series.sensor().needsRate()
                        ? Optional.of(new Condition(
                                "arrival-bursts",
                                "is stamped in bursts, as if on arrival",
                                new Remedy(
                                        "With a tolerance, the stages that you add take the samples as evenly spaced.",
                                        true,
                                        Map.of(),
                                        Map.of())))
                        : Optional.empty());
    }

    private static Optional<Condition> measuredInRuns(Series series, boolean mayBeArrivals) {
        double[] steps = series.steps();
        double period = OrderStatistics.quantile(steps.clone(), 0.5);
        int[] pauses = IntStream.range(0, steps.length)
                .filter(i -> steps[i] > PAUSE_STEPS * period)
                .toArray();
        long even = Arrays.stream(steps)
                .filter(step -> Math.abs(step - period) < period / 2)
                .count();
        double pause = OrderStatistics.quantile(
                Arrays.stream(pauses).mapToDouble(i -> steps[i]).toArray(), 0.5);
        if (pauses.length < LEAST_PAUSES
                || even < Math.max(LEAST_RUN * pauses.length, 0.9 * (steps.length - pauses.length))
                || pause * pauses.length < period * steps.length
                || (mayBeArrivals && pause < LONGEST_BUFFER_NANOS && !jumpsAt(pauses, series))) {
            return Optional.empty();
        }
        Map<String, Object> summary = Remedy.stage("summary", "every", "segment");
        summary.put("take", List.of("mean", "rms", "peak"));
        return Optional.of(new Condition(
                "bursts",
                "sends bursts of about " + Text.counted(series.size() / (pauses.length + 1), "sample") + " at "
                        + Text.rounded(1e9 / period, 4) + " Hz, with pauses of " + Units.seconds(pause / 1e9),
                new Remedy(
                        "This sums up each burst under SENSOR/summary, and passes the readings on as SENSOR/value.",
                        false,
                        Map.of("max-fill", Remedy.roundedUp(PAUSE_STEPS * period / 4)),
                        summary)));
    }

    /** Whether the signal moves on during the pauses. If the samples only waited to be stamped, it does not. */
    private static boolean jumpsAt(int[] pauses, Series series) {
        double[] across =
                Arrays.stream(pauses).mapToDouble(i -> series.change(i + 1)).toArray();
        double[] all =
                IntStream.range(1, series.size()).mapToDouble(series::change).toArray();
        return OrderStatistics.quantile(across, 0.5) > 3 * OrderStatistics.quantile(all, 0.5);
    }
}
