package io.tapline.formats.text;

import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The part of a text that reads like {@code 9:05}, {@code 09:05:07} or {@code 09:05:07.250}.
 *
 * @param start the index of its first character
 * @param end the index after its last
 * @param hours the first number, which exceeds 23 in elapsed time
 * @param nanosPastHour all the rest
 * @param stopwatch whether it is minutes and seconds with a fraction, as in {@code 59:58.7}
 */
record TimeOfDay(int start, int end, int hours, long nanosPastHour, boolean stopwatch) {
    private static final long SECOND = 1_000_000_000L;
    private static final int MOST_HOUR_DIGITS = 5;

    /** Finds the time of day around the text's first colon, or returns null. */
    static @Nullable TimeOfDay find(String text) {
        int colon = text.indexOf(':');
        int start = colon;
        while (start > 0 && NumberParser.isDigit(text.charAt(start - 1))) {
            start--;
        }
        int second = start < colon && colon - start <= MOST_HOUR_DIGITS ? sixtieths(text, colon) : -1;
        if (second < 0) {
            return null;
        }
        int first = Integer.parseInt(text, start, colon, 10);
        int at = NumberParser.afterDigits(text, colon + 1);
        int third = sixtieths(text, at);
        if (third >= 0) {
            at = NumberParser.afterDigits(text, at + 1);
        }
        int end = afterFraction(text, at);
        long fraction = end == at ? 0 : fraction(text, at, end);
        if (third < 0 && end > at) {
            return new TimeOfDay(start, end, 0, (first * 60L + second) * SECOND + fraction, true);
        }
        return new TimeOfDay(start, end, first, (second * 60L + Math.max(third, 0)) * SECOND + fraction, false);
    }

    /** Nanoseconds since midnight, with the hours as given. */
    long nanos(int hourOfDay) {
        return TimeUnit.HOURS.toNanos(hourOfDay) + nanosPastHour;
    }

    /** The minutes or seconds (60 in a leap second) after the colon at {@code at}, or -1. */
    private static int sixtieths(String text, int at) {
        if (!text.startsWith(":", at)) {
            return -1;
        }
        int end = NumberParser.afterDigits(text, at + 1);
        int value = end == at + 2 || end == at + 3 ? Integer.parseInt(text, at + 1, end, 10) : -1;
        return value <= 60 ? value : -1;
    }

    private static int afterFraction(String text, int at) {
        int end =
                at < text.length() && ".,:".indexOf(text.charAt(at)) >= 0 ? NumberParser.afterDigits(text, at + 1) : at;
        return end > at + 1 ? end : at;
    }

    private static long fraction(String text, int mark, int end) {
        // After a colon, loggers write a count of milliseconds, not always padded.
        if (text.charAt(mark) == ':' && end - mark <= 4) {
            return TimeUnit.MILLISECONDS.toNanos(Integer.parseInt(text, mark + 1, end, 10));
        }
        long nanos = 0;
        long weight = SECOND;
        for (int i = mark + 1; i < end && weight > 1; i++) {
            weight /= 10;
            nanos += (text.charAt(i) - '0') * weight;
        }
        return nanos;
    }
}
