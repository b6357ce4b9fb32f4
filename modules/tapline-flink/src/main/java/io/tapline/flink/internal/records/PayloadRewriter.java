package io.tapline.flink.internal.records;

import java.io.Serializable;

/**
 * Builds an output record from a payload and its filtered values. The payload is the original record, which waits in
 * state until its values have been filtered.
 */
@FunctionalInterface
public interface PayloadRewriter<P, O> extends Serializable {
    /**
     * The {@code values} are in the order of the record's fields. A NaN means that the original value is to be kept.
     */
    O rewrite(P payload, double[][] values);
}
