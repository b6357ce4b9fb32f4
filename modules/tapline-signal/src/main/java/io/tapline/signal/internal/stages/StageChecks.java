package io.tapline.signal.internal.stages;

import io.tapline.design.internal.ParameterException;
import io.tapline.text.Text;
import java.time.Duration;

/** Checks the parameters that several stages have. Each method returns the value, or throws for the key {@code word}. */
public final class StageChecks {
    private static final Duration LONGEST = Duration.ofDays(36_500);

    private static final int LONGEST_NAME = 100;

    private StageChecks() {}

    public static double size(String word, double value) {
        if (!(value >= 0 && Double.isFinite(value))) {
            throw new ParameterException(word, word + " must be finite and 0 or more, but is " + value);
        }
        return value;
    }

    /** For the name of an output or a figure, which becomes part of a sensor's name. */
    public static String name(String word, String name) {
        if (name.isBlank()
                || name.length() > LONGEST_NAME
                || name.chars().anyMatch(c -> c == '/' || Character.isISOControl(c))) {
            throw new ParameterException(
                    word,
                    "a name in " + word + " must have 1 to " + LONGEST_NAME
                            + " characters, with no slash or control character, but is " + Text.quoted(name));
        }
        return name;
    }

    public static long nanos(String word, Duration value) {
        if (value.isNegative() || value.isZero() || value.compareTo(LONGEST) > 0) {
            throw new ParameterException(
                    word, word + " must be above zero and at most 100 years, but is " + (value.isZero() ? "0" : value));
        }
        return value.toNanos();
    }
}
