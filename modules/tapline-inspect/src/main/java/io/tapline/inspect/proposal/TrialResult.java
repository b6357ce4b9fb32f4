package io.tapline.inspect.proposal;

import io.tapline.inspect.findings.SensorFindings;
import io.tapline.signal.Origin;
import io.tapline.signal.RejectReason;
import io.tapline.signal.internal.health.SampleCounts;
import io.tapline.signal.internal.order.RecordBatch;
import io.tapline.text.Text;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * What the proposed rules did to the sample.
 *
 * @param rejects how many samples they rejected, by reason
 * @param contradiction what shows that the rules, or the fields that were read, do not fit the data
 */
public record TrialResult(Map<RejectReason, Long> rejects, Optional<String> contradiction) {
    private static final double MOST_LOST = 0.05;
    private static final double MOST_RESENT = 0.98;
    private static final int MOST_OUTPUTS_PER_INPUT = 10;

    /** Each sensor has a rule, so {@code no-filter} means a block whose samples no rate gives a time. */
    private static final List<RejectReason> FOR_TIME =
            List.of(RejectReason.DUPLICATE, RejectReason.LATE, RejectReason.STRAY_TIME, RejectReason.NO_FILTER);

    public static TrialResult of(RuleTrial trial, List<SensorFindings> sensors) {
        long samples = sensors.stream().mapToLong(SensorFindings::samples).sum();
        long points = sensors.stream().mapToLong(trial::gridPoints).sum();
        if (points > MOST_OUTPUTS_PER_INPUT * samples) {
            return new TrialResult(
                    Map.of(),
                    Optional.of("a grid would make " + Text.count(points) + " outputs of "
                            + Text.counted(samples, "sample")
                            + mostOf(Collections.max(sensors, Comparator.comparingLong(trial::gridPoints)))));
        }
        Map<RejectReason, Long> rejects = new EnumMap<>(RejectReason.class);
        long lost = 0;
        long resent = 0;
        long mostLost = 0;
        SensorFindings worst = sensors.get(0);
        for (SensorFindings sensor : sensors) {
            SampleCounts counts = trial.run(List.of(sensor));
            Arrays.stream(RejectReason.values())
                    .filter(reason -> counts.rejects(reason) > 0)
                    .forEach(reason -> rejects.merge(reason, counts.rejects(reason), Long::sum));
            long rejected = FOR_TIME.stream().mapToLong(counts::rejects).sum();
            long copies = rejected == 0
                    ? 0
                    : Math.min(rejected, resends(sensor.sampled().records()));
            resent += copies;
            lost += rejected - copies;
            if (rejected - copies > mostLost) {
                mostLost = rejected - copies;
                worst = sensor;
            }
        }
        if (lost <= MOST_LOST * samples && resent <= MOST_RESENT * samples) {
            return new TrialResult(rejects, Optional.empty());
        }
        String reasons = FOR_TIME.stream()
                .filter(rejects::containsKey)
                .map(reason -> Text.count(rejects.getOrDefault(reason, 0L)) + " as " + reason.word())
                .collect(Collectors.joining(", "));
        return new TrialResult(
                rejects,
                Optional.of("the job would reject " + Text.count(lost + resent) + " of "
                        + Text.counted(samples, "sample") + " for their time (" + reasons + ")" + mostOf(worst)));
    }

    private static String mostOf(SensorFindings sensor) {
        return ", as in the sensor " + Text.quoted(sensor.sensor());
    }

    /** Counts the samples of records that equal the first record with their stamp. Dropping those loses nothing. */
    private static long resends(RecordBatch<Origin> records) {
        Map<Long, Integer> firstWithStamp = new HashMap<>();
        double[] values = records.values();
        long samples = 0;
        for (int record = 0; record < records.size(); record++) {
            Integer first = firstWithStamp.putIfAbsent(records.time(record), record);
            if (first != null
                    && Arrays.equals(
                            values,
                            records.start(first),
                            records.start(first + 1),
                            values,
                            records.start(record),
                            records.start(record + 1))) {
                samples += records.count(record);
            }
        }
        return samples;
    }
}
