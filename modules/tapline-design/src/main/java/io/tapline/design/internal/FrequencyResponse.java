package io.tapline.design.internal;

import java.util.Arrays;

/**
 * A filter's gain at every frequency, from one oversampled FFT. Frequencies are fractions of the rate, 0 to 0.5.
 *
 * <p>The response of N taps oscillates at most N/2 times per unit of frequency. It is sampled eight times as finely as
 * that requires, so interpolating from 24 neighbouring bins is accurate to rounding error.
 */
public final class FrequencyResponse {
    private static final int OVERSAMPLING = 8;
    private static final int NEIGHBOURS = 24;
    private static final double[] LAGRANGE_WEIGHTS = lagrangeWeights();

    // Lobes beside a transition are several times narrower than elsewhere, so a band's ends are scanned more finely.
    private static final int END_BINS = 24;
    private static final int END_POINTS = 6 * END_BINS;
    private static final int REFINING_STEPS = 22;

    private final int size;
    private final Fft.Bins bins;

    /** Transforms {@code taps} with an {@code fft} of at least {@link #fftSize} points. */
    public FrequencyResponse(double[] taps, Fft fft) {
        size = fft.size();
        double[] centered = new double[size];
        for (int n = 0; n < taps.length; n++) {
            centered[(n - taps.length / 2) & (size - 1)] = taps[n];
        }
        bins = fft.forward(centered);
    }

    public static FrequencyResponse of(double[] taps) {
        return new FrequencyResponse(taps, new Fft(fftSize(taps.length)));
    }

    public static int fftSize(int length) {
        return Fft.sizeFor(Math.max(256, OVERSAMPLING * (length - 1)));
    }

    public double gainAt(double frequency) {
        return gainAtBin(frequency * size);
    }

    /** The highest gain in a band, edges included. */
    public double highest(double from, double to) {
        return extreme(from * size, to * size, 1);
    }

    /** The lowest gain in a band, edges included. */
    public double lowest(double from, double to) {
        return -extreme(from * size, to * size, -1);
    }

    private double extreme(double from, double to, int sign) {
        double[] positions = scanPositions(from, to);
        double[] values = new double[positions.length];
        double best = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < values.length; i++) {
            values[i] = sign * gainAtBin(positions[i]);
            best = Math.max(best, values[i]);
        }
        for (int i = 0; i < values.length; i++) {
            int before = Math.max(i - 1, 0);
            int after = Math.min(i + 1, values.length - 1);
            boolean isPeak = values[i] >= values[before] && values[i] >= values[after];
            // A peak exceeds its highest sample by less than that sample exceeds its neighbours, so most need no
            // refining.
            if (isPeak && 2 * values[i] - Math.min(values[before], values[after]) > best) {
                GoldenSection.Point peak = GoldenSection.minimum(
                        bin -> -sign * gainAtBin(bin), positions[before], positions[after], REFINING_STEPS);
                best = Math.max(best, -peak.value());
            }
        }
        return best;
    }

    private static double[] scanPositions(double from, double to) {
        double first = Math.ceil(from) + END_BINS;
        double last = Math.floor(to) - END_BINS;
        if (first > last) {
            int steps = (int) Math.ceil((to - from) * END_POINTS / END_BINS) + 4;
            double[] positions = new double[steps + 1];
            Arrays.setAll(positions, i -> from + (to - from) * i / steps);
            return positions;
        }
        double[] positions = new double[(int) (last - first) + 1 + 2 * END_POINTS];
        for (int i = 0; i < END_POINTS; i++) {
            positions[i] = from + (first - from) * i / END_POINTS;
            positions[positions.length - 1 - i] = to - (to - last) * i / END_POINTS;
        }
        for (int i = END_POINTS; i < positions.length - END_POINTS; i++) {
            positions[i] = first + i - END_POINTS;
        }
        return positions;
    }

    private double gainAtBin(double position) {
        int nearest = (int) Math.rint(position);
        if (Math.abs(position - nearest) < 1e-100) {
            return Math.sqrt(bins.power(nearest));
        }
        int first = (int) position - NEIGHBOURS / 2 + 1;
        double real = 0;
        double imaginary = 0;
        double total = 0;
        for (int i = 0; i < NEIGHBOURS; i++) {
            double weight = LAGRANGE_WEIGHTS[i] / (position - (first + i));
            int bin = (first + i) & (size - 1);
            boolean mirrored = bin > size / 2;
            real += weight * bins.real()[mirrored ? size - bin : bin];
            imaginary += weight * (mirrored ? -bins.imaginary()[size - bin] : bins.imaginary()[bin]);
            total += weight;
        }
        return Math.sqrt(real * real + imaginary * imaginary) / Math.abs(total);
    }

    /** Barycentric weights of evenly spaced points: binomial coefficients of alternating sign. */
    private static double[] lagrangeWeights() {
        double[] weights = new double[NEIGHBOURS];
        weights[0] = 1;
        for (int i = 1; i < NEIGHBOURS; i++) {
            weights[i] = -weights[i - 1] * (NEIGHBOURS - i) / i;
        }
        return weights;
    }
}
