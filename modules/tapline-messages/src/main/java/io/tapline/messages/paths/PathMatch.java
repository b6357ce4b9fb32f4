package io.tapline.messages.paths;

import io.tapline.messages.rewrite.ValueSpan;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a path found in an element. */
sealed interface PathMatch {
    enum Mark implements PathMatch {
        /** It is there, and yields nothing. */
        NOTHING,
        /** An object or array in which a star has matched. */
        MATCHED
    }

    record Word(String text) implements PathMatch {}

    record Stamp(long nanos) implements PathMatch {}

    /** The holes are there only for a message that is to be rewritten. */
    record Single(double value, @Nullable ValueSpan hole) implements PathMatch {}

    record Block(double[] values, List<@Nullable ValueSpan> holes) implements PathMatch {}

    record Fault(String detail) implements PathMatch {}
}
