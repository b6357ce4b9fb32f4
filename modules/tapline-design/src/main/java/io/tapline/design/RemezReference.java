package io.tapline.design;

import java.util.Arrays;
import java.util.List;

/**
 * One iteration of the Remez exchange. It is the amplitude response that has the exact gain at 0 Hz, and at M + 1 other
 * frequencies touches the upper and lower bound alternately, all at the same error level δ. No filter of 2M + 1 taps
 * can have a lower level.
 */
final class RemezReference {
    /** A frequency at which the amplitude touches a bound, and the error level at which it does. */
    record Extremum(double frequency, ToleranceBand.Bound bound, double level) {}

    private static final int CORRECTIONS = 2;

    private final List<Extremum> extrema;
    private final double[] frequencies;
    private final double[] slopes;
    private final double[] amplitudes;
    private final BarycentricInterpolation polynomial;
    private final double level;

    RemezReference(double dcGain, List<Extremum> extrema) {
        this.extrema = extrema;
        frequencies = new double[extrema.size() + 1];
        slopes = new double[frequencies.length];
        amplitudes = new double[frequencies.length];
        amplitudes[0] = dcGain;
        for (int k = 1; k < frequencies.length; k++) {
            Extremum extremum = extrema.get(k - 1);
            frequencies[k] = extremum.frequency();
            slopes[k] = extremum.bound().slope();
            amplitudes[k] = extremum.bound().ideal();
        }
        polynomial = new BarycentricInterpolation(frequencies);
        level = lowerDegree(amplitudes);
    }

    double level() {
        return level;
    }

    List<Extremum> extrema() {
        return extrema.stream()
                .map(extremum -> new Extremum(extremum.frequency(), extremum.bound(), level))
                .toList();
    }

    double amplitudeAt(double frequency) {
        return polynomial.interpolate(amplitudes, frequency);
    }

    /**
     * The taps that have this amplitude response. Inside a transition, far from any node, interpolation magnifies
     * rounding errors by about 1/δs. So the remaining error at the nodes is interpolated too, and added as a
     * correction.
     */
    double[] taps() {
        double[] taps = tapsThrough(amplitudes);
        for (int round = 0; round < CORRECTIONS; round++) {
            double[] missed = new double[amplitudes.length];
            Arrays.setAll(missed, k -> amplitudes[k] - amplitudeOf(taps, frequencies[k]));
            lowerDegree(missed);
            double[] correction = tapsThrough(missed);
            Arrays.setAll(taps, n -> taps[n] + correction[n]);
        }
        return taps;
    }

    /** Moves M + 2 values along the slopes until they lie on a polynomial of degree M, and returns how far. */
    private double lowerDegree(double[] values) {
        double distance = -polynomial.leadingCoefficient(values) / polynomial.leadingCoefficient(slopes);
        Arrays.setAll(values, k -> values[k] + distance * slopes[k]);
        return distance;
    }

    /** Samples the polynomial at even steps, and takes the inverse cosine transform. */
    private double[] tapsThrough(double[] values) {
        int middle = extrema.size() - 1;
        int length = 2 * middle + 1;
        double[] samples = new double[middle + 1];
        Arrays.setAll(samples, k -> polynomial.interpolate(values, (double) k / length));
        double[] cosines = new double[length];
        Arrays.setAll(cosines, k -> Math.cos(2 * Math.PI * k / length));
        double[] taps = new double[length];
        for (int n = 0; n <= middle; n++) {
            double sum = samples[0];
            for (int k = 1; k <= middle; k++) {
                sum += 2 * samples[k] * cosines[k * n % length];
            }
            taps[middle + n] = sum / length;
            taps[middle - n] = sum / length;
        }
        return taps;
    }

    /** Evaluates Σ a[n]·cos 2πfn by Clenshaw's recurrence, at exactly the same x as the polynomial uses for f. */
    private static double amplitudeOf(double[] taps, double frequency) {
        double x = BarycentricInterpolation.abscissa(frequency);
        int middle = taps.length / 2;
        double next = 0;
        double afterNext = 0;
        for (int n = middle; n > 0; n--) {
            double current = 2 * taps[middle + n] + 2 * x * next - afterNext;
            afterNext = next;
            next = current;
        }
        return taps[middle] + x * next - afterNext;
    }
}
