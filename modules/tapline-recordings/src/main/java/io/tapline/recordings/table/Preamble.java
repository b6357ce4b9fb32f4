package io.tapline.recordings.table;

import io.tapline.design.InvalidInputException;
import io.tapline.formats.text.NumberParser;
import io.tapline.recordings.columns.EpochUnits;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The lines above a table's data, and the rate that they state. */
final class Preamble {
    /**
     * Matches a setting's value, which may be repeated for each channel. A comma before exactly three digits could
     * separate thousands, so it does not match.
     */
    private static final String VALUE =
            "\\s*(?:[(\\[](?<before>\\p{L}+)[)\\]])?[\\s:=,;\"]+(?<value>0,\\d+|\\d+(?:\\.\\d+|,(?!\\d{3}\\b)\\d+)?)"
                    + "(?<power>e[-+]?\\d+)?(?:[\\s,;]+\\k<value>\\k<power>?)*\\s*(?<after>[\\p{L}/]+)?[\\s,;\"]*$";

    private static final Pattern RATE =
            Pattern.compile("(?i)(?:(?:sampl(?:e|ing)|scan)[ _]?(?:rate|freq(?:uency)?)|\\bfs)" + VALUE);
    private static final Pattern PERIOD = Pattern.compile(
            "(?i)(?:\\b(?:delta[ _]?[xt]|dt|x?increment|sampl(?:e|ing)[ _]?(?:interval|period)|time[ _]?step)|(?<vague>interval))"
                    + VALUE);
    private static final int LONGEST_LINE = 1000;

    private final Set<String> keys = new HashSet<>();
    private final OptionalDouble rateHz;

    /** {@code bare} says that the lines are a start time and a rate without keys; see {@link #startAndRateLead}. */
    Preamble(List<Cells> lines, boolean bare) {
        List<String> texts = new ArrayList<>();
        lines.forEach(line -> texts.add(textOf(line)));
        lines.forEach(line -> keys.add(line.get(0)));
        // Oscilloscopes also put a value below its key.
        for (int i = 1; i < lines.size(); i++) {
            for (int column = 1; column < lines.get(i).extent(); column++) {
                texts.add(lines.get(i - 1).get(column) + " " + lines.get(i).get(column));
            }
        }
        rateHz = bare
                ? OptionalDouble.of(lone(lines.get(1)))
                : texts.stream()
                        .mapToDouble(Preamble::rateIn)
                        .filter(rate -> rate > 0 && rate <= 1e9)
                        .findFirst();
    }

    /**
     * Whether the first two rows are a Unix start time and a rate, as numbers without keys. If the first row looks like
     * a start time but the second is not clearly a rate, the file is refused as ambiguous.
     */
    static boolean startAndRateLead(List<Cells> rows, @Nullable Double givenRateHz) {
        if (rows.size() < 4
                || EpochUnits.of(lone(rows.get(0))) == null
                || rows.stream()
                        .skip(1)
                        .map(row -> row.get(0))
                        .anyMatch(
                                cell -> NumberParser.isPlain(cell) && Math.abs(NumberParser.parsePlain(cell)) > 1e7)) {
            return false;
        }
        double rate = lone(rows.get(1));
        if (rate > 0 && (rows.get(1).extent() > 1 || Objects.equals(givenRateHz, rate))) {
            return true;
        }
        long line = rows.get(0).line().number();
        throw new InvalidInputException("line " + line + " looks like a start time, not a value; give --skip " + line
                + (rate > 0
                        ? ", or if the next line is the rate, --skip " + (line + 1) + " --rate " + Text.rounded(rate, 9)
                        : "")
                + "; --header none keeps it");
    }

    /** Whether the text is the key of a setting that gives the rate or the period. */
    static boolean namesRate(String key) {
        return rateIn(key + " 1") > 0;
    }

    OptionalDouble rateHz() {
        return rateHz;
    }

    /**
     * Whether a row among the data repeats a line of the preamble. If it states a different rate, the file is refused.
     */
    boolean repeats(Cells row) {
        if (!keys.contains(row.get(0))) {
            return false;
        }
        double rate = rateIn(textOf(row));
        if (rate > 0 && rate != rateHz.orElse(rate)) {
            throw new InvalidInputException("line " + row.line().number() + " changes the rate to " + Units.hertz(rate)
                    + "; split the file there");
        }
        return true;
    }

    /** The one number that all the row's cells hold, or NaN. */
    private static double lone(Cells row) {
        boolean same = NumberParser.isPlain(row.get(0))
                && Set.copyOf(row.texts().subList(0, row.extent())).size() == 1;
        return same ? NumberParser.parsePlain(row.get(0)) : Double.NaN;
    }

    private static String textOf(Cells line) {
        return line.fault() == null
                ? String.join(" ", line.texts())
                : line.line().text();
    }

    /** NaN if the text states neither a rate nor a period. */
    private static double rateIn(String text) {
        if (text.length() > LONGEST_LINE) {
            return Double.NaN;
        }
        Matcher rate = RATE.matcher(text);
        if (rate.find()) {
            return switch (unit(rate)) {
                case "", "hz", "Hz", "HZ", "sps", "S/s", "Sa/s" -> value(rate);
                case "khz", "kHz", "KHz", "KHZ", "kS/s", "kSa/s" -> 1e3 * value(rate);
                case "MHz", "MS/s", "MSa/s" -> 1e6 * value(rate);
                default -> Double.NaN;
            };
        }
        Matcher period = PERIOD.matcher(text);
        if (!period.find()) {
            return Double.NaN;
        }
        TimeUnit unit = unit(period).isEmpty() && period.group("vague") == null
                ? TimeUnit.SECONDS
                : new ColumnName(unit(period)).timeUnit();
        return unit == null ? Double.NaN : 1e9 / (value(period) * unit.toNanos(1));
    }

    private static double value(Matcher stated) {
        return Double.parseDouble(
                stated.group("value").replace(',', '.') + Objects.requireNonNullElse(stated.group("power"), ""));
    }

    private static String unit(Matcher stated) {
        return Objects.requireNonNullElse(
                stated.group("after"), Objects.requireNonNullElse(stated.group("before"), ""));
    }
}
