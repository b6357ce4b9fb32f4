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

/** A place in a message that some paths reach. Where a key and a {@code *} both match, one node stands for both. */
final class PathNode {
    /** A value that is a reading's name, time or quality is no reading, and a key says more than a star. */
    private static final Comparator<FieldPath> CLAIM = Comparator.comparing(
                    (FieldPath path) -> path.role() == FieldPath.Role.VALUE)
            .thenComparingLong(path -> path.text().chars().filter(c -> c == '*').count());

    private static final int REMEMBERED = 32;

    /** A path on its way: the steps that are left, and the scope of the last star behind it. */
    private record Walk(FieldPath path, List<String> rest, WildcardScope scope, boolean byStar) {}

    /** The scopes that get a new element here, and those whose elements are the members here. */
    final WildcardScope[] opens;

    final WildcardScope[] holds;

    /** Whether a path names this place, and does not only come by with a star. */
    final boolean isNamed;

    /** The path that ends here. */
    final @Nullable FieldPath target;

    private final Map<String, PathNode> byKey = new HashMap<>();
    private final String[] lastKeys = new String[REMEMBERED];
    private final @Nullable PathNode[] lastChildren = new PathNode[REMEMBERED];
    private final boolean hasIndexes;
    private final @Nullable PathNode others;

    private PathNode(Set<Walk> walks, Map<Set<Walk>, PathNode> built) {
        opens = walks.stream().filter(Walk::byStar).map(Walk::scope).distinct().toArray(WildcardScope[]::new);
        isNamed = walks.stream().anyMatch(walk -> !walk.byStar());
        target = walks.stream()
                .filter(walk -> walk.rest().isEmpty())
                .map(Walk::path)
                .min(CLAIM)
                .orElse(null);

        Set<Walk> starred = new LinkedHashSet<>();
        Map<String, Set<Walk>> keyed = new LinkedHashMap<>();
        walks.forEach(walk -> goOn(walk, starred, keyed));
        holds = starred.stream().map(Walk::scope).distinct().toArray(WildcardScope[]::new);
        others = starred.isEmpty() ? null : of(starred, built);
        keyed.forEach((key, next) -> {
            next.addAll(starred);
            byKey.put(key, of(next, built));
        });
        hasIndexes = keyed.keySet().stream().anyMatch(key -> key.matches("\\d+"));
    }

    static PathNode treeOf(Map<String, FieldPath> bySpelling, WildcardScope root) {
        Set<Walk> walks = new LinkedHashSet<>();
        bySpelling.forEach((text, path) -> walks.add(new Walk(path, FieldPath.steps(text), root, false)));
        return of(walks, new HashMap<>());
    }

    /** Messages mostly repeat their keys in the same order, and parsers their instances, which spares the look-up. */
    @SuppressWarnings("ReferenceEquality")
    @Nullable
    PathNode child(@Nullable String key, int index) {
        if (key == null || index >= REMEMBERED) {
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

    private static PathNode of(Set<Walk> walks, Map<Set<Walk>, PathNode> built) {
        PathNode node = built.get(walks);
        if (node == null) {
            node = new PathNode(walks, built);
            built.put(walks, node);
        }
        return node;
    }

    /** A dot steps into an object or array, or is part of a key: {@code a.b} also finds {@code {"a.b": 1}}. */
    private static void goOn(Walk walk, Set<Walk> starred, Map<String, Set<Walk>> keyed) {
        List<String> rest = walk.rest();
        int star = rest.indexOf(FieldPath.STAR);
        if (star == 0) {
            WildcardScope entered = walk.scope().children.stream()
                    .filter(walk.path().scope()::isWithin)
                    .findFirst()
                    .orElseThrow();
            starred.add(new Walk(walk.path(), after(rest, 1), entered, true));
        }
        for (int steps = 1; steps <= (star < 0 ? rest.size() : star); steps++) {
            keyed.computeIfAbsent(String.join(".", rest.subList(0, steps)), key -> new LinkedHashSet<>())
                    .add(new Walk(walk.path(), after(rest, steps), walk.scope(), false));
        }
    }

    private static List<String> after(List<String> steps, int taken) {
        return new ArrayList<>(steps.subList(taken, steps.size()));
    }
}
