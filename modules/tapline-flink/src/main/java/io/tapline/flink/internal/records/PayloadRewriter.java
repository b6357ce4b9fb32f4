package io.tapline.flink.internal.records;

import java.io.Serializable;

/** Puts outputs into a payload. */
@FunctionalInterface
public interface PayloadRewriter<P, O> extends Serializable {
    /** The {@code values} are in the order in which they were packed. Where one is NaN, the payload keeps its own. */
    O rewrite(P payload, double[][] values);
}
