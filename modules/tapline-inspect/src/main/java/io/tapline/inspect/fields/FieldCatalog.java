package io.tapline.inspect.fields;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tapline.formats.BadRecordException;
import io.tapline.inspect.sample.SampledMessages;
import io.tapline.messages.FieldPaths;
import io.tapline.messages.Message;
import io.tapline.messages.syntax.MessageCursor;
import io.tapline.messages.syntax.MessageCursor.Kind;
import io.tapline.recordings.table.CellKind;
import java.io.IOException;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Lists the fields of the sampled messages, including the Kafka key, timestamp and headers. It keeps the values of the
 * first messages, and of each later one that has a new field, such as a status that is seldom bad.
 */
final class FieldCatalog {
    private static final int MOST_FIELDS = 2000;
    private static final int MOST_KEPT_VISITS = 200_000;
    private static final int MOST_VISITS = 3_000_000;
    private static final int LONGEST_VALUE = 100;

    /** An object with this many different keys is taken for a map from sensor names to readings. */
    private static final int MOST_KEYS = 200;

    private static final int LONGEST_VECTOR = 3;
    private static final int LONGEST_TUPLE = 12;

    private final MessageCursor cursor;

    /** The paths of the objects whose keys are sensor names. All members of such an object count as one field, {@code *}. */
    private final Set<List<String>> folded;

    private final Field root = new Field();
    private int fields;
    private int visits;
    private boolean keepsValues;

    private FieldCatalog(MessageCursor cursor, Set<List<String>> folded) {
        this.cursor = cursor;
        this.folded = folded;
    }

    /**
     * Returns the fields that hold values, in the messages' order. An array of samples is one field.
     *
     * @param givenPaths paths that are known to be right; an object in which one has a {@code *} is a map of names
     */
    static List<Field> of(SampledMessages messages, DetectedFormat format, List<String> givenPaths) {
        MessageCursor cursor = Objects.requireNonNull(format.syntax()).newCursor();
        Set<List<String>> folded = new HashSet<>();
        while (true) {
            FieldCatalog catalog = new FieldCatalog(cursor, folded);
            messages.stream().forEach(message -> catalog.add(message, messages.headers()));
            if (format.isLine() || !catalog.fold(catalog.root, givenPaths)) {
                return leaves(catalog.root).toList();
            }
        }
    }

    private void add(Message message, Set<String> headers) {
        int known = fields;
        keepsValues = visits < MOST_KEPT_VISITS;
        if (visits < MOST_VISITS) {
            read(message, headers);
        }
        if (!keepsValues && fields > known) {
            keepsValues = true;
            read(message, headers);
        }
    }

    private void read(Message message, Set<String> headers) {
        byte[] value = message.value();
        if (value == null) {
            return;
        }
        try {
            cursor.read(value, message, (key, index) -> visit(root, null, 0));
        } catch (BadRecordException e) {
            // The message is counted as a reject later, when the sample is decoded.
            return;
        }
        addBeside(FieldPaths.KEY, message.key());
        headers.forEach(
                name -> addBeside(FieldPaths.HEADER + name, message.headers().last(name)));
        if (message.kafkaMillis() >= 0) {
            keep(member(root, FieldPaths.TIMESTAMP), Kind.NUMBER, Long.toString(message.kafkaMillis()));
        }
    }

    private void addBeside(String path, byte @Nullable [] bytes) {
        if (bytes != null && DetectedFormat.isText(bytes)) {
            keep(member(root, path), Kind.TEXT, new String(bytes, UTF_8));
        }
    }

    private void visit(@Nullable Field field, @Nullable String key, int index) throws IOException, BadRecordException {
        visits++;
        Kind kind = cursor.kind();
        if (field == null || kind == Kind.BROKEN || kind == Kind.UNSET || kind == Kind.NULL || kind == Kind.BYTES) {
            return;
        }
        if (keepsValues && field.scope().equals(field)) {
            Field outer = field.outerScope();
            field.elements.add(new Field.Element(outer == null ? 0 : outer.elements.size() - 1, index, key));
        }
        if (kind == Kind.OBJECT) {
            boolean names = folded.contains(field.steps);
            cursor.forEach((inner, at) -> visit(member(field, names || inner == null ? Field.STAR : inner), inner, at));
        } else if (kind == Kind.ARRAY) {
            visitArray(field);
        } else {
            keep(field, kind, cursor.text());
        }
    }

    private void visitArray(Field array) throws IOException, BadRecordException {
        int[] length = {0};
        cursor.forEach((key, index) -> {
            length[0]++;
            if (cursor.kind().hasMembers()) {
                visit(member(array, Field.STAR), null, index);
            } else if (index < LONGEST_TUPLE) {
                if (index == 0 && cursor.kind() == Kind.NUMBER) {
                    keep(array, Kind.NUMBER, cursor.text());
                }
                visit(member(array, Integer.toString(index)), null, index);
            }
        });
        array.shortest = Math.min(array.shortest, length[0]);
        array.longest = Math.max(array.longest, length[0]);
    }

    private void keep(@Nullable Field field, Kind kind, String text) {
        if (field != null && keepsValues) {
            field.kinds.add(kind);
            field.values.put(
                    field.scope().elements.size() - 1,
                    text.substring(0, Math.min(text.length(), LONGEST_VALUE)).strip());
        }
    }

    private @Nullable Field member(Field parent, String step) {
        if (!parent.members.containsKey(step) && fields < MOST_FIELDS && parent.members.size() <= MOST_KEYS) {
            fields++;
            parent.members.put(step, new Field(parent, step));
        }
        return parent.members.get(step);
    }

    /** Marks the outermost objects whose keys are sensor names, and returns whether it found a new one. */
    private boolean fold(Field field, List<String> givenPaths) {
        String inside = new Field(field, Field.STAR).path() + ".";
        boolean isGiven = givenPaths.stream().anyMatch(path -> path.startsWith(inside));
        if (field.longest == 0 && (isGiven || hasNamesForKeys(field)) && folded.add(field.steps)) {
            return true;
        }
        return field.members.values().stream()
                        .filter(member -> fold(member, givenPaths))
                        .count()
                > 0;
    }

    /** Keys are taken for sensor names if there are very many, or if each member has its own time or "value" at one path. */
    private static boolean hasNamesForKeys(Field field) {
        List<Field> inside = field.members.values().stream()
                .filter(member -> !FieldPaths.isFromKafka(member.steps.get(0)))
                .toList();
        List<Field> holders =
                inside.stream().filter(member -> !member.members.isEmpty()).toList();
        Set<List<List<String>>> places = holders.stream()
                .map(member -> leaves(member)
                        .filter(leaf -> leaf.holdsTimes() || leaf.name().matches("(?i)v|val|value"))
                        .map(leaf -> leaf.steps.subList(member.steps.size(), leaf.steps.size()))
                        .toList())
                .collect(Collectors.toSet());
        boolean alike = places.size() == 1
                && !places.contains(List.of())
                && holders.stream().flatMap(FieldCatalog::leaves).noneMatch(Transport::isOutdated);
        boolean oddKey = inside.size() == 1
                && inside.get(0).steps.get(field.steps.size()).matches(".*[ \\d-].*");
        return inside.size() >= MOST_KEYS || (alike && (holders.size() > 1 || oddKey));
    }

    private static Stream<Field> leaves(Field field) {
        boolean isBlock = field.longest > 0 && field.members.containsKey("0") && !isTuple(field);
        boolean isLeaf = !field.values.isEmpty() && field.parent != null && (isBlock || field.longest == 0);
        return Stream.concat(
                isLeaf ? Stream.of(field) : Stream.empty(),
                isBlock ? Stream.empty() : field.members.values().stream().flatMap(FieldCatalog::leaves));
    }

    /** Whether each position in the array has its own meaning, as in [x, y, z] or [time, value]. Other arrays are blocks of samples. */
    private static boolean isTuple(Field array) {
        if (array.shortest < array.longest || array.longest == 1 || array.longest > LONGEST_TUPLE) {
            return false;
        }
        Collection<Field> parts = array.members.values();
        if (parts.stream().anyMatch(part -> part.kind() == CellKind.TEXT || part.holdsTimes())
                && !parts.stream().allMatch(Field::holdsTimes)) {
            return true;
        }
        // A list of names beside the array names its positions.
        boolean isNamed = array.parent != null
                && array.parent.members.values().stream()
                        .anyMatch(other -> other.longest == array.longest
                                && other.members.values().stream().anyMatch(Field::isInListOfText));
        boolean isTall = array.isStar() && array.parent != null && array.parent.longest > array.longest;
        return isTall
                ? runsDownColumns(array, 2)
                : array.longest <= LONGEST_VECTOR || isNamed || runsDownColumns(array, 0.25);
    }

    /**
     * Whether each position is a signal: its value changes from one array to the next by no more than {@code ratio}
     * times the step to its neighbour. In a block of samples, neighbours are the closer.
     */
    private static boolean runsDownColumns(Field array, double ratio) {
        double[] last = array.members
                .getOrDefault(Integer.toString(array.longest - 1), array)
                .numbers()
                .toArray();
        double[] beside = array.members
                .getOrDefault(Integer.toString(array.longest - 2), array)
                .numbers()
                .toArray();
        return last.length > 1
                && IntStream.range(1, Math.min(last.length, beside.length))
                                .mapToDouble(
                                        i -> ratio * Math.abs(last[i] - beside[i]) - Math.abs(last[i] - last[i - 1]))
                                .sum()
                        >= 0;
    }
}
