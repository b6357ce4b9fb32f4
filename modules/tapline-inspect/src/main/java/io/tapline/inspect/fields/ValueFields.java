package io.tapline.inspect.fields;

import io.tapline.messages.FieldPaths;
import io.tapline.messages.syntax.MessageCursor.Kind;
import io.tapline.recordings.columns.Column;
import io.tapline.recordings.columns.SignalFinder;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the measurements among the fields of a table, and the paths with which a job reads them. */
final class ValueFields {
    private static final int MOST_LABELS = 12;

    private ValueFields() {}

    /**
     * Lays the messages out with a row for each element that holds the measurements. That is the innermost one with a
     * device's own data, since a number outside a batch belongs to none of the sensors in it.
     */
    static Optional<FieldTable> table(List<Field> candidates, List<Field> all) {
        return candidates.stream()
                .filter(field -> field.numbers().findAny().isPresent()
                        && !field.holdsTimes()
                        && !field.headsBatch()
                        && !FieldPaths.isFromKafka(field.path()))
                .sorted(Comparator.comparing(Transport::describesJourney)
                        .thenComparing(field -> !field.varies())
                        .thenComparing(field -> !Transport.isInPayload(field))
                        .thenComparing(field -> -field.scope().steps.size()))
                .map(Field::scope)
                .distinct()
                .map(scope -> new FieldTable(scope, all))
                .filter(table -> !measurements(table, table.all(), List.of()).isEmpty())
                .findFirst();
    }

    /** Of the columns that have no other role, those that hold measurements. A doubtful one counts only if no better is left. */
    static List<Column> measurements(FieldTable table, List<Column> free, List<Column> sensor) {
        SignalFinder signals = new SignalFinder(table.columns, sensor);
        List<Column> found = free.stream()
                .filter(column -> column.isNumeric() && column.suffix().isEmpty() && table.isInEachRow(column))
                .filter(column -> !FieldPaths.isFromKafka(table.field(column).path())
                        && !column.name().key().equals("id"))
                .filter(column -> signals.whyNoSignal(column) == null
                        && !(column.packets() && table.field(column).holdsTimes()))
                .toList();
        List<Predicate<Column>> doubts = List.of(
                column -> Transport.describesJourney(table.field(column)),
                // Beside fields that vary, a constant is taken for a setting, and a few quoted whole numbers for
                // labels.
                column -> !column.packets() && !table.field(column).varies(),
                column -> isQuoted(table.field(column))
                        && table.columns.isWhole(column)
                        && table.columns.distinct(List.of(column)) <= MOST_LABELS,
                column -> table.columns.isWhole(column) && signals.stepsBy(column, step -> step == 1));
        for (Predicate<Column> doubt : doubts) {
            List<Column> sure = found.stream().filter(doubt.negate()).toList();
            found = sure.isEmpty() ? found : sure;
        }
        return found;
    }

    /**
     * Returns the paths for the job's {@code values}. A {@code *} is used where it matches only measurements, so that
     * fields added later are read too. It is also used for optional fields, because a path that names a field requires
     * it in every message.
     */
    static List<String> paths(List<Field> values, List<Field> all) {
        Field parent = Objects.requireNonNull(values.get(0).parent);
        boolean ownObject = !parent.equals(values.get(0).scope())
                && parent.longest == 0
                && parent.parent != null
                && values.stream().allMatch(value -> parent.equals(value.parent) && !isQuoted(value))
                && all.stream()
                        .allMatch(other -> !parent.equals(other.parent)
                                || values.contains(other)
                                || !other.kinds.contains(Kind.NUMBER));
        if (ownObject) {
            return List.of(parent.path() + ".*");
        }
        List<Field> usual = values.stream()
                .filter(value -> value.isStar() || value.presence() > 0.99)
                .toList();
        if (usual.size() == values.size()
                || (values.size() == 1 && values.get(0).presence() >= 0.5)) {
            return values.stream().map(Field::path).toList();
        }
        int depth = values.stream().mapToInt(value -> value.steps.size()).max().orElseThrow();
        List<Field> deepest =
                values.stream().filter(value -> value.steps.size() == depth).toList();
        return Stream.concat(
                        Stream.of(starred(deepest)),
                        usual.stream().filter(value -> !deepest.contains(value)).map(Field::path))
                .toList();
    }

    private static boolean isQuoted(Field field) {
        return !field.kinds.contains(Kind.NUMBER);
    }

    /** Merges the paths of fields of equal depth into one, with a {@code *} where they differ. */
    private static String starred(List<Field> fields) {
        List<String> first = fields.get(0).steps;
        return IntStream.range(0, first.size())
                .mapToObj(step ->
                        fields.stream().allMatch(field -> field.steps.get(step).equals(first.get(step)))
                                        && (fields.size() > 1 || step < first.size() - 1)
                                ? first.get(step)
                                : Field.STAR)
                .collect(Collectors.joining("."));
    }
}
