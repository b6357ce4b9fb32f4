package io.tapline.recordings.time;

import io.tapline.design.InvalidInputException;
import io.tapline.formats.BadRecordException;
import io.tapline.formats.text.DateOrder;
import io.tapline.formats.text.DateParser;
import io.tapline.recordings.RecordingOptions;
import io.tapline.text.Text;
import java.time.ZoneId;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a column of dates. It chooses the order of day and month in which the first dates advance most smoothly, and
 * stops with an error if a later date contradicts that order.
 */
final class DateReader {
    private static final long HALF_DAY = TimeUnit.HOURS.toNanos(12);
    private static final long MONTH = TimeUnit.DAYS.toNanos(27);
    private static final Pattern NO_YEAR_FIRST = Pattern.compile("\\d\\d?[-/.].*");

    private final boolean orderGiven;
    private final @Nullable DateOrder shown;
    private final @Nullable ZoneId zone;
    private final DateParser dates;
    private String lastText = "";
    private long lastNanos;

    DateReader(List<String> first, RecordingOptions options) {
        zone = options.timeZone();
        orderGiven = options.dateOrder() != null;
        shown = orderGiven || first.stream().noneMatch(NO_YEAR_FIRST.asMatchPredicate()) ? null : smoothest(first);
        dates = new DateParser(orderGiven ? options.dateOrder() : shown, zone);
        first.forEach(dates::learn);
    }

    String description() {
        return shown == null ? "" : ", as " + word(shown);
    }

    long nanos(String text, String sensor) throws BadRecordException {
        long nanos;
        try {
            nanos = dates.nanos(text, sensor);
        } catch (InvalidInputException e) {
            throw new InvalidInputException(e.getMessage() + "; give --date-order dmy, mdy or ymd", e);
        } catch (BadRecordException e) {
            // A time that summer time skips is rejected too, but says nothing about the order of day and month.
            if (!e.detail().contains("time-zone")) {
                refuseIfNextDay(text);
            }
            throw e;
        }
        if (Math.abs(nanos - lastNanos) > MONTH) {
            refuseIfNextDay(text);
        }
        lastText = text;
        lastNanos = nanos;
        return nanos;
    }

    /** A date that cannot be read, or leaps by a month, may just be the next day in another order. */
    private void refuseIfNextDay(String text) {
        for (DateOrder order : DateOrder.values()) {
            long step = orderGiven || !NO_YEAR_FIRST.matcher(text).matches()
                    ? -1
                    : steps(List.of(lastText, text), order).findFirst().orElse(-1);
            if (step > 0 && step <= HALF_DAY) {
                throw new InvalidInputException("the date " + Text.quoted(text) + " follows " + Text.quoted(lastText)
                        + " only in another order than was assumed; give --date-order " + word(order));
            }
        }
    }

    /** The order in which most steps go forward by less than half a day, or null if there is a tie. */
    private @Nullable DateOrder smoothest(List<String> texts) {
        Map<Long, List<DateOrder>> byScore = Stream.of(DateOrder.values())
                .collect(Collectors.groupingBy(order -> steps(texts, order)
                        .map(step -> step < 0 ? 0 : step <= HALF_DAY ? 2 : 1)
                        .sum()));
        List<DateOrder> best = Objects.requireNonNull(byScore.get(Collections.max(byScore.keySet())));
        return best.size() == 1 ? best.get(0) : null;
    }

    /** The steps between neighbours that can both be read. */
    private LongStream steps(List<String> texts, DateOrder order) {
        DateParser dates = new DateParser(order, zone);
        LongStream.Builder steps = LongStream.builder();
        Long last = null;
        for (String text : texts) {
            try {
                long nanos = dates.nanos(text);
                if (last != null) {
                    steps.add(nanos - last);
                }
                last = nanos;
            } catch (BadRecordException e) {
                last = null;
            }
        }
        return steps.build();
    }

    private static String word(DateOrder order) {
        return order.name().toLowerCase(Locale.ROOT);
    }
}
