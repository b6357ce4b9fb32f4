package io.tapline.messages.paths;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One member that a {@code *} has matched, or the message itself, with everything that the paths found inside it. */
final class MatchedElement {
    final WildcardScope scope;
    final @Nullable PathMatch[] slots;

    /** Whether a missing value is a fault. It is false for a member with another purpose, such as a time field. */
    final boolean expectsValues;

    private final @Nullable MatchedElement parent;
    private final @Nullable String key;
    private final int index;

    MatchedElement(
            WildcardScope scope,
            @Nullable MatchedElement parent,
            @Nullable String key,
            int index,
            boolean expectsValues) {
        this.scope = scope;
        this.parent = parent;
        this.key = key;
        this.index = index;
        this.expectsValues = expectsValues;
        slots = new PathMatch[scope.slots];
    }

    /** Returns the element in the path's scope: this one, or one that encloses it. */
    MatchedElement holderOf(FieldPath path) {
        MatchedElement holder = this;
        while (holder.scope != path.scope()) {
            holder = Objects.requireNonNull(holder.parent);
        }
        return holder;
    }

    boolean isInArray() {
        return parent != null && key == null;
    }

    /** Appends the object keys that the wildcards matched on the way to this element. */
    String withKeys(String name) {
        String outer = parent == null ? name : parent.withKeys(name);
        return key == null ? outer : join(outer, key);
    }

    static String join(String name, String part) {
        return name.isEmpty() ? part : name + "/" + part;
    }

    /** Replaces the path's wildcards with the keys and indexes that lead to this element, for an error message. */
    String resolveWildcards(String path) {
        List<String> steps = new ArrayList<>(FieldPath.steps(path));
        for (MatchedElement at = this; at.parent != null; at = at.parent) {
            int star = FieldPath.steps(at.scope.prefix).size() - 1;
            steps.set(star, at.key == null ? Integer.toString(at.index) : at.key);
        }
        return String.join(".", steps);
    }
}
