package io.tapline.cli.cluster;

import static org.assertj.core.api.Assertions.fail;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;

/** A sensor's unbroken run of samples: how far it has been sent, and how far its output has been checked. */
class Segment {
    final String sensor;
    final long periodMillis;
    final long startMillis;

    volatile int sent;
    volatile boolean ended;
    int checked;

    /** The partition to send to, or null to let the key decide. */
    volatile Integer partition;

    /** The first sample that the job still has. */
    private int oldest;

    Segment(String sensor, long startMillis, long periodMillis) {
        this.sensor = sensor;
        this.startMillis = startMillis;
        this.periodMillis = periodMillis;
    }

    long time(int index) {
        return outputTime(index);
    }

    /** Noise between -1 and 1, so that no wrong sample or wrong order gives the right sum. */
    double value(int index) {
        return new SplittableRandom(((long) sensor.hashCode() << 32) + time(index)).nextInt(-9999, 10_000) / 1e4;
    }

    boolean isDone() {
        return ended && checked == outputs();
    }

    /** Whether it sends a message for each sample. */
    boolean sendsSingles() {
        return sensor.startsWith("single");
    }

    /** How many outputs it has if it ends now. */
    int outputs() {
        return sent;
    }

    /** How many of them do not depend on what is still to be sent. */
    int computable(double[] taps) {
        return outputs() - taps.length / 2;
    }

    long outputTime(int index) {
        return startMillis + index * periodMillis;
    }

    double expected(double[] taps, int index) {
        return convolved(taps, index, extended(this::value, sent));
    }

    /** Null if the flag is not checked. */
    Boolean isEdge(double[] taps, int index) {
        return index - taps.length / 2 < oldest || (ended && index + taps.length / 2 >= sent);
    }

    /** A signal of this length, if the segment has ended, with its first and last value repeated for ever. */
    final IntToDoubleFunction extended(IntToDoubleFunction signal, int length) {
        int last = ended ? length - 1 : Integer.MAX_VALUE;
        return index -> signal.applyAsDouble(Math.max(oldest, Math.min(last, index)));
    }

    /** The defining sum. */
    static double convolved(double[] taps, int index, IntToDoubleFunction signal) {
        double sum = 0;
        for (int k = 0; k < taps.length; k++) {
            sum += taps[k] * signal.applyAsDouble(index + taps.length / 2 - k);
        }
        return sum;
    }

    /** A savepoint holds only the history that its own filter needs. */
    void forgetAllBut(int history) {
        oldest = Math.max(oldest, checked - history);
    }

    /** Whether these taps give this value as the next output. */
    final boolean isExpected(double[] taps, double value) {
        return Math.abs(value - expected(taps, checked))
                <= 1e-12 * Arrays.stream(taps).map(Math::abs).sum();
    }

    /** Compares the next output with what it must be. */
    void check(double[] taps, long time, double value, boolean edge) {
        Boolean extended = isEdge(taps, checked);
        if (checked >= outputs()
                || time != outputTime(checked)
                || !isExpected(taps, value)
                || (extended != null && edge != extended)) {
            fail(
                    "%s, output %d of %d: expected %s at %d (edge: %s), but got %s at %d (edge: %b)",
                    sensor,
                    checked,
                    outputs(),
                    expected(taps, checked),
                    outputTime(checked),
                    extended,
                    value,
                    time,
                    edge);
        }
        checked++;
    }
}
