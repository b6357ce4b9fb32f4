package io.tapline.design.internal;

import io.tapline.design.InvalidInputException;

/** Bad input that one flag or job-file key is to blame for, so that a job file can name its line. */
public final class ParameterException extends InvalidInputException {
    private static final long serialVersionUID = 1L;

    private final String word;

    public ParameterException(String word, String message) {
        super(message);
        this.word = word;
    }

    /** The key at fault, such as {@code stop}. It may be one that is missing. */
    public String word() {
        return word;
    }
}
