package io.tapline.inspect.fields;

import io.tapline.formats.lines.Line;
import io.tapline.formats.text.BooleanWords;
import io.tapline.formats.text.NumberParser;
import io.tapline.messages.syntax.MessageCursor.Kind;
import io.tapline.recordings.RecordingOptions;
import io.tapline.recordings.columns.Column;
import io.tapline.recordings.columns.Columns;
import io.tapline.recordings.table.Cells;
import io.tapline.recordings.table.Table;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Lays messages out as a table, so that their fields get roles just as a file's columns do. Each element of one scope
 * is a row, such as each reading of a batch. It also has the fields of the elements around it.
 */
final class FieldTable implements Table {
    private static final RecordingOptions AS_A_JOB_READS = RecordingOptions.parse(Map.of("decimal", List.of("point")));

    final Field scope;
    final Columns columns;

    /** The fields of the columns. The last columns have none: they hold the keys and indexes that a job adds to names. */
    private final List<Field> fields;

    private final List<String> names;
    private final List<IntFunction<String>> cells = new ArrayList<>();

    FieldTable(Field scope, List<Field> all) {
        this.scope = scope;
        List<Field> scopes =
                Stream.iterate(scope, Objects::nonNull, Field::outerScope).toList();
        fields = all.stream().filter(field -> scopes.contains(field.scope())).toList();
        fields.stream().map(this::cellsOf).forEach(cells::add);
        for (Field star : scopes) {
            if (star.elements.get(0).key() != null || fields.contains(star)) {
                cells.add(row -> {
                    Field.Element element = star.elements.get(elementOf(star, row));
                    return Objects.requireNonNullElse(element.key(), "row " + element.index());
                });
            }
        }
        names = IntStream.range(0, cells.size())
                .mapToObj(i -> i < fields.size() ? fields.get(i).name() : "")
                .toList();
        columns = new Columns(this, takeHead(), AS_A_JOB_READS);
    }

    /** The columns that stand for fields. */
    List<Column> all() {
        return columns.all().subList(0, fields.size());
    }

    /** The columns for the keys that each {@code *} matched. */
    List<Column> keys() {
        return columns.all().subList(fields.size(), cells.size());
    }

    Field field(Column column) {
        return fields.get(column.index());
    }

    List<String> paths(Collection<Column> some) {
        return some.stream().map(column -> field(column).path()).toList();
    }

    List<Column> at(Collection<String> paths) {
        return paths.stream()
                .flatMap(path -> all().stream().filter(column -> field(column).isAt(path)))
                .distinct()
                .toList();
    }

    /** Whether nearly all rows have a value in the column. */
    boolean isUsual(Column column) {
        return columns.cells(column.index()).size() >= 0.9 * columns.rows().size();
    }

    /** Whether the column has a value of its own in each row, and not one for a whole batch. */
    boolean isInEachRow(Column column) {
        return field(column).scope().equals(scope) && !field(column).headsBatch();
    }

    @Override
    public List<String> names() {
        return names;
    }

    @Override
    public List<Cells> takeHead() {
        Map<Integer, double[]> blocks = IntStream.range(0, fields.size())
                .filter(i -> fields.get(i).longest > 0)
                .boxed()
                .collect(Collectors.toMap(Function.identity(), i -> new double[0]));
        return IntStream.range(0, scope.elements.size())
                .mapToObj(row -> new Cells(new Line(row + 1, "", false), row(row), blocks, null))
                .toList();
    }

    @Override
    public @Nullable Cells next() {
        return null;
    }

    @Override
    public String description() {
        return "messages";
    }

    /** A view, since copying a batch's fields into each of its rows could fill the heap. */
    private List<String> row(int row) {
        return new AbstractList<>() {
            @Override
            public String get(int column) {
                return cells.get(column).apply(row);
            }

            @Override
            public int size() {
                return cells.size();
            }
        };
    }

    private IntFunction<String> cellsOf(Field field) {
        boolean headsBatch = field.headsBatch();
        // One field may carry numbers for some tags, and states or text for others.
        boolean measures = field.kinds.contains(Kind.NUMBER)
                && (field.kinds.contains(Kind.BOOLEAN) || 5 * field.numbers().count() > field.values.size());
        return row -> {
            int element = elementOf(field.scope(), row);
            String cell = field.values.getOrDefault(
                    headsBatch ? element - field.scope().elements.get(element).index() : element, "");
            if (!measures || NumberParser.isPlain(cell)) {
                return cell;
            }
            return BooleanWords.matches(cell) ? NumberParser.format(BooleanWords.valueOf(cell)) : "";
        };
    }

    /** The number of the element of {@code outer} that holds this row. */
    private int elementOf(Field outer, int row) {
        int element = row;
        for (Field inner = scope; inner != null && !inner.equals(outer); inner = inner.outerScope()) {
            element = inner.elements.get(element).owner();
        }
        return element;
    }
}
