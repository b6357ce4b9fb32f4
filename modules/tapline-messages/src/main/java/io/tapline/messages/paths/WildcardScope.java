package io.tapline.messages.paths;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A group of paths that are the same up to a {@code *}, and so refer to the same matched element. For example,
 * {@code data.*.t} and {@code data.*.v} share the scope {@code data.*}. The root scope has the paths with no wildcard.
 */
final class WildcardScope {
    final @Nullable WildcardScope parent;

    /** The paths' text up to and including the {@code *}. */
    final String prefix;

    final int id;

    /** The parent's slot that tells whether the object or array for this {@code *} was there. */
    final int slot;

    final List<WildcardScope> children = new ArrayList<>();
    final List<FieldPath> values = new ArrayList<>();
    int slots;

    WildcardScope(@Nullable WildcardScope parent, String prefix, int id) {
        this.parent = parent;
        this.prefix = prefix;
        this.id = id;
        slot = parent == null ? 0 : parent.slots++;
    }

    boolean isRoot() {
        return parent == null;
    }

    boolean isWithin(WildcardScope outer) {
        return this == outer || (parent != null && parent.isWithin(outer));
    }
}
