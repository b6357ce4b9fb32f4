package io.tapline.text;

import io.tapline.design.InvalidInputException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Numbers, frequencies and durations as flags and job files spell them. */
public final class Units {
    private static final String DECIMAL = "[+-]?(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?\\d++)?";
    private static final Pattern NUMBER = Pattern.compile(DECIMAL);
    private static final Pattern FREQUENCY = Pattern.compile("(" + DECIMAL + ")\\s*((?i:k?hz|rad/s))?");
    private static final Pattern PER_TIME =
            Pattern.compile("(" + DECIMAL + ")\\s*/\\s*(" + DECIMAL + ")?\\s*(\\p{L}+)");
    private static final Pattern DURATION = Pattern.compile("(" + DECIMAL + ")\\s*(\\p{L}+)");

    private record TimeScale(String symbol, long nanos) {}

    private static final List<TimeScale> TIME_SCALES = List.of(
            new TimeScale("d", 86_400_000_000_000L),
            new TimeScale("h", 3_600_000_000_000L),
            new TimeScale("min", 60_000_000_000L),
            new TimeScale("s", 1_000_000_000L),
            new TimeScale("ms", 1_000_000L),
            new TimeScale("us", 1_000L),
            new TimeScale("ns", 1L));

    private Units() {}

    /** Whether {@code text} is a decimal number, with or without an exponent. */
    public static boolean isNumber(String text) {
        return NUMBER.matcher(text.strip()).matches();
    }

    /** Reads a finite decimal number. */
    public static double number(String text) {
        return finite(isNumber(text) ? Double.parseDouble(text.strip()) : Double.NaN, text, "a finite number");
    }

    /** Reads a count. */
    public static int wholeNumber(String text) {
        try {
            return Integer.parseInt(text.strip());
        } catch (NumberFormatException e) {
            throw new InvalidInputException(Text.quoted(text) + " is not a whole number of at most 9 digits", e);
        }
    }

    /** Reads {@code 50}, {@code 50Hz}, {@code 1.2kHz}, {@code 400rad/s} or {@code 1/5min}. */
    public static double frequencyHz(String text) {
        Matcher plain = FREQUENCY.matcher(text.strip());
        Matcher perTime = PER_TIME.matcher(text.strip());
        double hz = Double.NaN;
        if (plain.matches()) {
            double value = Double.parseDouble(plain.group(1));
            hz = switch (plain.group(2) == null ? "hz" : plain.group(2).toLowerCase(Locale.ROOT)) {
                case "khz" -> value * 1000;
                case "rad/s" -> value / (2 * Math.PI);
                default -> value;
            };
        } else if (perTime.matches()) {
            double periods = perTime.group(2) == null ? 1 : Double.parseDouble(perTime.group(2));
            double seconds = timeScale(perTime.group(3))
                    .map(scale -> periods * scale.nanos() / 1e9)
                    .orElse(Double.NaN);
            hz = Double.parseDouble(perTime.group(1)) / seconds;
        }
        return finite(hz, text, "a frequency; write a finite one such as 50, 50Hz, 1.2kHz, 400rad/s or 1/5min");
    }

    /** Reads {@code 100ms}, {@code 2s}, {@code 5min}, {@code 6h} or {@code 1d}; also {@code us}, {@code ns} and 0. */
    public static Duration duration(String text) {
        if (text.strip().equals("0")) {
            return Duration.ZERO;
        }
        Matcher parts = DURATION.matcher(text.strip());
        Optional<TimeScale> scale = parts.matches() ? timeScale(parts.group(2)) : Optional.empty();
        if (scale.isEmpty()) {
            throw new InvalidInputException(
                    Text.quoted(text) + " is not a duration; write one such as 100ms, 2s, 5min, 6h or 1d");
        }
        double value = Double.parseDouble(parts.group(1));
        double nanos = value * scale.get().nanos();
        if (!(nanos >= 0 && nanos < 0x1p63)) {
            throw new InvalidInputException("a duration must be from 0 to 292 years, but is " + Text.quoted(text));
        }
        return Duration.ofNanos(Math.round(nanos));
    }

    /** Writes a frequency for a message: {@code 500 Hz}. */
    public static String hertz(double hz) {
        return Text.rounded(hz, 6) + " Hz";
    }

    /** Writes a duration in its largest unit, to four digits, as {@link #duration} reads it: {@code 1.5s}. */
    public static String format(Duration duration) {
        return seconds(BigDecimal.valueOf(duration.getSeconds())
                .add(BigDecimal.valueOf(duration.getNano(), 9))
                .doubleValue());
    }

    /** Writes a time in seconds like {@link #format}. */
    public static String seconds(double seconds) {
        double nanos = seconds * 1e9;
        for (TimeScale scale : TIME_SCALES) {
            if (Math.abs(nanos) >= scale.nanos()) {
                return Text.rounded(nanos / scale.nanos(), 4) + scale.symbol();
            }
        }
        return "0s";
    }

    /** Writes a delay in samples and in time: {@code 37 samples (37ms)}. */
    public static String delay(double rateHz, double samples) {
        return Text.rounded(Math.rint(samples * 10) / 10, 7) + (samples == 1 ? " sample (" : " samples (")
                + seconds(samples / rateHz) + ")";
    }

    private static Optional<TimeScale> timeScale(String symbol) {
        String plain = symbol.replace('µ', 'u').replace('μ', 'u');
        return TIME_SCALES.stream().filter(unit -> unit.symbol().equals(plain)).findFirst();
    }

    private static double finite(double value, String text, String expected) {
        if (!Double.isFinite(value)) {
            throw new InvalidInputException(Text.quoted(text) + " is not " + expected);
        }
        return value;
    }
}
