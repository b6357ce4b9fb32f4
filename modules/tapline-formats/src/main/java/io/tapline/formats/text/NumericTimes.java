package io.tapline.formats.text;

import io.tapline.design.InvalidInputException;
import io.tapline.formats.BadRecordException;
import io.tapline.text.Text;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/** Times as decimal numbers of some unit. They never pass through a double, so no digit is lost. */
public final class NumericTimes {
    /** No time in range has more digits than this before its point, or needs more zeros after it. */
    private static final int MOST_DIGITS = 30;

    private NumericTimes() {}

    /** The unit that a flag or a job file names. */
    public static TimeUnit unit(String word) {
        String symbol = word.toLowerCase(Locale.ROOT).replace('\u00b5', 'u').replace('\u03bc', 'u');
        for (TimeUnit unit : TimeUnit.values()) {
            if (symbol(unit).equals(symbol)) {
                return unit;
            }
        }
        throw new InvalidInputException("time-unit must be s, ms, us, ns, min, h or d, but is " + Text.quoted(word));
    }

    /** The unit's spelling in flags and job files. */
    public static String symbol(TimeUnit unit) {
        return switch (unit) {
            case NANOSECONDS -> "ns";
            case MICROSECONDS -> "us";
            case MILLISECONDS -> "ms";
            case SECONDS -> "s";
            case MINUTES -> "min";
            case HOURS -> "h";
            case DAYS -> "d";
        };
    }

    /** Converts a whole number of units. */
    public static long nanos(long time, TimeUnit unit) throws BadRecordException {
        long nanos = unit.toNanos(time);
        if (nanos == Long.MAX_VALUE || nanos == Long.MIN_VALUE) {
            throw outOfRange(Long.toString(time), unit);
        }
        return nanos;
    }

    /** Converts text that {@link NumberParser#isPlain}, to the nearest nanosecond. */
    public static long nanos(String time, TimeUnit unit) throws BadRecordException {
        try {
            BigDecimal number = new BigDecimal(time);
            // Rounding 1e999999999 would take minutes.
            long digits = (long) number.precision() - number.scale();
            if (digits < -MOST_DIGITS || number.signum() == 0) {
                return 0;
            }
            if (digits > MOST_DIGITS) {
                throw outOfRange(time, unit);
            }
            int zeros = decimals(unit);
            BigDecimal nanos =
                    zeros < 0 ? number.multiply(BigDecimal.valueOf(unit.toNanos(1))) : number.scaleByPowerOfTen(zeros);
            return nanos.setScale(0, RoundingMode.HALF_EVEN).longValueExact();
        } catch (ArithmeticException | NumberFormatException e) {
            throw outOfRange(time, unit);
        }
    }

    /** Adds an offset, whose text {@link NumberParser#isPlain}, to a time in nanoseconds. */
    public static long plus(long nanos, String offset, TimeUnit unit) throws BadRecordException {
        try {
            return Math.addExact(nanos, nanos(offset, unit));
        } catch (ArithmeticException | BadRecordException e) {
            throw new BadRecordException("the time offset " + Text.quoted(offset) + " in " + symbol(unit)
                    + " leads outside the years 1678 to 2261; check time-offset-unit");
        }
    }

    /** The time in the unit, with decimals only where needed. */
    public static String format(long nanos, TimeUnit unit) {
        long perUnit = unit.toNanos(1);
        if (nanos % perUnit == 0) {
            return Long.toString(nanos / perUnit);
        }
        int scale = decimals(unit);
        if (scale < 0) {
            return BigDecimal.valueOf(nanos)
                    .divide(BigDecimal.valueOf(perUnit), new MathContext(20))
                    .toPlainString();
        }
        long digits = nanos;
        for (; digits % 10 == 0; digits /= 10) {
            scale--;
        }
        return BigDecimal.valueOf(digits, scale).toPlainString();
    }

    /** The power of ten between the unit and a nanosecond, or -1 if it is none. */
    private static int decimals(TimeUnit unit) {
        return switch (unit) {
            case NANOSECONDS -> 0;
            case MICROSECONDS -> 3;
            case MILLISECONDS -> 6;
            case SECONDS -> 9;
            default -> -1;
        };
    }

    private static BadRecordException outOfRange(String time, TimeUnit unit) {
        return new BadRecordException("the time " + Text.quoted(time) + " in " + symbol(unit)
                + " is outside the years 1678 to 2261; check time-unit");
    }
}
