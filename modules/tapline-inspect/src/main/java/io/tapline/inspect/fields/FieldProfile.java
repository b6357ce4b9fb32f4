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

/**
 * Statistics of the values at one path in the messages. A {@code *} in the path stands for each element of an array or
 * a map.
 */
final class FieldProfile {
    static final String STAR = "*";

    private static final int EXAMPLES = 64;
    private static final int HASH_BITS = 17;
    private static final double NEARLY_ALL = 0.9;

    final Map<String, FieldProfile> members = new LinkedHashMap<>();
    final List<String> steps;
    final @Nullable FieldProfile parent;

    /** How often the field occurred. */
    int count;

    /** The least and the greatest length of the field, where it is an array. */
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

    /** Creates the root, which stands for the whole message. */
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

    /** Splits the field's own key into lower-case words: {@code deviceId} becomes "device id". */
    String words() {
        String key = steps.get(steps.size() - 1).replaceFirst("^\\$(header\\.)?", "");
        return key.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})|[^\\p{L}\\d*]+", " ")
                .strip()
                .toLowerCase(Locale.ROOT);
    }

    /**
     * Returns the repeated element that contains this field: the nearest {@code *} above it, or else the whole message.
     */
    FieldProfile scope() {
        return parent == null ? this : parent.isStar() ? parent : parent.scope();
    }

    boolean isStar() {
        return !steps.isEmpty() && steps.get(steps.size() - 1).equals(STAR);
    }

    /**
     * Whether this field applies to every occurrence of {@code inner}, as the time of a batch applies to each of its
     * readings.
     */
    boolean covers(FieldProfile inner) {
        List<String> own = scope().steps;
        return !isStar()
                && own.size() <= inner.steps.size()
                && inner.steps.subList(0, own.size()).equals(own);
    }

    /** The fraction of the elements of its {@link #scope} in which the field occurs. */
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

    /**
     * Whether the field may hold measurements. In a batch, one field can hold numbers for some sensors and text for
     * others, so a fifth of numbers is enough there.
     */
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

    /** The first distinct values that the field had. */
    Set<String> examples() {
        return examples;
    }

    boolean mostly(Predicate<String> holds) {
        return hasValues() && examples.stream().filter(holds).count() >= 0.75 * examples.size();
    }

    boolean varies() {
        return examples.size() > 1;
    }

    /**
     * Whether values repeat, as a sensor's name does and a message's id does not. The number of distinct values is
     * estimated by linear counting.
     */
    boolean recurs() {
        double size = 1 << HASH_BITS;
        double distinct = Math.max(examples.size(), -size * Math.log(1 - hashes.cardinality() / size));
        return !varies() || distinct <= 0.7 * count;
    }
}
