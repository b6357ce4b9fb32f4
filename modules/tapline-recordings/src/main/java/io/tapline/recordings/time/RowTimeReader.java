package io.tapline.recordings.time;

import io.tapline.formats.BadRecordException;
import io.tapline.formats.text.DateParser;
import io.tapline.formats.text.NumberParser;
import io.tapline.formats.text.NumericTimes;
import io.tapline.recordings.RecordingOptions;
import io.tapline.recordings.columns.Column;
import io.tapline.recordings.columns.ColumnRoles;
import io.tapline.recordings.columns.Columns;
import io.tapline.recordings.table.CellKind;
import io.tapline.recordings.table.Cells;
import io.tapline.text.Text;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the time of each row from its time columns. */
public final class RowTimeReader {
    private static final long DAY = TimeUnit.DAYS.toNanos(1);
    private static final long SPREADSHEET_EPOCH = -25_569 * DAY;
    private static final Map<TimePart, TimeUnit> OF_DAY =
            Map.of(TimePart.HOUR, TimeUnit.HOURS, TimePart.MINUTE, TimeUnit.MINUTES, TimePart.SECOND, TimeUnit.SECONDS);

    private final Map<TimePart, Column> parts;
    private final List<Column> columns;
    private final @Nullable Column zoneColumn;
    private final @Nullable ZoneId zone;
    private final TimeUnitFinder.@Nullable Choice numeric;
    private final long epoch;
    private final TimeUnit offsetUnit;
    private final DateReader dates;

    public RowTimeReader(ColumnRoles roles, Columns table, RecordingOptions options) {
        parts = roles.time().parts();
        columns = roles.time().columns();
        zoneColumn = roles.time().zone();
        zone = options.timeZone();
        Column whole = parts.get(TimePart.WHOLE);
        numeric = whole != null && whole.isNumeric() ? TimeUnitFinder.infer(whole, roles, table, options) : null;
        boolean serial = whole != null
                && numeric != null
                && numeric.unit() == TimeUnit.DAYS
                && TimeUnitFinder.isSpreadsheetDate(whole.number(table.rows().get(0)));
        epoch = serial ? SPREADSHEET_EPOCH : 0;
        Column offset = parts.get(TimePart.OFFSET);
        offsetUnit = Optional.ofNullable(options.timeOffsetUnit())
                .or(() ->
                        Optional.ofNullable(offset).map(column -> column.name().timeUnit()))
                .orElse(unit());
        dates = new DateReader(
                numeric == null ? table.rows().stream().map(this::text).toList() : List.of(), options);
    }

    /** The row's time cells. A number gets a decimal point, as all output has. */
    public List<String> cells(Cells row) {
        return columns.size() == 1
                ? List.of(plain(columns.get(0), row))
                : columns.stream().map(column -> plain(column, row)).toList();
    }

    public long nanos(Cells row, String sensor) throws BadRecordException {
        Column offset = parts.get(TimePart.OFFSET);
        for (Column column : columns) {
            if (row.get(column.index()).isEmpty() && !column.equals(offset)) {
                throw new BadRecordException("the time is missing");
            }
        }
        long base = baseNanos(row, sensor);
        return offset == null || row.get(offset.index()).isEmpty()
                ? base
                : NumericTimes.plus(base, number(offset, row), offsetUnit);
    }

    private long baseNanos(Cells row, String sensor) throws BadRecordException {
        if (numeric == null) {
            return dates.nanos(text(row), sensor);
        }
        long nanos = epoch
                + NumericTimes.nanos(number(Objects.requireNonNull(parts.get(TimePart.WHOLE)), row), numeric.unit());
        // A spreadsheet's days are wall-clock time too.
        return epoch == 0 || zone == null
                ? nanos
                : dates.nanos(
                        LocalDateTime.ofInstant(Instant.ofEpochSecond(0, nanos), ZoneOffset.UTC)
                                .toString(),
                        sensor);
    }

    /**
     * Formats a time in the style of the time column. It is for times that no row has, such as the points of a grid.
     */
    public String spell(long nanos) {
        if (numeric != null && (epoch == 0 || zone == null)) {
            return NumericTimes.format(nanos - epoch, numeric.unit());
        }
        Instant instant = Instant.ofEpochSecond(0, nanos);
        if (columns.stream().allMatch(column -> column.kind() == CellKind.CLOCK)) {
            return DateTimeFormatter.ISO_LOCAL_TIME.format(instant.atOffset(ZoneOffset.UTC));
        }
        return zone == null ? instant.toString() : DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(instant.atZone(zone));
    }

    public TimeUnit unit() {
        return numeric == null || epoch != 0 ? TimeUnit.MILLISECONDS : numeric.unit();
    }

    public String description() {
        String names = Stream.concat(columns.stream(), Stream.ofNullable(zoneColumn))
                .map(Column::quoted)
                .collect(Collectors.joining(" + "));
        boolean zoned = zone != null && (numeric == null || epoch != 0);
        return names
                + (numeric == null
                        ? dates.description()
                        : " in " + NumericTimes.symbol(numeric.unit()) + numeric.reason())
                + (zoned ? ", in " + zone : "");
    }

    private static String plain(Column column, Cells row) {
        String cell = row.get(column.index());
        return column.isNumeric() ? Objects.requireNonNullElse(column.mark().plain(cell), cell) : cell;
    }

    private static String number(Column column, Cells row) throws BadRecordException {
        String cell = plain(column, row);
        if (!NumberParser.isPlain(cell)) {
            throw new BadRecordException("the time " + Text.quoted(cell) + " is not a number");
        }
        return cell;
    }

    /**
     * Joins the row's time cells into one text for {@link DateParser}. If a part is out of range, the cells are joined
     * unchanged, so that the reject shows them.
     */
    private String text(Cells row) {
        Column whole = parts.get(TimePart.WHOLE);
        String zoneName = zoneColumn == null ? "" : " " + row.get(zoneColumn.index());
        if (whole != null) {
            return whole.stamp(row) + (whole.kind() == CellKind.DATE ? "" : zoneName);
        }
        try {
            String clock = clock(row);
            return (date(row) + " " + clock + (clock.isEmpty() ? "" : zoneName)).trim();
        } catch (DateTimeException e) {
            return String.join(" | ", cells(row));
        }
    }

    private String date(Cells row) {
        Column date = parts.get(TimePart.DATE);
        if (date != null || !parts.containsKey(TimePart.YEAR)) {
            return date == null ? "" : date.stamp(row);
        }
        int year = (int) value(TimePart.YEAR, row, 0);
        year += TimePart.century(year);
        return (parts.containsKey(TimePart.DAY_OF_YEAR)
                        ? LocalDate.ofYearDay(year, (int) value(TimePart.DAY_OF_YEAR, row, 1))
                        : LocalDate.of(year, (int) value(TimePart.MONTH, row, 1), (int) value(TimePart.DAY, row, 1)))
                .toString();
    }

    private String clock(Cells row) {
        Column clock = parts.get(TimePart.CLOCK);
        if (clock != null || !parts.containsKey(TimePart.HOUR)) {
            return clock == null ? "" : clock.stamp(row);
        }
        Duration time = Duration.ofNanos(OF_DAY.entrySet().stream()
                .mapToLong(part -> Math.round(
                        value(part.getKey(), row, 0) * part.getValue().toNanos(1)))
                .sum());
        // Some days end with hour 24, which no LocalTime has.
        return time.toHours()
                + DateTimeFormatter.ISO_LOCAL_TIME
                        .format(LocalTime.MIDNIGHT.plus(time))
                        .substring(2);
    }

    private double value(TimePart part, Cells row, double absent) {
        Column column = parts.get(part);
        double value = column == null ? absent : column.number(row);
        if (!part.allows(value)) {
            throw new DateTimeException(part.name());
        }
        return value;
    }
}
