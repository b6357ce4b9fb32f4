package io.tapline.signal;

import io.tapline.design.InvalidInputException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Checks the values of {@link StreamOptions}. Each method returns a value that is allowed, and throws for any other. */
final class OptionChecks {
    private static final int MOST_SAMPLES = 1_000_000;
    private static final Duration LONGEST = Duration.ofDays(36_500);

    private OptionChecks() {}

    static <T> T given(String word, @Nullable T value) {
        if (value == null) {
            throw new InvalidInputException(word + " is null; leave it out to get the default");
        }
        return value;
    }

    static Duration duration(String word, Duration value) {
        if (given(word, value).isNegative() || value.compareTo(LONGEST) > 0) {
            throw new InvalidInputException(word + " must be from zero to 100 years, but is " + value);
        }
        return value;
    }

    static int count(String word, int value, int least) {
        if (value < least || value > MOST_SAMPLES) {
            throw new InvalidInputException(
                    word + " must be from " + least + " to " + MOST_SAMPLES + ", but is " + value);
        }
        return value;
    }
}
