package io.tapline.messages.paths;

import io.tapline.design.InvalidInputException;
import io.tapline.formats.RecordLimits;
import io.tapline.messages.FieldPaths;
import io.tapline.messages.paths.FieldPath.Role;
import io.tapline.text.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The paths of {@code fields}, checked and compiled. */
public final class PathTree {
    final List<WildcardScope> scopes = new ArrayList<>(List.of(new WildcardScope(null, "", 0)));
    final WildcardScope root = scopes.get(0);

    /** The paths into the message, and those into what Kafka keeps beside it. */
    final List<FieldPath> inside = new ArrayList<>();

    final List<FieldPath> outside = new ArrayList<>();
    final List<FieldPath> sensor = new ArrayList<>();
    final List<FieldPath> values = new ArrayList<>();
    final FieldPath time;
    final @Nullable FieldPath quality;
    final List<String> good;
    final PathNode tree;

    private final boolean ownValues;
    private final Map<String, FieldPath> bySpelling = new LinkedHashMap<>();

    /** What the fields leave open is as in Tapline's own JSON. */
    PathTree(FieldPaths fields) {
        for (String part : Objects.requireNonNullElse(fields.sensorParts(), List.of("sensor"))) {
            sensor.add(add(part, Role.SENSOR));
        }
        time = add(Objects.requireNonNullElse(fields.time(), "time"), Role.TIME);
        quality = fields.quality() == null ? null : add(fields.quality(), Role.QUALITY);
        good = fields.good();
        ownValues = fields.values().isEmpty();
        for (String text : ownValues ? List.of("value") : fields.values()) {
            FieldPath path = add(text, Role.VALUE);
            values.add(path);
            path.scope().values.add(path);
        }
        if (ownValues) {
            bySpelling.putIfAbsent("values", values.get(0));
        }
        values.forEach(this::checkHasOneOfEach);
        tree = PathNode.treeOf(bySpelling, root);
    }

    /** Throws if the paths do not fit together. */
    public static void check(FieldPaths fields) {
        new PathTree(fields);
    }

    boolean hasStars() {
        return scopes.size() > 1;
    }

    /** The field as a fault names it. */
    String show(FieldPath path, @Nullable MatchedElement in) {
        if (ownValues && path.role() == Role.VALUE) {
            return "'value' or 'values'";
        }
        return Text.quoted(in == null ? path.text() : in.spell(path.text()));
    }

    private FieldPath add(String text, Role role) {
        boolean fromKafka = FieldPaths.isFromKafka(text);
        WildcardScope scope = fromKafka ? root : scopeOf(text);
        FieldPath path = new FieldPath(text, role, scope, scope.slots++);
        (fromKafka ? outside : inside).add(path);
        if (!fromKafka) {
            bySpelling.put(text, path);
        }
        return path;
    }

    private WildcardScope scopeOf(String text) {
        List<String> steps = FieldPath.steps(text);
        if (steps.size() > RecordLimits.DEPTH) {
            throw new InvalidInputException("fields: a path has " + RecordLimits.DEPTH + " steps at most");
        }
        WildcardScope scope = root;
        for (int step = 0; step < steps.size(); step++) {
            if (steps.get(step).equals(FieldPath.STAR)) {
                scope = child(scope, String.join(".", steps.subList(0, step + 1)));
            }
        }
        return scope;
    }

    private WildcardScope child(WildcardScope parent, String prefix) {
        for (WildcardScope child : parent.children) {
            if (child.prefix.equals(prefix)) {
                return child;
            }
        }
        WildcardScope child = new WildcardScope(parent, prefix, scopes.size());
        parent.children.add(child);
        scopes.add(child);
        return child;
    }

    private void checkHasOneOfEach(FieldPath value) {
        for (FieldPath other : inside) {
            if (other.role() != Role.VALUE && !value.scope().isWithin(other.scope())) {
                throw new InvalidInputException("fields: " + Text.quoted(other.text()) + " matches many, and nothing"
                        + " says which belongs to a value of " + show(value, null) + "; the values must start with "
                        + Text.quoted(other.scope().prefix) + " too");
            }
        }
    }
}
