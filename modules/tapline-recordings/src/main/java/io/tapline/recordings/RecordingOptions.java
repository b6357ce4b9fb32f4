package io.tapline.recordings;

import io.tapline.design.InvalidInputException;
import io.tapline.design.internal.ParameterException;
import io.tapline.formats.text.DateOrder;
import io.tapline.formats.text.DateParser;
import io.tapline.formats.text.NumericTimes;
import io.tapline.recordings.table.DecimalMark;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about a recording. Whatever is null or empty is inferred. A column is a name, or a position from 1.
 *
 * @param time the time column; {@code A+B+C} joins its parts; {@code none} counts rows
 * @param timeUnit the unit of numeric times
 * @param timeOffset a column whose number is added to the time
 * @param timeOffsetUnit the unit of that number
 * @param sensor the column that names the sensor, or {@code none}
 * @param columns the value columns
 * @param rateHz samples per second
 * @param separator between cells; a space stands for runs of them
 * @param decimal the decimal mark
 * @param dateOrder how to read 03/04/2024
 * @param encoding the name of the character set
 * @param timeZone of dates that name none; null is UTC
 * @param skip how many lines to pass over at the start
 * @param header the line that names the columns, or 0 for none
 * @param lastResortRateHz for rows with no time, where nothing else gives their rate
 */
public record RecordingOptions(
        @Nullable String time,
        @Nullable TimeUnit timeUnit,
        @Nullable String timeOffset,
        @Nullable TimeUnit timeOffsetUnit,
        @Nullable String sensor,
        List<String> columns,
        @Nullable Double rateHz,
        @Nullable Character separator,
        @Nullable DecimalMark decimal,
        @Nullable DateOrder dateOrder,
        @Nullable String encoding,
        @Nullable ZoneId timeZone,
        int skip,
        @Nullable Integer header,
        @Nullable Double lastResortRateHz)
        implements Serializable {
    /** The names of the options that {@link #parse} reads. Flags and job files use the same names. */
    public static final List<String> WORDS = List.of(
            "time",
            "time-unit",
            "time-offset",
            "time-offset-unit",
            "sensor",
            "columns",
            "rate",
            "separator",
            "decimal",
            "date-order",
            "encoding",
            "time-zone",
            "skip",
            "header");

    /** Infers everything. */
    public static final RecordingOptions INFERRED = parse(Map.of());

    /** Reads the {@link #WORDS}; a wrong value throws {@link ParameterException}. */
    public static RecordingOptions parse(Map<String, List<String>> words) {
        return new RecordingOptions(
                one(words, "time", Function.identity()),
                one(words, "time-unit", NumericTimes::unit),
                one(words, "time-offset", Function.identity()),
                one(words, "time-offset-unit", NumericTimes::unit),
                one(words, "sensor", Function.identity()),
                List.copyOf(words.getOrDefault("columns", List.of())),
                one(words, "rate", RecordingOptions::rate),
                one(words, "separator", RecordingOptions::separator),
                one(words, "decimal", RecordingOptions::decimal),
                one(words, "date-order", RecordingOptions::dateOrder),
                one(words, "encoding", RecordingOptions::encoding),
                one(words, "time-zone", DateParser::zone),
                Objects.requireNonNullElse(one(words, "skip", text -> lines(text, "a number of lines")), 0),
                one(words, "header", text -> text.equals("none") ? 0 : lines(text, "a line's number, or none")),
                null);
    }

    /** Returns a copy with this {@link #lastResortRateHz}. */
    public RecordingOptions orCountedAt(OptionalDouble rate) {
        return new RecordingOptions(
                time,
                timeUnit,
                timeOffset,
                timeOffsetUnit,
                sensor,
                columns,
                rateHz,
                separator,
                decimal,
                dateOrder,
                encoding,
                timeZone,
                skip,
                header,
                rate.isPresent() ? rate.getAsDouble() : null);
    }

    private static <T> @Nullable T one(Map<String, List<String>> words, String word, Function<String, T> read) {
        List<String> values = words.get(word);
        if (values == null) {
            return null;
        }
        if (values.size() != 1) {
            throw new ParameterException(word, word + " takes one value, but has " + values.size());
        }
        try {
            return read.apply(values.get(0));
        } catch (InvalidInputException e) {
            String message = String.valueOf(e.getMessage());
            throw new ParameterException(word, message.startsWith(word) ? message : word + " " + message);
        }
    }

    private static double rate(String text) {
        double rate = Units.frequencyHz(text);
        if (!(rate > 0 && rate <= 1e9)) {
            throw wrong("above 0 and at most 1 GHz, since times are whole nanoseconds", text);
        }
        return rate;
    }

    private static int lines(String text, String rule) {
        if (!text.matches("\\d{1,9}")) {
            throw wrong(rule, text);
        }
        return Integer.parseInt(text);
    }

    private static char separator(String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "comma" -> ',';
            case "semicolon" -> ';';
            case "tab", "\\t" -> '\t';
            case "space", "spaces" -> ' ';
            default -> {
                if (!text.matches("[^\"\r\n]")) {
                    throw wrong("comma, semicolon, tab, spaces or one character", text);
                }
                yield text.charAt(0);
            }
        };
    }

    private static DecimalMark decimal(String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "point", "." -> DecimalMark.POINT;
            case "comma", "," -> DecimalMark.COMMA;
            default -> throw wrong("point or comma", text);
        };
    }

    private static DateOrder dateOrder(String text) {
        if (!text.matches("(?i)dmy|mdy|ymd")) {
            throw wrong("dmy, mdy or ymd", text);
        }
        return DateOrder.valueOf(text.toUpperCase(Locale.ROOT));
    }

    private static String encoding(String text) {
        try {
            return Charset.forName(text).name();
        } catch (IllegalArgumentException e) {
            throw wrong("a character set such as windows-1250 or Shift_JIS", text);
        }
    }

    private static InvalidInputException wrong(String rule, String text) {
        return new InvalidInputException("must be " + rule + ", but is " + Text.quoted(text));
    }
}
