package io.tapline.inspect.fields;

import io.tapline.messages.FieldPaths;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds the fields that hold measurements, and the one that marks their quality. */
final class ValueFieldFinder {
    private static final Pattern BOOKKEEPING = Pattern.compile(
            "\\b(id|uuid|seq|seqno|sequence|index|idx|fcnt|version|ver|fw|firmware|schema|partition|serial|qos)$");
    private static final Pattern QUALITY = Pattern.compile("q|qual|quality|quality code|valid|is valid");
    private static final List<String> GOOD = List.of("true", "good", "ok", "valid", "192");
    private static final int MOST_QUALITIES = 12;

    private ValueFieldFinder() {}

    /** Of the fields that have no other role, those that may be measurements. */
    static List<FieldProfile> measurements(List<FieldProfile> free) {
        List<FieldProfile> numeric = free.stream()
                .filter(field -> field.mayMeasure() && !FieldPaths.isFromKafka(field.path()))
                .filter(field -> !TimeFieldFinder.holdsTimes(field)
                        && !BOOKKEEPING.matcher(field.words()).find())
                .toList();
        // If other fields vary, a constant is taken for a setting, and a few quoted whole numbers for labels.
        List<FieldProfile> lively = numeric.stream()
                .filter(field -> field.varies() && !(field.isQuoted() && field.isWhole() && isFew(field)))
                .toList();
        List<FieldProfile> all = lively.isEmpty() ? numeric : lively;
        // Only the deepest level counts, because a number outside a batch belongs to none of the sensors in it.
        int depth =
                all.stream().mapToInt(field -> field.scope().steps.size()).max().orElse(0);
        return all.stream().filter(field -> field.scope().steps.size() == depth).toList();
    }

    /**
     * Returns the paths for the job's {@code values}. A {@code *} is used where it matches only measurements, so that
     * fields added later are read too. It is also used for optional fields, because a path that names a field requires
     * it in every message.
     */
    static List<String> paths(List<FieldProfile> values, List<FieldProfile> roles) {
        FieldProfile parent = Objects.requireNonNull(values.get(0).parent);
        boolean ownObject = !parent.equals(values.get(0).scope())
                && parent.longest == 0
                && values.stream().allMatch(value -> parent.equals(value.parent) && !value.isQuoted())
                && roles.stream().noneMatch(role -> parent.equals(role.parent));
        if (ownObject) {
            return List.of(parent.path() + ".*");
        }
        List<FieldProfile> usual = values.stream()
                .filter(value -> value.isStar() || value.presence() > 0.99)
                .toList();
        if (usual.size() == values.size()
                || (values.size() == 1 && values.get(0).isUsual())) {
            return values.stream().map(FieldProfile::path).toList();
        }
        int depth = values.stream().mapToInt(value -> value.steps.size()).max().orElseThrow();
        List<FieldProfile> deepest =
                values.stream().filter(value -> value.steps.size() == depth).toList();
        List<String> paths = new ArrayList<>(List.of(starred(deepest)));
        usual.stream().filter(value -> value.steps.size() < depth).forEach(value -> paths.add(value.path()));
        return paths;
    }

    static Optional<FieldProfile> quality(List<FieldProfile> fields) {
        return fields.stream()
                .filter(field -> QUALITY.matcher(field.words()).matches() && isFew(field))
                .filter(field -> !good(field).isEmpty())
                .max(Comparator.comparingInt(field -> field.steps.size()));
    }

    static List<String> good(FieldProfile quality) {
        return quality.examples().stream()
                .filter(text -> GOOD.contains(text.toLowerCase(Locale.ROOT)))
                .toList();
    }

    private static boolean isFew(FieldProfile field) {
        return field.examples().size() <= MOST_QUALITIES;
    }

    /** Merges the paths of fields of equal depth into one, with a {@code *} where they differ. */
    private static String starred(List<FieldProfile> fields) {
        List<String> first = fields.get(0).steps;
        return String.join(
                ".",
                IntStream.range(0, first.size())
                        .mapToObj(step -> fields.stream()
                                                .allMatch(field ->
                                                        field.steps.get(step).equals(first.get(step)))
                                        && (fields.size() > 1 || step < first.size() - 1)
                                ? first.get(step)
                                : FieldProfile.STAR)
                        .toList());
    }
}
