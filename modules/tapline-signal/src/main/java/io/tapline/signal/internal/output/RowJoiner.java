package io.tapline.signal.internal.output;

import io.tapline.signal.internal.steps.NamedOutputs;
import io.tapline.signal.internal.steps.Step;
import java.util.function.IntPredicate;

/**
 * Puts the outputs of a sensor's columns together again, as rows.
 *
 * @param <R> the caller's row
 */
public interface RowJoiner<R> {
    /** The last step of a column's signal. */
    Step outputOf(int column);

    /** Takes those results of a column that have names of their own. */
    default NamedOutputs namedOutputsOf(int column) {
        return NamedOutputs.NONE;
    }

    /** Notes an input sample, before its columns get it. */
    void accepted(R row, int index, long stamp, IntPredicate isValidIn);

    /** Emits the rows that are whole, given that no column waits to emit a stamp before {@code earliest}. */
    void emitBefore(long earliest);

    /** Emits all rows, when all columns have ended their segments. */
    void emitAll();

    /** Whether so many outputs wait that they should not wait for a fuller batch. */
    default boolean isCrowded() {
        return false;
    }

    /** The last step of a column, which emits nothing by itself. */
    interface Collector extends Step {
        @Override
        default void flush() {}

        @Override
        default void endSegment() {}
    }
}
