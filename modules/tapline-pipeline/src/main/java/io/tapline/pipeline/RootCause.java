package io.tapline.pipeline;

import io.tapline.design.InvalidInputException;
import java.nio.file.FileSystemException;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** Picks the line to show to the user from a chain of exceptions. */
public final class RootCause {
    private RootCause() {}

    /**
     * Returns the first line of the outermost {@link InvalidInputException}, which is written for users, or else of the
     * root cause.
     */
    public static String message(Throwable failure) {
        InvalidInputException worded = ExceptionUtils.throwableOfType(failure, InvalidInputException.class);
        Throwable root = worded == null ? ExceptionUtils.getRootCause(failure) : worded;
        String message = root.getMessage();
        String kind = root.getClass().getSimpleName();
        if (message == null || message.isBlank()) {
            return kind;
        }
        String line = message.lines().findFirst().orElse(message);
        // The messages of these name only a file or a resource, so the type is needed to say what went wrong.
        return root instanceof FileSystemException || root instanceof Error ? kind + ": " + line : line;
    }
}
