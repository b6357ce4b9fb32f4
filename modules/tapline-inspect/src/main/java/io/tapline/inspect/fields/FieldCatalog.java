package io.tapline.inspect.fields;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tapline.formats.BadRecordException;
import io.tapline.inspect.sample.SampledMessages;
import io.tapline.messages.FieldPaths;
import io.tapline.messages.Message;
import io.tapline.messages.syntax.MessageCursor;
import io.tapline.messages.syntax.MessageCursor.Kind;
import io.tapline.messages.syntax.MessageSyntax;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Lists the fields that occur in the sampled messages, including the Kafka key and headers. */
final class FieldCatalog {
    private static final int MOST_FIELDS = 2000;
    private static final int MOST_VISITS = 3_000_000;

    /** An object with this many different keys is taken for a map from sensor names to readings. */
    private static final int MOST_KEYS = 200;

    private static final int LONGEST_VECTOR = 3;
    private static final int LONGEST_TUPLE = 8;

    private final MessageCursor cursor;

    /**
     * The paths of the objects whose keys are sensor names. All members of such an object count as one field, {@code
     * *}.
     */
    private final Set<List<String>> folded;

    private final FieldProfile root = new FieldProfile();
    private int fields;
    private int visits;

    private FieldCatalog(MessageCursor cursor, Set<List<String>> folded) {
        this.cursor = cursor;
        this.folded = folded;
    }

    /** The fields that hold values, in the messages' order. An array of samples is one field. */
    static List<FieldProfile> of(SampledMessages messages, MessageSyntax syntax, boolean keysMayBeNames) {
        MessageCursor cursor = syntax.newCursor();
        Set<List<String>> folded = new HashSet<>();
        while (true) {
            FieldCatalog catalog = new FieldCatalog(cursor, folded);
            messages.stream().forEach(message -> catalog.read(message, messages.headers()));
            if (!keysMayBeNames || !catalog.fold(catalog.root)) {
                return leaves(catalog.root);
            }
        }
    }

    private void read(Message message, Set<String> headers) {
        byte[] value = message.value();
        if (value == null || visits > MOST_VISITS) {
            return;
        }
        try {
            cursor.read(value, message, (key, index) -> visit(root));
        } catch (BadRecordException e) {
            // The message is counted as a reject later, when the sample is decoded.
            return;
        }
        addBeside(FieldPaths.KEY, message.key());
        headers.forEach(
                name -> addBeside(FieldPaths.HEADER + name, message.headers().last(name)));
    }

    private void addBeside(String path, byte @Nullable [] bytes) {
        FieldProfile field = bytes != null && DetectedFormat.isText(bytes) ? member(root, path) : null;
        if (field != null) {
            field.count++;
            field.add(Kind.TEXT, new String(bytes, UTF_8));
        }
    }

    private void visit(@Nullable FieldProfile field) throws IOException, BadRecordException {
        visits++;
        Kind kind = cursor.kind();
        if (field == null || kind == Kind.BROKEN || kind == Kind.UNSET) {
            return;
        }
        field.count++;
        if (kind == Kind.OBJECT) {
            boolean names = folded.contains(field.steps);
            cursor.forEach((key, index) -> visit(member(field, names || key == null ? FieldProfile.STAR : key)));
        } else if (kind == Kind.ARRAY) {
            visitArray(field);
        } else {
            field.add(kind, cursor.text());
        }
    }

    private void visitArray(FieldProfile array) throws IOException, BadRecordException {
        int[] length = {0};
        cursor.forEach((key, index) -> {
            length[0]++;
            if (cursor.kind().hasMembers()) {
                visit(member(array, FieldProfile.STAR));
            } else if (index < LONGEST_TUPLE) {
                if (index == 0 && cursor.kind() == Kind.NUMBER) {
                    array.add(Kind.NUMBER, cursor.text());
                }
                visit(member(array, Integer.toString(index)));
            }
        });
        array.shortest = Math.min(array.shortest, length[0]);
        array.longest = Math.max(array.longest, length[0]);
    }

    private @Nullable FieldProfile member(FieldProfile parent, String step) {
        FieldProfile member = parent.members.get(step);
        if (member == null && fields < MOST_FIELDS && parent.members.size() <= MOST_KEYS) {
            fields++;
            member = new FieldProfile(parent, step);
            parent.members.put(step, member);
        }
        return member;
    }

    /** Marks the outermost objects whose keys are sensor names, and returns whether it found a new one. */
    private boolean fold(FieldProfile field) {
        if (hasNamesForKeys(field) && folded.add(field.steps)) {
            return true;
        }
        boolean found = false;
        for (FieldProfile member : field.members.values()) {
            found |= fold(member);
        }
        return found;
    }

    /** Keys are taken for sensor names if there are very many, or if each member has its own time at the same path. */
    private static boolean hasNamesForKeys(FieldProfile field) {
        List<FieldProfile> inside = field.members.values().stream()
                .filter(member -> !FieldPaths.isFromKafka(member.path()))
                .toList();
        if (inside.isEmpty() || field.longest > 0 || inside.get(0).isStar()) {
            return false;
        }
        Set<List<List<String>>> timePlaces = inside.stream()
                .filter(member -> !member.members.isEmpty())
                .map(member -> leaves(member).stream()
                        .filter(TimeFieldFinder::holdsTimes)
                        .map(time -> time.steps.subList(member.steps.size(), time.steps.size()))
                        .toList())
                .collect(Collectors.toSet());
        long holders =
                inside.stream().filter(member -> !member.members.isEmpty()).count();
        boolean alike = timePlaces.size() == 1 && !timePlaces.contains(List.of());
        boolean oddKey = inside.size() == 1 && inside.get(0).path().matches(".*[ \\d-].*");
        return inside.size() >= MOST_KEYS || (alike && (holders > 1 || oddKey));
    }

    private static List<FieldProfile> leaves(FieldProfile field) {
        List<FieldProfile> leaves = new ArrayList<>();
        boolean isBlock = field.longest > 0 && field.members.containsKey("0") && !isTuple(field);
        if (field.hasValues() && field.parent != null && (isBlock || field.longest == 0)) {
            leaves.add(field);
        }
        if (!isBlock) {
            field.members.values().forEach(member -> leaves.addAll(leaves(member)));
        }
        return leaves;
    }

    /**
     * Whether each position in the array has its own meaning, as in [x, y, z] or [time, value]. Other arrays are blocks
     * of samples.
     */
    private static boolean isTuple(FieldProfile array) {
        boolean mixed =
                array.members.values().stream().anyMatch(part -> part.isText() || TimeFieldFinder.holdsTimes(part))
                        && !array.members.values().stream().allMatch(TimeFieldFinder::holdsTimes);
        return array.shortest == array.longest
                && array.longest > 1
                && array.longest <= (mixed ? LONGEST_TUPLE : LONGEST_VECTOR);
    }
}
