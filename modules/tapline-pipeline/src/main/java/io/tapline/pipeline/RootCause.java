package io.tapline.pipeline;

import io.tapline.design.InvalidInputException;
import java.nio.file.FileSystemException;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** Finds the one line worth showing in a chain of exceptions. */
public final class RootCause {
    private RootCause() {}

    /** The first line of the innermost cause, or of the first that was worded for users. */
    public static String root(Throwable failure) {
        InvalidInputException worded = ExceptionUtils.throwableOfType(failure, InvalidInputException.class);
        Throwable root = worded == null ? ExceptionUtils.getRootCause(failure) : worded;
        String message = root.getMessage();
        String kind = root.getClass().getSimpleName();
        if (message == null || message.isBlank()) {
            return kind;
        }
        String line = message.lines().findFirst().orElse(message);
        // These name only the file or the resource; the type is the news.
        return root instanceof FileSystemException || root instanceof Error ? kind + ": " + line : line;
    }
}
