package io.tapline.recordings.columns;

import io.tapline.formats.text.DateParser;
import io.tapline.formats.text.NumberParser;
import io.tapline.recordings.table.CellKind;
import io.tapline.recordings.table.Cells;
import io.tapline.recordings.table.ColumnName;
import io.tapline.recordings.table.DecimalMark;
import io.tapline.recordings.time.CompactTime;
import io.tapline.text.Text;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One column, as the first rows show it.
 *
 * @param index counted from 0
 * @param name as the file has it; may be empty
 * @param label a name that no other column has
 * @param unit its entry in the unit row; may be empty
 * @param kind what most of its cells are
 * @param packets whether it holds arrays
 * @param mark how it spells numbers
 * @param suffix the unit that its cells carry, as in {@code 23.5 °C}; may be empty
 * @param digits how its cells spell a time, if they do so in digits alone
 */
public record Column(
        int index,
        ColumnName name,
        String label,
        ColumnName unit,
        CellKind kind,
        boolean packets,
        DecimalMark mark,
        String suffix,
        @Nullable CompactTime digits) {
    private static final Pattern WITH_SUFFIX = Pattern.compile("[-+]?[\\d.,]++\\h*+(\\D.{0,9})");

    /** The unit that follows the number in nearly all of the cells; empty if there is none. */
    static String commonSuffix(List<String> cells) {
        Matcher first = WITH_SUFFIX.matcher(cells.get(cells.size() / 2));
        if (!first.matches() || !(first.group(1).equals(";") || new ColumnName(first.group(1)).isUnit())) {
            return "";
        }
        String suffix = first.group(1);
        long fitting = cells.stream()
                .filter(cell -> cell.endsWith(suffix) && DecimalMark.isNumber(without(suffix, cell)))
                .count();
        return fitting >= 0.9 * cells.size() ? suffix : "";
    }

    static String without(String suffix, String cell) {
        if (suffix.isEmpty() || !cell.endsWith(suffix)) {
            return cell;
        }
        return cell.substring(0, cell.length() - suffix.length())
                .replace('\u00a0', ' ')
                .trim();
    }

    Column withMark(DecimalMark other) {
        return new Column(index, name, label, unit, kind, packets, other, suffix, digits);
    }

    /** The cell's number; NaN if it has none. */
    public double number(Cells row) {
        String plain = mark.plain(without(suffix, row.get(index)));
        return plain == null ? Double.NaN : NumberParser.parsePlain(plain);
    }

    /** The cell as {@link DateParser} reads it. */
    public String stamp(Cells row) {
        String spelled = digits == null ? null : digits.spell(row.get(index));
        return spelled == null ? row.get(index) : spelled;
    }

    public boolean isNumeric() {
        return kind == CellKind.NUMBER;
    }

    /** The column's name as an error message shows it. */
    public String quoted() {
        return name.text().isEmpty() ? label : Text.quoted(label);
    }
}
