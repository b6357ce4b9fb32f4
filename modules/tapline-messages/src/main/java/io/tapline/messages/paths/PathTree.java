package io.tapline.messages.paths;

import io.tapline.design.InvalidInputException;
import io.tapline.formats.RecordLimits;
import io.tapline.messages.FieldPaths;
import io.tapline.messages.TimeOffset;
import io.tapline.messages.paths.FieldPath.Role;
import io.tapline.text.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The paths of the {@code fields} setting, checked and compiled into a tree of {@link PathNode}s. */
public final class PathTree {
    final List<WildcardScope> scopes = new ArrayList<>(List.of(new WildcardScope(null, "", 0)));
    final WildcardScope root = scopes.get(0);

    /** The paths into the message's value. */
    final List<FieldPath> messagePaths = new ArrayList<>();

    /** The paths to Kafka's metadata. */
    final List<FieldPath> kafkaPaths = new ArrayList<>();

    final List<FieldPath> sensor = new ArrayList<>();
    final List<FieldPath> values = new ArrayList<>();
    final FieldPath time;
    final @Nullable FieldPath timeOffset;
    final @Nullable TimeUnit timeOffsetUnit;
    final @Nullable FieldPath quality;
    final List<String> good;
    final PathNode tree;

    private final boolean hasDefaultValues;
    private final Map<String, FieldPath> byText = new LinkedHashMap<>();

    /** A field that is not given has the name that it has in Tapline's own JSON. */
    PathTree(FieldPaths fields) {
        for (String part : Objects.requireNonNullElse(fields.sensorParts(), List.of("sensor"))) {
            sensor.add(add(part, Role.SENSOR));
        }
        time = add(Objects.requireNonNullElse(fields.time(), "time"), Role.TIME);
        TimeOffset offset = fields.timeOffset();
        timeOffset = offset == null ? null : add(offset.path(), Role.TIME_OFFSET);
        timeOffsetUnit = offset == null ? null : offset.unit();
        quality = fields.quality() == null ? null : add(fields.quality(), Role.QUALITY);
        good = fields.good();
        hasDefaultValues = fields.values().isEmpty();
        for (String text : hasDefaultValues ? List.of("value") : fields.values()) {
            FieldPath path = add(text, Role.VALUE);
            values.add(path);
            path.scope().values.add(path);
        }
        if (hasDefaultValues) {
            byText.putIfAbsent("values", values.get(0));
        }
        values.forEach(this::checkLabelsAreUnambiguous);
        tree = PathNode.treeOf(byText, root);
    }

    /** Throws if the paths do not fit together. */
    public static void check(FieldPaths fields) {
        new PathTree(fields);
    }

    boolean hasStars() {
        return scopes.size() > 1;
    }

    /** The path as it is shown in an error message. */
    String show(FieldPath path, @Nullable MatchedElement in) {
        if (hasDefaultValues && path.role() == Role.VALUE) {
            return "'value' or 'values'";
        }
        return Text.quoted(in == null ? path.text() : in.resolveWildcards(path.text()));
    }

    private FieldPath add(String text, Role role) {
        boolean fromKafka = FieldPaths.isFromKafka(text);
        WildcardScope scope = fromKafka ? root : scopeOf(text);
        FieldPath path = new FieldPath(text, role, scope, scope.slots++);
        (fromKafka ? kafkaPaths : messagePaths).add(path);
        if (!fromKafka) {
            byText.put(text, path);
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

    private void checkLabelsAreUnambiguous(FieldPath value) {
        for (FieldPath other : messagePaths) {
            if (other.role() != Role.VALUE && !value.scope().isWithin(other.scope())) {
                throw new InvalidInputException("fields: " + Text.quoted(other.text()) + " matches many, and nothing"
                        + " says which belongs to a value of " + show(value, null) + "; the values must start with "
                        + Text.quoted(other.scope().prefix) + " too");
            }
        }
    }
}
