package io.tapline.design.internal;

import io.tapline.design.FirFilter;
import java.util.Arrays;

/**
 * Designs a Savitzky-Golay smoother, whose output is the middle value of the least-squares polynomial for each window.
 */
public final class SavitzkyGolay {
    private static final int HIGHEST_DEGREE = 20;

    private SavitzkyGolay() {}

    /** The taps are Σ p(0)·p(k) over the polynomials p up to the degree that are orthonormal on the window. */
    public static FirFilter design(double rateHz, int window, int degree) {
        if (degree < 0 || degree > Math.min(HIGHEST_DEGREE, window - 1)) {
            throw new ParameterException(
                    "degree",
                    "degree must be from 0 to " + HIGHEST_DEGREE + ", and below the window of " + window
                            + " samples, but is " + degree);
        }
        int half = window / 2;
        double[] taps = new double[window];
        double[] lower = new double[window];
        double[] polynomial = new double[window];
        Arrays.fill(polynomial, 1 / Math.sqrt(window));
        for (int j = 0; j <= degree; j++) {
            double middle = polynomial[half];
            for (int k = 0; k < window; k++) {
                taps[k] += middle * polynomial[k];
                double higher = ((k - half) * polynomial[k] - norm(j, window) * lower[k]) / norm(j + 1, window);
                lower[k] = polynomial[k];
                polynomial[k] = higher;
            }
        }
        return FirFilter.of(rateHz, taps);
    }

    /** The coefficient of the recurrence of Gram's polynomials. */
    private static double norm(int degree, double window) {
        return degree == 0
                ? 0
                : degree / 2.0 * Math.sqrt((window * window - degree * degree) / (4.0 * degree * degree - 1));
    }
}
