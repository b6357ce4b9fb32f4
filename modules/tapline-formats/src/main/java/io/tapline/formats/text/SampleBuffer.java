package io.tapline.formats.text;

import io.tapline.formats.BadRecordException;
import io.tapline.formats.RecordLimits;
import java.util.Arrays;

/** A reusable buffer for the arrays of samples in a record. It enforces the limit on samples per record. */
public final class SampleBuffer {
    private double[] values = new double[64];
    private int size;
    private int inRecord;

    /** Starts a new record. */
    public void reset() {
        size = 0;
        inRecord = 0;
    }

    /** Appends to the current array. */
    public void add(double value) throws BadRecordException {
        RecordLimits.checkSamples(++inRecord);
        if (size == values.length) {
            values = Arrays.copyOf(values, 2 * size);
        }
        values[size++] = value;
    }

    /** The length of the current array so far. */
    public int size() {
        return size;
    }

    /** Returns the current array, and starts the record's next. */
    public double[] take() {
        double[] taken = Arrays.copyOf(values, size);
        size = 0;
        return taken;
    }
}
