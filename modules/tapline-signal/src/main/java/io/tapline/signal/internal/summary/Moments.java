package io.tapline.signal.internal.summary;

import io.tapline.signal.Summary.Figure;
import io.tapline.signal.internal.StateIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * The count, extremes and central moments of any number of values. They are measured from the first value, and summed about
 * the mean so far, so a large offset costs no accuracy.
 */
final class Moments {
    /** The mean is brought up to date after so many values. */
    private static final int PIECE = 1024;

    private long count;
    private double first;
    private double min;
    private double max;

    /** The mean, less {@link #first}. */
    private double mean;

    /** The sums of the second, third and fourth powers of the distances from the mean. */
    private double squares;

    private double cubes;
    private double fourths;

    void clear() {
        count = 0;
    }

    boolean isEmpty() {
        return count == 0;
    }

    void add(double[] values, int from, int to) {
        if (count == 0) {
            first = values[from];
            min = first;
            max = first;
            mean = squares = cubes = fourths = 0;
        }
        for (int at = from; at < to; at += PIECE) {
            addPiece(values, at, Math.min(to, at + PIECE));
        }
    }

    private void addPiece(double[] values, int from, int to) {
        double origin = first;
        double center = mean;
        double least = min;
        double greatest = max;
        double sum1 = 0;
        double sum2 = squares;
        double sum3 = cubes;
        double sum4 = fourths;
        for (int i = from; i < to; i++) {
            double value = values[i];
            if (value < least || value > greatest) {
                least = Math.min(least, value);
                greatest = Math.max(greatest, value);
            }
            double distance = value - origin - center;
            double square = distance * distance;
            sum1 += distance;
            sum2 += square;
            sum3 += square * distance;
            sum4 += square * square;
        }
        count += to - from;
        min = least;
        max = greatest;
        // The binomial theorem moves the sums from the old mean to the new one.
        double shift = sum1 / count;
        mean += shift;
        squares = Math.max(0, sum2 - shift * sum1);
        cubes = sum3 - shift * (3 * sum2 - 2 * shift * sum1);
        fourths = sum4 - shift * (4 * sum3 - shift * (6 * sum2 - 3 * shift * sum1));
    }

    /** NaN for a figure that is undefined, or that needs a spectrum. */
    double figure(Figure figure) {
        return switch (figure) {
            case COUNT -> (double) count;
            case MEAN -> first + mean;
            case MIN -> min;
            case MAX -> max;
            case STD -> Math.sqrt(squares / count);
            case RMS -> Math.hypot(first + mean, figure(Figure.STD));
            case PEAK -> Math.max(Math.abs(min), Math.abs(max));
            case PEAK_TO_PEAK -> max - min;
            case CREST ->
                isAccurate(figure(Figure.RMS) * figure(Figure.RMS))
                        ? figure(Figure.PEAK) / figure(Figure.RMS)
                        : Double.NaN;
            case KURTOSIS -> isAccurate(fourths / count) ? fourths / squares / squares * count : Double.NaN;
            case FREQUENCY -> Double.NaN;
        };
    }

    /**
     * Whether a mean of powers has neither overflowed nor underflowed, as it does in a recursive filter's fading tail. A
     * figure that does not depend on the signal's size would otherwise be finite, but wrong.
     */
    static boolean isAccurate(double power) {
        return power >= Double.MIN_NORMAL && Double.isFinite(power);
    }

    void write(DataOutput out) throws IOException {
        StateIo.writeNumber(out, count);
        for (double value : new double[] {first, min, max, mean, squares, cubes, fourths}) {
            out.writeDouble(value);
        }
    }

    void read(DataInput in) throws IOException {
        count = StateIo.readNumber(in);
        first = in.readDouble();
        min = in.readDouble();
        max = in.readDouble();
        mean = in.readDouble();
        squares = in.readDouble();
        cubes = in.readDouble();
        fourths = in.readDouble();
    }
}
