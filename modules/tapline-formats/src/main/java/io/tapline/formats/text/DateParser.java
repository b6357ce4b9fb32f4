package io.tapline.formats.text;

import io.tapline.design.InvalidInputException;
import io.tapline.formats.BadRecordException;
import io.tapline.text.Text;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads dates and times of day in their common spellings, without being given a pattern. ISO 8601 is one of them. Not
 * thread-safe.
 */
public final class DateParser {
    /** What a text holds. */
    public enum Shape {
        /** No date and no time. */
        NONE,
        /** A date alone. */
        DATE,
        /** A time of day, or elapsed time, alone. */
        CLOCK,
        /** Both. */
        DATE_TIME
    }

    private static final int LONGEST = 80;
    private static final long DAY = TimeUnit.DAYS.toNanos(1);
    private static final long HOUR = TimeUnit.HOURS.toNanos(1);
    private static final Pattern NO_COLONS = Pattern.compile(
            "(\\d{8}[T_ -]?|\\d{4}-\\d\\d-\\d\\d[T_ -]|\\d\\d?\\.\\d\\d?\\.\\d{4} )(\\d\\d)[-._]?(\\d\\d)(?:[-._]?(\\d\\d))?(\\D.*)?");
    private static final Pattern DOTTED = Pattern.compile("\\d+\\. ?\\d+\\. ?\\d+\\D*");
    private static final Pattern DASHED = Pattern.compile("\\d+-\\d+-\\d+\\D*");

    private final Set<DateOrder> orders;
    private final boolean orderGiven;
    private final ClockRollover rollover = new ClockRollover();
    private final Zones zones;
    private final Map<ZoneId, LocalTimes> regions = new HashMap<>();
    private @Nullable DateContext context;

    /**
     * The text before and after the time of day, with its meaning. It changes only once a day, so the last one is
     * cached.
     */
    private record DateContext(String before, String after, Map<DateOrder, LocalDate> days, TimeSuffix suffix) {
        boolean surrounds(String text, int start, int end) {
            return start == before.length()
                    && text.length() - end == after.length()
                    && text.startsWith(before)
                    && text.endsWith(after);
        }
    }

    /** With no order given, a date that could be read in two ways is refused until {@link #learn} settles it. */
    public DateParser(@Nullable DateOrder order) {
        this(order, null);
    }

    /** Dates that name no zone are in {@code zone}, or for null in UTC. It also settles abbreviations such as CST. */
    public DateParser(@Nullable DateOrder order, @Nullable ZoneId zone) {
        zones = new Zones(zone);
        orderGiven = order != null;
        orders = order == null ? EnumSet.allOf(DateOrder.class) : EnumSet.of(order);
    }

    /** The zone that a flag or a job file names. */
    public static ZoneId zone(String word) {
        try {
            return ZoneId.of(word);
        } catch (DateTimeException e) {
            throw new InvalidInputException(
                    "time-zone must be a name such as Europe/Berlin or an offset such as +01:00, but is "
                            + Text.quoted(word),
                    e);
        }
    }

    /** What the text holds, in any order of day and month. */
    public Shape shape(String text) {
        String spelled = withColons(text);
        TimeOfDay clock = TimeOfDay.find(spelled);
        DateContext around = context(spelled, clock);
        if (around == null) {
            return Shape.NONE;
        }
        return clock == null ? Shape.DATE : around.days.isEmpty() ? Shape.CLOCK : Shape.DATE_TIME;
    }

    /** Rules out the orders in which this date makes no sense, as 13/04/2024 rules out month first. */
    public void learn(String text) {
        String spelled = withColons(text);
        DateContext around = context(spelled, TimeOfDay.find(spelled));
        if (around != null && orders.stream().anyMatch(around.days::containsKey)) {
            orders.retainAll(around.days.keySet());
        }
    }

    /** Like {@link #nanos(String, String)}, for input that has only one sensor. */
    public long nanos(String text) throws BadRecordException {
        return nanos(text, "");
    }

    /**
     * Nanoseconds since 1970. A clock with no date counts from the first midnight, and carries on past the next. In the
     * hour that a zone has twice, a time is in the second pass once its sensor's clock has stepped back.
     *
     * @throws InvalidInputException if the order of day and month matters and is not known
     */
    public long nanos(String text, String sensor) throws BadRecordException {
        return nanos(text, sensor, -1);
    }

    /**
     * Like {@link #nanos(String, String)}. If a sensor's very first time lies in the repeated hour, the pass that is
     * nearer to {@code arrivalMillis} is chosen. A negative value means that the arrival time is unknown.
     */
    public long nanos(String text, String sensor, long arrivalMillis) throws BadRecordException {
        String spelled = withColons(text);
        TimeOfDay clock = TimeOfDay.find(spelled);
        DateContext around = context(spelled, clock);
        if (around == null) {
            throw unreadable(text);
        }
        long ofDay = clock == null ? 0 : clock.nanos(around.suffix.hourOfDay(clock.hours()));
        if (clock != null && around.days.isEmpty()) {
            return rollover.unwrap(ofDay, clock.stopwatch() ? HOUR : DAY) - offsetWithoutDate(around.suffix.zone());
        }
        LocalDate day = day(around, text);
        if (ofDay > DAY || (clock != null && clock.stopwatch())) {
            throw unreadable(text);
        }
        if (day.getYear() < 1678 || day.getYear() > 2261) {
            throw new BadRecordException("the time " + Text.quoted(text) + " is outside the years 1678 to 2261");
        }
        long wall = day.toEpochDay() * DAY + ofDay;
        ZoneId zone = zones.of(around.suffix.zone(), day);
        if (zone instanceof ZoneOffset offset) {
            return wall - nanosOf(offset);
        }
        LocalTimes local = regions.computeIfAbsent(zone, LocalTimes::new);
        return clock == null ? local.startOf(day) : local.instant(wall, sensor, arrivalMillis);
    }

    /** A region's offset depends on the date, so a time without a date is shifted only by a fixed offset. */
    private long offsetWithoutDate(String word) throws BadRecordException {
        return !word.isEmpty() && zones.of(word, ZoneNames.SOME_DAY) instanceof ZoneOffset offset ? nanosOf(offset) : 0;
    }

    private static long nanosOf(ZoneOffset offset) {
        return TimeUnit.SECONDS.toNanos(offset.getTotalSeconds());
    }

    private LocalDate day(DateContext around, String text) throws BadRecordException {
        LocalDate day = null;
        for (DateOrder order : orders) {
            LocalDate reading = around.days.get(order);
            if (day != null && reading != null && !reading.equals(day)) {
                throw new InvalidInputException(
                        "the date " + Text.quoted(text) + " could be " + day + " or " + reading);
            }
            day = reading == null ? day : reading;
        }
        if (day == null) {
            throw unreadable(text);
        }
        return day;
    }

    private @Nullable DateContext context(String text, @Nullable TimeOfDay clock) {
        int start = clock == null ? text.length() : clock.start();
        int end = clock == null ? text.length() : clock.end();
        if (text.length() > LONGEST || text.isBlank()) {
            return null;
        }
        if (context == null || !context.surrounds(text, start, end)) {
            context = readContext(text.substring(0, start), text.substring(end));
        }
        return context;
    }

    private @Nullable DateContext readContext(String before, String after) {
        TimeSuffix suffix = TimeSuffix.read(after);
        if (suffix == null) {
            return null;
        }
        String date = suffix.year().isEmpty() ? before : before + " " + suffix.year();
        Map<DateOrder, LocalDate> days = new EnumMap<>(DateOrder.class);
        for (DateOrder order : DateOrder.values()) {
            LocalDate day = isUsual(order, date) ? order.read(date) : null;
            if (day != null) {
                days.put(order, day);
            }
        }
        // After a date, an unknown zone is refused by its name. After a bare clock, the word may as well be a label.
        boolean isTime = !days.isEmpty() || (date.isBlank() && Zones.isZone(suffix.zone()));
        return isTime ? new DateContext(before, after, days, suffix) : null;
    }

    /**
     * Without an explicit order, a date with dots is never month first, and a two-digit year comes first only with
     * dashes.
     */
    private boolean isUsual(DateOrder order, String date) {
        return (orderGiven && orders.contains(order))
                || switch (order) {
                    case DMY -> true;
                    case MDY -> !DOTTED.matcher(date).matches();
                    case YMD -> DASHED.matcher(date).matches();
                };
    }

    /** Puts colons into times such as 20240102T030405 and 2024-01-02_03-04-05, so that {@link TimeOfDay} finds them. */
    private static String withColons(String text) {
        int colon = text.indexOf(':');
        // 2024010203:04, as in the German weather service's radiation data.
        if (colon == 10 && NumberParser.afterDigits(text, 0) == colon) {
            return text.substring(0, 8) + " " + text.substring(8);
        }
        boolean inOffset = colon > 14 && colon == text.length() - 3 && "+-".indexOf(text.charAt(colon - 3)) >= 0;
        if (colon >= 0 && !inOffset) {
            return text;
        }
        Matcher parts = NO_COLONS.matcher(text);
        if (!parts.matches()) {
            return text;
        }
        return parts.group(1) + " " + parts.group(2) + ":" + parts.group(3)
                + (parts.group(4) == null ? "" : ":" + parts.group(4))
                + (parts.group(5) == null ? "" : parts.group(5));
    }

    private static BadRecordException unreadable(String text) {
        return new BadRecordException("the time " + Text.quoted(text) + " is not a date or a time of day");
    }
}
