package io.tapline.messages.paths;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A position in a message that at least one path reaches. If a key and a {@code *} both match, they share a node. */
final class PathNode {
    /**
     * Decides between paths that end at the same node: a sensor, time or quality wins, and then the fewest wildcards.
     */
    private static final Comparator<FieldPath> PRECEDENCE = Comparator.comparing(
                    (FieldPath path) -> path.role() == FieldPath.Role.VALUE)
            .thenComparingLong(path -> path.text().chars().filter(c -> c == '*').count());

    private static final int CACHED_KEYS = 32;

    /** A partly followed path: its remaining steps, and the scope of the last wildcard that it has passed. */
    private record PartialPath(FieldPath path, List<String> rest, WildcardScope scope, boolean byStar) {}

    /** The scopes for which this node starts a new element. */
    final WildcardScope[] opens;

    /** The scopes whose elements are this node's members. */
    final WildcardScope[] holds;

    /** Whether some path reaches this node by name, and not only through a wildcard. */
    final boolean isNamed;

    /** The path that ends here. */
    final @Nullable FieldPath target;

    private final Map<String, PathNode> byKey = new HashMap<>();
    private final String[] lastKeys = new String[CACHED_KEYS];
    private final @Nullable PathNode[] lastChildren = new PathNode[CACHED_KEYS];
    private final boolean hasIndexes;
    private final @Nullable PathNode others;

    private PathNode(Set<PartialPath> partials, Map<Set<PartialPath>, PathNode> built) {
        opens = partials.stream()
                .filter(PartialPath::byStar)
                .map(PartialPath::scope)
                .distinct()
                .toArray(WildcardScope[]::new);
        isNamed = partials.stream().anyMatch(partial -> !partial.byStar());
        target = partials.stream()
                .filter(partial -> partial.rest().isEmpty())
                .map(PartialPath::path)
                .min(PRECEDENCE)
                .orElse(null);

        Set<PartialPath> starred = new LinkedHashSet<>();
        Map<String, Set<PartialPath>> keyed = new LinkedHashMap<>();
        partials.forEach(partial -> advance(partial, starred, keyed));
        holds = starred.stream().map(PartialPath::scope).distinct().toArray(WildcardScope[]::new);
        others = starred.isEmpty() ? null : of(starred, built);
        keyed.forEach((key, next) -> {
            next.addAll(starred);
            byKey.put(key, of(next, built));
        });
        hasIndexes = keyed.keySet().stream().anyMatch(key -> key.matches("\\d+"));
    }

    static PathNode treeOf(Map<String, FieldPath> byText, WildcardScope root) {
        Set<PartialPath> partials = new LinkedHashSet<>();
        byText.forEach((text, path) -> partials.add(new PartialPath(path, FieldPath.steps(text), root, false)));
        return of(partials, new HashMap<>());
    }

    /**
     * Finds the node for a member. Messages mostly repeat their keys in the same order, and parsers reuse the key
     * strings, so comparing with the last key at this index usually saves the map lookup.
     */
    @SuppressWarnings("ReferenceEquality")
    @Nullable
    PathNode child(@Nullable String key, int index) {
        if (key == null || index >= CACHED_KEYS) {
            return lookUp(key, index);
        }
        if (lastKeys[index] != key) {
            lastKeys[index] = key;
            lastChildren[index] = lookUp(key, index);
        }
        return lastChildren[index];
    }

    private @Nullable PathNode lookUp(@Nullable String key, int index) {
        PathNode named = key != null ? byKey.get(key) : hasIndexes ? byKey.get(Integer.toString(index)) : null;
        return named == null ? others : named;
    }

    boolean hasChildren() {
        return others != null || !byKey.isEmpty();
    }

    boolean takesElements() {
        return others != null || hasIndexes;
    }

    private static PathNode of(Set<PartialPath> partials, Map<Set<PartialPath>, PathNode> built) {
        PathNode node = built.get(partials);
        if (node == null) {
            node = new PathNode(partials, built);
            built.put(partials, node);
        }
        return node;
    }

    /**
     * Takes the next step of a path. A dot separates steps or is part of a key, so {@code a.b} also finds
     * {@code {"a.b": 1}}.
     */
    private static void advance(PartialPath partial, Set<PartialPath> starred, Map<String, Set<PartialPath>> keyed) {
        List<String> rest = partial.rest();
        int star = rest.indexOf(FieldPath.STAR);
        if (star == 0) {
            WildcardScope entered = partial.scope().children.stream()
                    .filter(partial.path().scope()::isWithin)
                    .findFirst()
                    .orElseThrow();
            starred.add(new PartialPath(partial.path(), after(rest, 1), entered, true));
        }
        for (int steps = 1; steps <= (star < 0 ? rest.size() : star); steps++) {
            keyed.computeIfAbsent(String.join(".", rest.subList(0, steps)), key -> new LinkedHashSet<>())
                    .add(new PartialPath(partial.path(), after(rest, steps), partial.scope(), false));
        }
    }

    private static List<String> after(List<String> steps, int taken) {
        return new ArrayList<>(steps.subList(taken, steps.size()));
    }
}
