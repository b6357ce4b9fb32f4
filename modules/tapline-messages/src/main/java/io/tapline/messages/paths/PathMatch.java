package io.tapline.messages.paths;

import io.tapline.messages.rewrite.ValueSpan;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a path found in an element. */
sealed interface PathMatch {
    enum Mark implements PathMatch {
        /** The field is present, but yields no reading. */
        NOTHING,
        /** An object or array in which a wildcard has matched a member. */
        MATCHED
    }

    record Word(String text) implements PathMatch {}

    record Stamp(long nanos) implements PathMatch {}

    /** A single sample. Here and in {@link Block}, spans are recorded only if the message is to be rewritten. */
    record Single(double value, @Nullable ValueSpan span) implements PathMatch {}

    record Block(double[] values, List<@Nullable ValueSpan> spans) implements PathMatch {}

    record Fault(String detail) implements PathMatch {}
}
