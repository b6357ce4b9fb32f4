package io.tapline.recordings.table;

import io.tapline.design.InvalidInputException;
import io.tapline.formats.RecordLimits;
import io.tapline.formats.text.NumberParser;
import io.tapline.text.Text;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** How a column spells its numbers. The other mark, spaces and apostrophes may group thousands. */
public enum DecimalMark {
    /** 1,234.5 */
    POINT,
    /** 1.234,5 */
    COMMA,
    /** No cell has shown the mark yet, so each cell is judged by itself. */
    UNKNOWN;

    private static final Pattern POINT_GROUPS = Pattern.compile("[-+]?[1-9]\\d{0,2}([,'\u2019\\h]\\d{3})++(\\.\\d*)?");
    private static final Pattern COMMA_GROUPS = Pattern.compile("[-+]?[1-9]\\d{0,2}([.'\u2019\\h]\\d{3})++(,\\d*)?");
    private static final Pattern FORTRAN = Pattern.compile("[-+]?\\d*\\.\\d+[Dd][-+]\\d+");

    /** The mark that most cells require. Cells that can be read with either mark do not count. */
    public static DecimalMark of(List<String> cells) {
        int lead = 0;
        for (String cell : cells) {
            lead += (POINT.plain(cell) == null ? 0 : 1) - (COMMA.plain(cell) == null ? 0 : 1);
        }
        return lead > 0 ? POINT : lead < 0 ? COMMA : UNKNOWN;
    }

    public static boolean isIn(String cell) {
        return cell.indexOf('.') >= 0 || cell.indexOf(',') >= 0;
    }

    public static boolean isNumber(String cell) {
        return POINT.plain(cell) != null || COMMA.plain(cell) != null;
    }

    public static InvalidInputException ambiguous(String cell) {
        return new InvalidInputException("the mark in " + Text.quoted(cell)
                + " could set off decimals or thousands; give --decimal point or --decimal comma");
    }

    /** The cell as {@link NumberParser#isPlain} text, or null if it is no number. */
    @Nullable
    public String plain(String cell) {
        if (this != UNKNOWN) {
            return (this == POINT || cell.indexOf('.') < 0) && NumberParser.isPlain(cell) ? cell : respell(cell);
        }
        String point = POINT.plain(cell);
        if (point != null && cell.indexOf(',') >= 0 && COMMA.plain(cell) != null) {
            throw ambiguous(cell);
        }
        return point != null ? point : COMMA.plain(cell);
    }

    private @Nullable String respell(String cell) {
        if (cell.isEmpty() || cell.length() > RecordLimits.NUMBER_CHARS) {
            return null;
        }
        String text = cell.replace('\u2212', '-');
        if (this == COMMA && text.indexOf('.') < 0 && NumberParser.isPlain(text.replace(',', '.'))) {
            return text.replace(',', '.');
        }
        if ((this == POINT ? POINT_GROUPS : COMMA_GROUPS).matcher(text).matches()) {
            return text.replaceAll(this == POINT ? "[^-\\d.]" : "[^-\\d,]", "").replace(',', '.');
        }
        if (this == POINT
                && (NumberParser.isPlain(text) || FORTRAN.matcher(text).matches())) {
            return text.replace('D', 'E').replace('d', 'E');
        }
        return null;
    }
}
