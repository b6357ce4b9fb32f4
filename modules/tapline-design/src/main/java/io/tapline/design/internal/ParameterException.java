package io.tapline.design.internal;

import io.tapline.design.InvalidInputException;

/**
 * Invalid input that is due to one flag or job-file key. It names the key, so that a job file's error can show the
 * line.
 */
public final class ParameterException extends InvalidInputException {
    private static final long serialVersionUID = 1L;

    private final String word;

    public ParameterException(String word, String message) {
        super(message);
        this.word = word;
    }

    /** The flag or key at fault, such as {@code stop}. It may be one that is missing from the input. */
    public String word() {
        return word;
    }
}
