package io.tapline.inspect.fields;

import io.tapline.formats.text.DateParser;
import io.tapline.formats.text.NumberParser;
import io.tapline.messages.syntax.MessageCursor.Kind;
import io.tapline.recordings.columns.EpochUnits;
import io.tapline.recordings.table.CellKind;
import io.tapline.recordings.table.ColumnName;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One path in the sampled messages, with the values that were found there. A {@code *} in the path stands for each
 * element of an array or a map.
 */
final class Field {
    static final String STAR = "*";

    private static final int EXAMPLES = 20;
    private static final Pattern GENERIC_KEY = Pattern.compile("(?i)id|name|code|symbol");

    /**
     * A message, or one element that a {@code *} matched.
     *
     * @param owner the number of the enclosing element
     * @param key null in an array
     */
    record Element(int owner, int index, @Nullable String key) {}

    final List<String> steps = new ArrayList<>();
    final @Nullable Field parent;
    final Map<String, Field> members = new LinkedHashMap<>();

    /** Only the root and a {@code *} have elements. */
    final List<Element> elements = new ArrayList<>();

    /** The values, by the number of their element in the {@link #scope}. A block has its first sample here. */
    final Map<Integer, String> values = new LinkedHashMap<>();

    final Set<Kind> kinds = EnumSet.noneOf(Kind.class);

    /** The least and the greatest length of the field, where it is an array. */
    int shortest = Integer.MAX_VALUE;

    int longest;

    /** Creates the root, which stands for the whole message. */
    Field() {
        parent = null;
    }

    Field(Field parent, String step) {
        this.parent = parent;
        steps.addAll(parent.steps);
        steps.add(step);
    }

    /** The path for a job. A field that only the first element of each batch has is addressed there. */
    String path() {
        List<String> own = new ArrayList<>(steps);
        if (headsBatch()) {
            own.set(scope().steps.size() - 1, "0");
        }
        return String.join(".", own);
    }

    /** Whether a job's path finds this field. */
    boolean isAt(String path) {
        return path().matches(regexOf(path))
                || (isOnlyInFirstElements() && path().equals(path.replaceFirst("^0", STAR)));
    }

    /** Whether this field is inside the object or array that a path finds. */
    boolean isWithin(String path) {
        return path().matches(regexOf(path) + "\\..*");
    }

    private static String regexOf(String path) {
        return Stream.of(path.split("\\.", -1))
                .map(step -> step.equals(STAR) ? "[^.]*" : Pattern.quote(step))
                .collect(Collectors.joining("\\."));
    }

    /** The field's key, with that of its parent if it says little alone, as in {@code device.id}. */
    String name() {
        String key = steps.get(steps.size() - 1);
        if (key.matches("\\d+|\\*")) {
            return "";
        }
        return GENERIC_KEY.matcher(key).matches() && steps.size() > 1 ? steps.get(steps.size() - 2) + " " + key : key;
    }

    /** Whether the key of an object or array on the way to this field fits the test. */
    boolean isUnder(Predicate<ColumnName> test) {
        return steps.subList(0, steps.size() - 1).stream().map(ColumnName::new).anyMatch(test);
    }

    /** Returns the repeated element that holds this field: the nearest {@code *}, or else the whole message. */
    Field scope() {
        return parent == null || isStar() ? this : parent.scope();
    }

    /** The scope around this one, or null for the root. */
    @Nullable
    Field outerScope() {
        return parent == null ? null : parent.scope();
    }

    boolean isStar() {
        return parent != null && steps.get(steps.size() - 1).equals(STAR);
    }

    /** Whether the first element of each batch has this field on behalf of all others. */
    boolean headsBatch() {
        boolean measures = kinds.contains(Kind.NUMBER) && varies() && !name().matches("(?i).*id|bv");
        return isOnlyInFirstElements()
                && (!measures || holdsTimes())
                && values.size() < scope().elements.size()
                && scope().elements.stream()
                                .filter(element -> element.index == 0)
                                .count()
                        == values.size();
    }

    private boolean isOnlyInFirstElements() {
        List<Element> elements = scope().elements;
        return scope().isStar()
                && !isStar()
                && values.keySet().stream()
                        .map(elements::get)
                        .allMatch(element -> element.index == 0 && element.key == null);
    }

    /** The fraction of the elements of its scope that have the field. */
    double presence() {
        return (double) values.size() / scope().elements.size();
    }

    boolean isInListOfText() {
        return parent != null
                && parent.longest > 1
                && parent.members.values().stream().allMatch(part -> part.kind() == CellKind.TEXT);
    }

    boolean varies() {
        return values.values().stream().distinct().limit(2).count() > 1;
    }

    CellKind kind() {
        return CellKind.common(values.values().stream().limit(EXAMPLES).toList(), new DateParser(null));
    }

    boolean holdsTimes() {
        return kind().isStamp()
                || (!values.isEmpty()
                        && numbers()
                                        .limit(EXAMPLES)
                                        .filter(number -> EpochUnits.of(number) != null)
                                        .count()
                                == Math.min(EXAMPLES, values.size()));
    }

    /** The values that are numbers. */
    DoubleStream numbers() {
        return values.values().stream().filter(NumberParser::isPlain).mapToDouble(NumberParser::parsePlain);
    }
}
