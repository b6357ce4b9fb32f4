package io.tapline.recordings.rows;

import io.tapline.design.InvalidInputException;
import io.tapline.recordings.Row;
import io.tapline.recordings.columns.Column;
import io.tapline.recordings.columns.ColumnRoles;
import io.tapline.recordings.columns.Columns;
import io.tapline.recordings.table.Cells;
import io.tapline.recordings.table.DecimalMark;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * Checks that later rows agree with the roles that were inferred from the first ones. It notices a second series under
 * the same sensor name, time that steps back, and numbers in a column that was left out as empty.
 */
final class SeriesCheck {
    private static final int LEAST_ROWS = 10;
    private static final long HOUR = TimeUnit.HOURS.toNanos(1);

    private final ColumnRoles roles;

    /** The columns that no sensor has changed so far, and that may therefore name a series. Text comes first. */
    private final List<Column> steady = new ArrayList<>();

    private final List<Column> empty = new ArrayList<>();
    private final Map<String, Series> sensors = new HashMap<>();
    private final List<String> warnings = new ArrayList<>();
    private long stepsBack;
    private StepBack first = new StepBack(0, 0);
    private StepBack longest = first;

    private record StepBack(long line, long nanos) {
        String words() {
            return "on line " + line + " by " + Units.seconds(nanos / 1e9);
        }
    }

    private static final class Series {
        private final Map<Integer, String> labels = new HashMap<>();
        private long start;
        private long latest;
        private long rows;
    }

    SeriesCheck(ColumnRoles roles, boolean sensorInferred) {
        this.roles = roles;
        roles.leftOut().forEach((column, reason) -> (reason.equals(ColumnRoles.EMPTY) ? empty : steady).add(column));
        steady.addAll(roles.signals());
        steady.removeIf(column -> !sensorInferred || column.kind().isStamp() || column.packets());
        steady.sort(Comparator.comparing(Column::isNumeric));
    }

    void add(Cells cells, Row row) {
        Series series = sensors.computeIfAbsent(row.sensor(), name -> new Series());
        long time = row.timeNanos();
        if (series.rows == 0) {
            series.start = time;
            series.latest = time;
        }
        boolean startsOver =
                series.rows >= LEAST_ROWS && time < series.latest && time - series.start < series.latest - time;
        if (!row.isEmpty()) {
            steady.removeIf(column -> changes(column, series, cells, startsOver));
        }
        if (time < series.latest) {
            StepBack step = new StepBack(row.line(), series.latest - time);
            first = stepsBack++ == 0 ? step : first;
            longest = step.nanos > longest.nanos ? step : longest;
        }
        series.latest = time;
        series.rows++;
        empty.removeIf(column -> DecimalMark.isNumber(cells.get(column.index()))
                && warnings.add(column.quoted() + " was left out as empty, but has numbers from line " + row.line()
                        + "; name it in --columns to filter it"));
    }

    List<String> warnings() {
        List<String> all = new ArrayList<>(warnings);
        if (stepsBack > 0) {
            all.add("the time steps back " + first.words()
                    + (stepsBack > 1 ? ", and " + Text.count(stepsBack - 1) + " more times" : "")
                    + (longest.equals(first) ? "" : ", most " + longest.words())
                    + "; rows are sorted within --max-disorder, and beyond it --on-rewind applies"
                    + (longest.nanos <= HOUR && longest.nanos >= HOUR / 2
                            ? "; if summer time ends there, give --time-zone"
                            : ""));
        }
        return all;
    }

    private boolean changes(Column column, Series series, Cells cells, boolean startsOver) {
        String cell = cells.get(column.index());
        String label = series.labels.putIfAbsent(column.index(), cell);
        if (label != null && !label.equals(cell) && startsOver) {
            List<Column> sensor = roles.sensor();
            throw new InvalidInputException("the time starts over as " + column.quoted() + " changes to "
                    + Text.quoted(cell) + "; if that is a second series, give --sensor "
                    + Columns.joined(
                            Stream.concat(sensor.stream(), Stream.of(column)).toList())
                    + ", and if not, --sensor " + Columns.joined(sensor));
        }
        return (label != null && !label.equals(cell)) || (column.isNumeric() && DecimalMark.isIn(cell));
    }
}
