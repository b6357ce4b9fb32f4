package io.tapline.recordings.clock;

import io.tapline.recordings.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The intervals between the rows of one sensor, in the order of the file.
 *
 * @param nanos each interval
 * @param samples how many samples the row before it held
 * @param rows those of the busiest sensor
 */
public record RowIntervals(double[] nanos, int[] samples, List<Row> rows) {
    /** More sensors are added to the busiest one only while there are fewer intervals than this. */
    private static final int ENOUGH = 100;

    private record Step(double nanos, int samples, boolean sameValues) {}

    public static RowIntervals of(List<Row> rows) {
        Map<String, List<Row>> bySensor = new LinkedHashMap<>();
        rows.forEach(row -> bySensor.computeIfAbsent(row.sensor(), name -> new ArrayList<>())
                .add(row));
        List<List<Row>> sensors = new ArrayList<>(bySensor.values());
        sensors.sort(Comparator.comparingInt(sensor -> -sensor.size()));
        List<Step> steps = new ArrayList<>();
        for (int s = 0; s < sensors.size() && steps.size() < ENOUGH; s++) {
            List<Row> own = sensors.get(s);
            for (int i = 1; i < own.size(); i++) {
                Row before = own.get(i - 1);
                Row row = own.get(i);
                boolean same = Arrays.deepEquals(before.values(), row.values());
                steps.add(new Step(between(before, row), before.samples(), same));
            }
        }
        if (repeatsAreCopies(steps)) {
            steps.removeIf(step -> step.nanos == 0);
        }
        return new RowIntervals(
                steps.stream().mapToDouble(Step::nanos).toArray(),
                steps.stream().mapToInt(Step::samples).toArray(),
                sensors.isEmpty() ? List.of() : sensors.get(0));
    }

    static double between(Row before, Row row) {
        return (double) (row.timeNanos() - before.timeNanos());
    }

    static boolean isCopy(Row before, Row row) {
        return before.timeNanos() == row.timeNanos() && Arrays.deepEquals(before.values(), row.values());
    }

    /**
     * Whether the rows that repeat a stamp are duplicates. They are if they repeat the values too, while other rows
     * seldom do.
     */
    private static boolean repeatsAreCopies(List<Step> steps) {
        long repeats = steps.stream().filter(step -> step.nanos == 0).count();
        long copies = steps.stream()
                .filter(step -> step.nanos == 0 && step.sameValues)
                .count();
        long unchanged = steps.stream().filter(Step::sameValues).count() - copies;
        return copies >= 0.95 * repeats && 2 * unchanged < steps.size() - repeats;
    }

    DoubleStream stream() {
        return DoubleStream.of(nanos);
    }

    boolean arePackets() {
        return Quantiles.median(IntStream.of(samples).asDoubleStream()) > 1;
    }

    /** Whether the stamps step back more often than resets of the clock would explain. */
    boolean oftenGoBack() {
        return stream().filter(step -> step < 0).count() > Math.max(2, nanos.length / 50);
    }

    public boolean runBackwards() {
        return stream().filter(step -> step < 0).count()
                > 3 * stream().filter(step -> step > 0).count() + 1;
    }
}
