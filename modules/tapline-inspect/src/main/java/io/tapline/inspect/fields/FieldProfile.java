package io.tapline.inspect.fields;

import io.tapline.formats.text.NumberParser;
import io.tapline.messages.syntax.MessageCursor.Kind;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One place in the messages, and what stood there. */
final class FieldProfile {
    static final String STAR = "*";

    private static final int EXAMPLES = 64;
    private static final int HASH_BITS = 17;
    private static final double NEARLY_ALL = 0.9;

    final Map<String, FieldProfile> members = new LinkedHashMap<>();
    final List<String> steps;
    final @Nullable FieldProfile parent;

    /** How often it was there. */
    int count;

    /** The lengths of its arrays. */
    int shortest = Integer.MAX_VALUE;

    int longest;

    private final Set<String> examples = new LinkedHashSet<>();
    private final BitSet hashes = new BitSet();
    private int numbers;
    private int quotedNumbers;
    private int fractions;
    private int texts;
    private int instants;
    private int booleans;

    /** The message as a whole. */
    FieldProfile() {
        parent = null;
        steps = List.of();
    }

    FieldProfile(FieldProfile parent, String step) {
        this.parent = parent;
        steps = new ArrayList<>(parent.steps);
        steps.add(step);
    }

    void add(Kind kind, String text) {
        boolean quoted = kind == Kind.TEXT && NumberParser.isPlain(text.strip());
        if (kind == Kind.NUMBER || quoted) {
            numbers++;
            quotedNumbers += quoted ? 1 : 0;
            fractions += text.indexOf('.') >= 0 ? 1 : 0;
        } else if (kind == Kind.TEXT && !NumberParser.isMissing(text)) {
            texts++;
        } else if (kind == Kind.INSTANT) {
            instants++;
        } else if (kind == Kind.BOOLEAN) {
            booleans++;
        } else {
            return;
        }
        if (examples.size() < EXAMPLES) {
            examples.add(text.substring(0, Math.min(text.length(), 100)).strip());
        } else if (fractions == 0) {
            hashes.set((text.hashCode() * 0x9E3779B9) >>> (Integer.SIZE - HASH_BITS));
        }
    }

    String path() {
        return String.join(".", steps);
    }

    /** The words of its last key, in lower case and with spaces between them. */
    String words() {
        String key = steps.get(steps.size() - 1).replaceFirst("^\\$(header\\.)?", "");
        return key.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})|[^\\p{L}\\d*]+", " ")
                .strip()
                .toLowerCase(Locale.ROOT);
    }

    /** The element that it belongs to: the nearest star above it, or else the message. */
    FieldProfile scope() {
        return parent == null ? this : parent.isStar() ? parent : parent.scope();
    }

    boolean isStar() {
        return !steps.isEmpty() && steps.get(steps.size() - 1).equals(STAR);
    }

    /** Whether each element that holds {@code inner} has one of this field, itself or around it. */
    boolean covers(FieldProfile inner) {
        List<String> own = scope().steps;
        return !isStar()
                && own.size() <= inner.steps.size()
                && inner.steps.subList(0, own.size()).equals(own);
    }

    /** The share of its elements that have it. */
    double presence() {
        return (double) count / scope().count;
    }

    boolean isUsual() {
        return presence() >= NEARLY_ALL;
    }

    boolean hasValues() {
        return !examples.isEmpty();
    }

    boolean isNumeric() {
        return numbers > 0 && numbers >= NEARLY_ALL * (numbers + texts + instants + booleans);
    }

    /** In a batch, one field may hold the numbers of some sensors, and the states of others. */
    boolean mayMeasure() {
        return isNumeric() || (scope().isStar() && 5 * (numbers - quotedNumbers) > count);
    }

    boolean isQuoted() {
        return 2 * quotedNumbers > numbers;
    }

    boolean isWhole() {
        return isNumeric() && fractions == 0;
    }

    boolean isText() {
        return texts > instants + booleans && !isNumeric();
    }

    boolean isInstant() {
        return instants > numbers + texts;
    }

    /** The first different values. */
    Set<String> examples() {
        return examples;
    }

    boolean mostly(Predicate<String> holds) {
        return hasValues() && examples.stream().filter(holds).count() >= 0.75 * examples.size();
    }

    boolean varies() {
        return examples.size() > 1;
    }

    /** Whether values come again, as a sensor's name does and a message's id does not. Counts by linear counting. */
    boolean recurs() {
        double size = 1 << HASH_BITS;
        double distinct = Math.max(examples.size(), -size * Math.log(1 - hashes.cardinality() / size));
        return !varies() || distinct <= 0.7 * count;
    }
}
