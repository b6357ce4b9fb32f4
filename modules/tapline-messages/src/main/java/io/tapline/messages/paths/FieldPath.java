package io.tapline.messages.paths;

import java.util.List;

/**
 * One path of {@code fields}, compiled.
 *
 * @param text as the user wrote it
 * @param scope the {@code *} that it ends under
 * @param slot where an {@link MatchedElement} of that scope keeps what the path finds
 */
record FieldPath(String text, Role role, WildcardScope scope, int slot) {
    static final String STAR = "*";

    enum Role {
        SENSOR,
        TIME,
        QUALITY,
        VALUE
    }

    static List<String> steps(String text) {
        return List.of(text.split("\\.", -1));
    }

    /** What follows the last {@code *}; all of a path that has none. */
    String tail() {
        return scope.isRoot() ? text : text.substring(Math.min(text.length(), scope.prefix.length() + 1));
    }

    boolean endsInStar() {
        return !scope.isRoot() && text.length() == scope.prefix.length();
    }
}
