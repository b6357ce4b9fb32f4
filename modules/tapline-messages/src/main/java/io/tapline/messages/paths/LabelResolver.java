package io.tapline.messages.paths;

import io.tapline.design.InvalidInputException;
import io.tapline.formats.BadRecordException;
import io.tapline.formats.RecordLimits;
import io.tapline.formats.text.DateParser;
import io.tapline.formats.text.NumberParser;
import io.tapline.formats.text.NumericTimes;
import io.tapline.text.Text;
import java.time.ZoneId;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds a value's labels, which are its sensor, time and quality, in the value's own element or an enclosing one. */
final class LabelResolver {
    private final PathTree paths;
    private final TimeUnit timeUnit;
    private final DateParser dates;
    private final Set<String> good;

    LabelResolver(PathTree paths, TimeUnit timeUnit, @Nullable ZoneId zone) {
        this.paths = paths;
        this.timeUnit = timeUnit;
        dates = new DateParser(null, zone);
        good = paths.good.stream().map(LabelResolver::canonical).collect(Collectors.toSet());
    }

    /** The name of a reading's sensor. With several value paths, the path is appended to tell them apart. */
    String name(String sensor, FieldPath value, MatchedElement element) {
        if (value.endsInStar() && element.isInArray() && element.slots[value.slot()] instanceof PathMatch.Block) {
            // Each row of a matrix is a signal of its own.
            String row = element.resolveWildcards(value.text());
            return MatchedElement.join(sensor, paths.values.size() > 1 ? row : row.substring(row.lastIndexOf('.') + 1));
        }
        if (sensor.isEmpty()) {
            return value.endsInStar() ? value.text() : value.tail();
        }
        return paths.values.size() == 1 || value.endsInStar() ? sensor : sensor + "/" + value.tail();
    }

    String sensor(MatchedElement element) throws BadRecordException {
        String name = "";
        for (int i = 0; i < paths.sensor.size(); i++) {
            name = MatchedElement.join(
                    name, RecordLimits.sensorName(((PathMatch.Word) needed(paths.sensor.get(i), element)).text()));
        }
        return name;
    }

    long time(MatchedElement element, String sensor, long kafkaMillis) throws BadRecordException {
        long base = baseTime(element, sensor, kafkaMillis);
        FieldPath path = paths.timeOffset;
        if (path == null || element.holderOf(path).slots[path.slot()] == null) {
            return base;
        }
        String offset = ((PathMatch.Word) needed(path, element)).text().trim();
        if (!NumberParser.isPlain(offset)) {
            throw new BadRecordException("the time offset " + Text.quoted(offset) + " is not a number");
        }
        return NumericTimes.plus(base, offset, Objects.requireNonNullElse(paths.timeOffsetUnit, timeUnit));
    }

    private long baseTime(MatchedElement element, String sensor, long kafkaMillis) throws BadRecordException {
        PathMatch found = needed(paths.time, element);
        if (found instanceof PathMatch.Stamp stamp) {
            return stamp.nanos();
        }
        // The result replaces the text, so that a time shared by many readings is parsed only once.
        MatchedElement holder = element.holderOf(paths.time);
        try {
            long nanos = nanos(((PathMatch.Word) found).text().trim(), holder.withKeys(sensor), kafkaMillis);
            holder.slots[paths.time.slot()] = new PathMatch.Stamp(nanos);
            return nanos;
        } catch (BadRecordException e) {
            holder.slots[paths.time.slot()] = new PathMatch.Fault(e.detail());
            throw e;
        }
    }

    /** Parses a number in the source's time unit, or a date. */
    private long nanos(String time, String sensor, long kafkaMillis) throws BadRecordException {
        if (NumberParser.isPlain(time)) {
            return NumericTimes.nanos(time, timeUnit);
        }
        DateParser.Shape shape = dates.shape(time);
        if (shape == DateParser.Shape.NONE || shape == DateParser.Shape.CLOCK) {
            throw new BadRecordException("the time " + Text.quoted(time) + " is not a number or a date");
        }
        try {
            return dates.nanos(time, sensor, kafkaMillis);
        } catch (InvalidInputException e) {
            throw new BadRecordException(e.getMessage() + "; send ISO 8601");
        }
    }

    /** The element's quality if it is not one of the good ones, or null if it is good or absent. */
    @Nullable
    String badQuality(MatchedElement element) throws BadRecordException {
        FieldPath path = paths.quality;
        if (path == null || element.holderOf(path).slots[path.slot()] == null) {
            return null;
        }
        String quality = ((PathMatch.Word) needed(path, element)).text();
        return paths.good.contains(quality) || good.contains(canonical(quality)) ? null : quality;
    }

    /** Normalizes a quality, since a message and the job file may write the same flag or number differently. */
    private static String canonical(String quality) {
        if (quality.length() > RecordLimits.NAME_CHARS) {
            return quality;
        }
        return NumberParser.isPlain(quality)
                ? NumberParser.format(NumberParser.parsePlain(quality))
                : quality.toLowerCase(Locale.ROOT);
    }

    private PathMatch needed(FieldPath path, MatchedElement element) throws BadRecordException {
        MatchedElement holder = element.holderOf(path);
        PathMatch found = holder.slots[path.slot()];
        if (found == null) {
            throw new BadRecordException(absent(path, holder));
        }
        if (found instanceof PathMatch.Fault fault) {
            throw new BadRecordException(fault.detail());
        }
        return found;
    }

    String absent(FieldPath path, MatchedElement in) {
        return "the field " + paths.show(path, in) + " is missing";
    }
}
