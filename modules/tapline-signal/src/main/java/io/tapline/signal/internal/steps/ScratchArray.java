package io.tapline.signal.internal.steps;

/** An array that a rule's sensors use in turn, and that therefore stays in the processor's cache. */
public final class ScratchArray {
    private double[] array = {};

    /** An array of at least this length. */
    public double[] atLeast(int length) {
        if (array.length < length) {
            array = new double[length + length / 2];
        }
        return array;
    }
}
