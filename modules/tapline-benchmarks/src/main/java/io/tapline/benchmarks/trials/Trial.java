package io.tapline.benchmarks.trials;

import java.io.Closeable;
import java.io.IOException;

/** Something to measure again and again. */
interface Trial extends Closeable {
    /** One figure: the higher, the better. */
    double run() throws Exception;

    /** For a process with several contenders: the one that a line of input names. */
    default Trial side(String name) {
        return this;
    }

    /** What else the last run found, in a few words. */
    default String remark() {
        return "";
    }

    @Override
    default void close() throws IOException {}
}
