package io.tapline.inspect.fields;

import io.tapline.inspect.sample.SampledReadings;
import io.tapline.inspect.sample.SampledSensor;
import io.tapline.messages.FieldPaths;
import io.tapline.signal.Origin;
import io.tapline.signal.internal.order.RecordBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the fields that together name the sensor. The first is guessed from the fields' names. Another is added only if
 * it separates series that were mixed, which a status or a unit does not.
 */
final class SensorFieldFinder {
    private static final Pattern NAME = Pattern.compile(
            "\\b(sensor|device|dev|name|id|tag|metric|measurement|channel|station|serial|node|asset|signal|eui|mac)$");
    private static final Pattern NO_NAME = Pattern.compile(
            "\\b(units?|status|state|mode|fw|firmware|version|schema|quality|message|msg|trace|note|error|content)\\b");
    private static final Pattern TAGS = Pattern.compile("tags|labels|dimensions");
    private static final int MOST_TRIALS = 8;
    private static final int ENOUGH_STEPS = 20;

    /**
     * Signs that several sensors were decoded under one name: the fractions of repeated stamps and of uneven steps, and
     * the typical jump between successive values.
     */
    private record Interleaving(int sensors, int steps, double shared, double uneven, double jump) {
        static Interleaving of(SampledReadings readings) {
            int steps = 0;
            int shared = 0;
            int uneven = 0;
            double jumps = 0;
            for (SampledSensor sampled : readings.all()) {
                RecordBatch<Origin> records = sampled.records();
                long[] times = IntStream.range(0, records.size())
                        .mapToLong(records::time)
                        .toArray();
                Arrays.sort(times);
                for (int i = 2; i < times.length; i++, steps++) {
                    double step = (double) (times[i] - times[i - 1]);
                    shared += step == 0 ? 1 : 0;
                    uneven += Math.abs(step - (times[i - 1] - times[i - 2])) > step / 4 ? 1 : 0;
                    double jump = Math.abs(records.value(i, 0) - records.value(i - 1, 0));
                    jumps += Double.isFinite(jump) ? Math.sqrt(jump) : 0;
                }
            }
            double count = Math.max(1, steps);
            return new Interleaving(
                    readings.all().size(), steps, shared / count, uneven / count, Math.pow(jumps / count, 2));
        }

        boolean isCleanerThan(Interleaving before, boolean byValuesToo) {
            return steps >= Math.max(ENOUGH_STEPS, before.steps / 4)
                    && (isFarBelow(shared, before.shared)
                            || isFarBelow(uneven, before.uneven)
                            || (byValuesToo && jump < before.jump / 3));
        }

        private static boolean isFarBelow(double share, double before) {
            return before > 0.1 && share < before / 4;
        }
    }

    private SensorFieldFinder() {}

    /**
     * Chooses the parts of the sensor's name among {@code fields}, each of which applies to every value.
     *
     * @param keysAreNames whether the keys of the values already name the sensors
     * @param trial decodes some messages, with the given fields as the name
     */
    static List<FieldProfile> find(
            List<FieldProfile> fields, boolean keysAreNames, Function<List<FieldProfile>, SampledReadings> trial) {
        List<FieldProfile> candidates = fields.stream()
                .filter(field -> field.isUsual() && field.recurs() && field.longest == 0)
                .filter(field -> (field.isText() && !TimeFieldFinder.holdsTimes(field)) || field.isWhole())
                .filter(field -> isTag(field) || !NO_NAME.matcher(field.words()).find())
                .sorted(Comparator.comparingInt(SensorFieldFinder::rank))
                .toList();
        List<FieldProfile> parts = new ArrayList<>();
        candidates.stream()
                .filter(field -> isNamed(field) || (!keysAreNames && (field.isText() || isKey(field))))
                .findFirst()
                .ifPresent(parts::add);
        candidates.stream()
                .filter(field -> isTag(field) && !parts.contains(field))
                .forEach(parts::add);
        List<FieldProfile> others = candidates.stream()
                .filter(field -> field.varies() && !parts.contains(field))
                .limit(MOST_TRIALS)
                .toList();
        if (!others.isEmpty()) {
            addThoseThatSeparate(parts, others, trial);
        }
        parts.sort(Comparator.comparing((FieldProfile field) -> !FieldPaths.isFromKafka(field.path()))
                .thenComparing(SensorFieldFinder::isTag)
                .thenComparingInt(fields::indexOf));
        return parts;
    }

    private static void addThoseThatSeparate(
            List<FieldProfile> parts, List<FieldProfile> others, Function<List<FieldProfile>, SampledReadings> trial) {
        Interleaving interleaving = Interleaving.of(trial.apply(parts));
        for (FieldProfile other : others) {
            Interleaving with = Interleaving.of(
                    trial.apply(Stream.concat(parts.stream(), Stream.of(other)).toList()));
            boolean separates = with.isCleanerThan(interleaving, other.isText() || isNamed(other));
            if (with.sensors > interleaving.sensors
                    && (separates || (isNamed(other) && with.uneven <= interleaving.uneven))) {
                parts.add(other);
                interleaving = with;
            }
        }
        // Two fields may be needed together, such as host and disk, where neither separates the series alone.
        List<FieldProfile> all = Stream.concat(parts.stream(), others.stream().filter(FieldProfile::isText))
                .distinct()
                .toList();
        if (all.size() > parts.size() + 1 && Interleaving.of(trial.apply(all)).isCleanerThan(interleaving, false)) {
            parts.clear();
            parts.addAll(all);
        }
    }

    /**
     * Orders the candidates, lowest first. A name such as "device" beats the Kafka key, which beats other text that
     * varies.
     */
    private static int rank(FieldProfile field) {
        if (isNamed(field)) {
            return field.varies() ? 0 : 2;
        }
        if (isKey(field)) {
            return field.varies() ? 1 : 5;
        }
        return field.varies() ? 6 : 4;
    }

    private static boolean isNamed(FieldProfile field) {
        return NAME.matcher(field.words()).find() || field.words().matches("(sensor|device|tag|node)(id|name)");
    }

    private static boolean isKey(FieldProfile field) {
        return field.path().equals(FieldPaths.KEY);
    }

    private static boolean isTag(FieldProfile field) {
        return field.steps.size() > 1
                && field.parent != null
                && TAGS.matcher(field.parent.words()).matches();
    }
}
