package io.tapline.recordings.rows;

import io.tapline.design.InvalidInputException;
import io.tapline.recordings.RecordingOptions;
import io.tapline.recordings.columns.Column;
import io.tapline.recordings.columns.ColumnRoles;
import io.tapline.recordings.columns.Columns;
import io.tapline.recordings.table.CellKind;
import io.tapline.recordings.time.TimePart;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Notices signals that belong to another time column than the one in use, as in {@code time,a,time,b}. */
final class SecondClockCheck {
    private final Columns columns;
    private final ColumnRoles roles;
    private final RecordingOptions options;
    private final Map<Column, ColumnClock> read = new HashMap<>();

    SecondClockCheck(Columns columns, ColumnRoles roles, RecordingOptions options) {
        this.columns = columns;
        this.roles = roles;
        this.options = options;
    }

    /** Refuses such a file. With {@code --time} it only returns a warning, and with {@code --columns} too, nothing. */
    Optional<String> check() {
        Column time = Stream.of(TimePart.WHOLE, TimePart.CLOCK, TimePart.DATE)
                .flatMap(part -> Stream.ofNullable(roles.time().parts().get(part)))
                .findFirst()
                .orElse(null);
        if (time == null || (options.time() != null && !options.columns().isEmpty())) {
            return Optional.empty();
        }
        List<Column> others = columns.all().stream()
                .filter(column -> mayBeClock(column, time) && clockOf(column).ticksBeside(clockOf(time)))
                .toList();
        List<Column> clocks = Stream.concat(Stream.of(time), others.stream()).toList();
        Optional<String> finding = others.stream()
                .filter(other ->
                        mayTimeSignals(other, time, clocks) && !clockOf(other).repeats(clockOf(time)))
                .findFirst()
                .map(other -> "from line " + columns.rows().get(0).line().number() + ", " + other.quoted()
                        + " is a second time column, with other steps than " + time.quoted()
                        + "; filter each time column's signals by themselves, as with --time " + flagFor(other)
                        + " --columns " + (nearestSignal(other, clocks) + 1));
        if (finding.isPresent() && options.time() == null) {
            throw new InvalidInputException(finding.get());
        }
        return finding;
    }

    /** A clock may also have no name, or be named after the first one, unless all columns are, like ch1 to ch4. */
    private boolean mayBeClock(Column column, Column time) {
        String stem = ColumnClock.stem(column);
        boolean namedAfter = stem.equals(ColumnClock.stem(time))
                && !columns.all().stream().map(ColumnClock::stem).allMatch(stem::equals);
        return !roles.time().columns().contains(column)
                && (column.kind().isStamp() || (column.isNumeric() && !column.packets()))
                && !column.name().isArrival()
                && (ColumnClock.isNamedAsTime(column) || column.name().text().isEmpty() || namedAfter);
    }

    /** Signals stand beside their time column. If two time columns stand together, any signal may belong to either. */
    private boolean mayTimeSignals(Column other, Column time, List<Column> clocks) {
        int left = Math.min(other.index(), time.index());
        int right = Math.max(other.index(), time.index());
        if (columns.all().subList(left, right).stream().noneMatch(column -> isSignal(column, clocks))) {
            return clockOf(other).isEvenTwinOf(clockOf(time));
        }
        return roles.signals().stream()
                .anyMatch(signal -> isSignal(signal, clocks) && ownerOf(signal, clocks) == other.index());
    }

    /** The index of the time column before the signal, or after it in a file that starts with a signal and ends with a time. */
    private int ownerOf(Column signal, List<Column> clocks) {
        List<Column> layout = columns.all().stream()
                .filter(column -> clocks.contains(column) || isSignal(column, clocks))
                .toList();
        int side = !clocks.contains(layout.get(0)) && clocks.contains(layout.get(layout.size() - 1)) ? 1 : -1;
        return clocks.stream()
                .map(Column::index)
                .filter(index -> side * (index - signal.index()) > 0)
                .min(Comparator.comparing(index -> side * index))
                .orElse(-1);
    }

    private int nearestSignal(Column clock, List<Column> clocks) {
        return columns.all().stream()
                .filter(column -> isSignal(column, clocks))
                .min(Comparator.comparing((Column column) -> ownerOf(column, clocks) != clock.index())
                        .thenComparing(column -> Math.abs(column.index() - clock.index())))
                .map(Column::index)
                .orElse(clock.index());
    }

    private boolean isSignal(Column column, List<Column> clocks) {
        return !clocks.contains(column)
                && (roles.signals().contains(column)
                        || (!options.columns().isEmpty()
                                && column.isNumeric()
                                && !roles.time().columns().contains(column)));
    }

    /** The column's position, joined to that of its date if it holds a time of day. */
    private String flagFor(Column clock) {
        int before = clock.index() - 1;
        boolean dated = clock.kind() == CellKind.CLOCK
                && before >= 0
                && columns.all().get(before).kind() == CellKind.DATE;
        return (dated ? (before + 1) + "+" : "") + (clock.index() + 1);
    }

    private ColumnClock clockOf(Column column) {
        return read.computeIfAbsent(column, key -> new ColumnClock(column, columns));
    }
}
