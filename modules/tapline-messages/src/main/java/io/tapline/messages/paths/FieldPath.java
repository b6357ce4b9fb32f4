package io.tapline.messages.paths;

import java.util.List;

/**
 * One compiled path of the {@code fields} setting.
 *
 * @param text the path as the user wrote it
 * @param scope the scope of its last {@code *}, or the root scope
 * @param slot the index at which a {@link MatchedElement} of that scope keeps what the path matches
 */
record FieldPath(String text, Role role, WildcardScope scope, int slot) {
    static final String STAR = "*";

    enum Role {
        SENSOR,
        TIME,
        TIME_OFFSET,
        QUALITY,
        VALUE;

        /** Whether a message may leave the field out, as it does with an offset of 0 or a good status. */
        boolean isOptional() {
            return this == TIME_OFFSET || this == QUALITY;
        }
    }

    static List<String> steps(String text) {
        return List.of(text.split("\\.", -1));
    }

    /** The part after the last {@code *}, or the whole path if it has none. */
    String tail() {
        return scope.isRoot() ? text : text.substring(Math.min(text.length(), scope.prefix.length() + 1));
    }

    boolean endsInStar() {
        return !scope.isRoot() && text.length() == scope.prefix.length();
    }
}
