package io.tapline.recordings.time;

import io.tapline.formats.text.NumberParser;
import io.tapline.recordings.table.CellKind;
import io.tapline.recordings.table.ColumnName;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A time in digits alone, such as {@code 2021060314}, {@code 210603} or {@code 1430}.
 *
 * @param year how many digits the year has; 0 if there is no date
 * @param length how many there are in all, before any fraction
 */
public record CompactTime(int year, int length) {
    /**
     * With more distinct values than this, a plain counter would have had 60 to 99 in its last two digits, which a time
     * never has.
     */
    private static final int BEYOND_CHANCE = 61;

    private static final Pattern NUMBER = Pattern.compile("(\\d{1,17})(\\.\\d+)?");
    private static final Pattern DATE = Pattern.compile("((?:18|19|20)\\d\\d)(0[1-9]|1[0-2])(0[1-9]|[12]\\d|3[01])");
    private static final Pattern CLOCK = Pattern.compile("([01]\\d|2[0-4])([0-5]\\d)([0-5]\\d|60)(\\d{3})?");

    /** The compact format that all of a column's numbers fit, or null if there is none or the fit may be chance. */
    public static @Nullable CompactTime of(List<String> cells, ColumnName name, boolean afterDay) {
        List<String> numbers =
                cells.stream().filter(NumberParser::isPlain).distinct().toList();
        int length = numbers.stream()
                .mapToInt(cell -> cell.contains(".") ? cell.indexOf('.') : cell.length())
                .max()
                .orElse(0);
        boolean many = numbers.size() > BEYOND_CHANCE;
        List<CompactTime> likely = new ArrayList<>();
        if (Set.of(8, 10, 12, 14, 17).contains(length)) {
            likely.add(new CompactTime(4, length));
        }
        // Ten digits that start with 1 are seconds since 1970 far more often.
        boolean namedDate = name.isDate() && (length != 10 || !numbers.get(0).startsWith("1"));
        if (Set.of(6, 8, 10, 12).contains(length) && (many || namedDate)) {
            likely.add(new CompactTime(2, length));
        }
        if (length >= 3 && length <= 6 && (many || afterDay) && isClockName(name)) {
            likely.add(name.isDate() ? likely.size() : 0, new CompactTime(0, length + length % 2));
        }
        return likely.stream()
                .filter(digits -> numbers.stream().allMatch(cell -> digits.spell(cell) != null))
                .findFirst()
                .orElse(null);
    }

    private static boolean isClockName(ColumnName name) {
        return (name.isTime() && name.timeUnit() == null)
                || name.bareKey().matches("hhmm(ss)?|hrmn|hourminute|hour|utc");
    }

    public CellKind kind() {
        return year == 0 ? CellKind.CLOCK : length == year + 4 ? CellKind.DATE : CellKind.DATE_TIME;
    }

    /** The cell in ISO 8601; null if it does not fit. */
    public @Nullable String spell(String cell) {
        Matcher number = NUMBER.matcher(cell);
        int missing = number.matches() ? length - number.group(1).length() : -1;
        if (missing < 0 || (missing > 0 && year > 0)) {
            return null;
        }
        String digits = "0".repeat(missing) + number.group(1);
        int split = year == 0 ? 0 : year + 4;
        String century = year == 2 ? TimePart.century(Integer.parseInt(digits.substring(0, 2))) / 100 + "" : "";
        Matcher date = DATE.matcher(century + digits.substring(0, split));
        Matcher clock = CLOCK.matcher(digits.substring(split) + "0".repeat(Math.max(0, split + 6 - length)));
        String fraction = Objects.requireNonNullElse(number.group(2), "");
        if (!clock.matches()
                || (year > 0 && !date.matches())
                || (length != split + 6 && !fraction.matches("(\\.0+)?"))) {
            return null;
        }
        String day = year == 0 ? "" : date.replaceFirst("$1-$2-$3");
        String time = clock.group(1) + ":" + clock.group(2) + ":" + clock.group(3)
                + (clock.group(4) == null ? fraction : "." + clock.group(4));
        return kind() == CellKind.DATE ? day : (day + " " + time).trim();
    }
}
