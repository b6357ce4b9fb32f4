package io.tapline.inspect.fields;

import io.tapline.formats.text.DateParser;
import io.tapline.formats.text.NumberParser;
import io.tapline.formats.text.NumericTimes;
import io.tapline.recordings.columns.EpochUnits;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the field that holds the time, and its unit. */
final class TimeFieldFinder {
    private static final Pattern TIME =
            Pattern.compile("\\b(t|ts|time|timestamp|stamp|date|datetime|epoch|millis|micros|nanos|uptime|at)\\b");
    private static final Pattern ARRIVAL =
            Pattern.compile("\\b(receiv|recv|rx|cloud|server|ingest|sent|arriv|publish|process|insert|gateway|boot)");
    private static final List<TimeUnit> UNITS =
            List.of(TimeUnit.SECONDS, TimeUnit.MILLISECONDS, TimeUnit.MICROSECONDS, TimeUnit.NANOSECONDS);

    private TimeFieldFinder() {}

    /**
     * Returns the candidates, best first. A reading's own time beats that of its batch, and the time of measurement
     * beats that of arrival.
     */
    static List<FieldProfile> candidates(List<FieldProfile> fields) {
        return fields.stream()
                .filter(field -> field.isUsual() && field.varies() && field.longest == 0 && !field.isStar())
                .filter(field -> holdsTimes(field) || (field.isNumeric() && isNamed(field) && rises(field)))
                .filter(time -> fields.stream().anyMatch(other -> other.mayMeasure() && isBeside(time, other)))
                .sorted(Comparator.<FieldProfile>comparingInt(
                                field -> -field.scope().steps.size())
                        .thenComparing(field -> !holdsTimes(field))
                        .thenComparing(field -> !isNamed(field))
                        .thenComparing(field -> ARRIVAL.matcher(field.words()).find()))
                .toList();
    }

    /**
     * Whether the field holds dates, or epoch times from 1990 to 2100. A measurement can be as large, so the numbers
     * must also rise steadily or have a name such as "time".
     */
    static boolean holdsTimes(FieldProfile field) {
        return field.isInstant()
                || holdsDates(field)
                || (epochUnit(field).isPresent() && (isNamed(field) || rises(field)));
    }

    static boolean holdsDates(FieldProfile field) {
        DateParser dates = new DateParser(null);
        return field.isText()
                && field.mostly(text -> List.of(DateParser.Shape.DATE, DateParser.Shape.DATE_TIME)
                        .contains(dates.shape(text)));
    }

    /** Infers the unit from the size of the numbers, or else from the field's name. */
    static Optional<TimeUnit> unit(FieldProfile time) {
        List<String> words = List.of(time.words().split(" "));
        return epochUnit(time).or(() -> UNITS.stream()
                .filter(unit -> Stream.of(
                                NumericTimes.symbol(unit), unit.toChronoUnit().toString())
                        .anyMatch(word -> words.stream().anyMatch(word::equalsIgnoreCase)))
                .findFirst());
    }

    private static boolean isBeside(FieldProfile time, FieldProfile other) {
        return !other.equals(time) && time.covers(other);
    }

    private static boolean isNamed(FieldProfile field) {
        return field.parent != null && TIME.matcher(field.words()).find();
    }

    /** Whether new values are mostly above the one before. */
    private static boolean rises(FieldProfile field) {
        double[] values = field.examples().stream()
                .filter(NumberParser::isPlain)
                .mapToDouble(NumberParser::parsePlain)
                .toArray();
        int rises = 0;
        for (int i = 1; i < values.length; i++) {
            rises += values[i] > values[i - 1] ? 1 : 0;
        }
        return rises >= 0.75 * (values.length - 1);
    }

    private static Optional<TimeUnit> epochUnit(FieldProfile field) {
        return UNITS.stream()
                .filter(unit -> field.isNumeric() && field.mostly(text -> isEpochTime(text, unit)))
                .findFirst();
    }

    private static boolean isEpochTime(String text, TimeUnit unit) {
        return NumberParser.isPlain(text) && EpochUnits.of(NumberParser.parsePlain(text)) == unit;
    }
}
