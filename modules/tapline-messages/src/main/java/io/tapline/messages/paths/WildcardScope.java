package io.tapline.messages.paths;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The paths that are the same up to a {@code *}, and so follow the same element. The root has those without one. */
final class WildcardScope {
    final @Nullable WildcardScope parent;

    /** The paths' text up to and with the {@code *}. */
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
