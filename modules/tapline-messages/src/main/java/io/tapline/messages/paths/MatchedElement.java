package io.tapline.messages.paths;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What one {@code *} matched, or the message itself, with all that the paths found in it. */
final class MatchedElement {
    final WildcardScope scope;
    final @Nullable PathMatch[] slots;

    /** False for one that is there for another purpose, such as a time beside the readings. */
    final boolean owesValues;

    private final @Nullable MatchedElement parent;
    private final @Nullable String key;
    private final int index;

    MatchedElement(
            WildcardScope scope, @Nullable MatchedElement parent, @Nullable String key, int index, boolean owesValues) {
        this.scope = scope;
        this.parent = parent;
        this.key = key;
        this.index = index;
        this.owesValues = owesValues;
        slots = new PathMatch[scope.slots];
    }

    /** This element, or the one around it that belongs to the path. */
    MatchedElement holderOf(FieldPath path) {
        MatchedElement holder = this;
        while (holder.scope != path.scope()) {
            holder = Objects.requireNonNull(holder.parent);
        }
        return holder;
    }

    /** The name, followed by the object keys that lead here. */
    String withKeys(String name) {
        String outer = parent == null ? name : parent.withKeys(name);
        return key == null ? outer : join(outer, key);
    }

    static String join(String name, String part) {
        return name.isEmpty() ? part : name + "/" + part;
    }

    /** The path, with the keys and indexes that lead here in place of its stars. */
    String spell(String path) {
        List<String> steps = new ArrayList<>(FieldPath.steps(path));
        for (MatchedElement at = this; at.parent != null; at = at.parent) {
            int star = FieldPath.steps(at.scope.prefix).size() - 1;
            steps.set(star, at.key == null ? Integer.toString(at.index) : at.key);
        }
        return String.join(".", steps);
    }
}
