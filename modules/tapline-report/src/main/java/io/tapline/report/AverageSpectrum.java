package io.tapline.report;

import io.tapline.design.internal.Fft;
import java.util.Arrays;

/**
 * Welch's average of half-overlapping windows, in bounded memory, scaled so that a tone of amplitude 1 reads 0 dB.
 * A gap smears a window's spectrum, so windows with one are used only if there are no others.
 */
final class AverageSpectrum {
    static final int WINDOW = 4096;
    static final int BINS = WINDOW / 2 + 1;

    private static final Fft FFT = new Fft(WINDOW);
    private static final double[] FULL_TAPER = taper(WINDOW);

    private final double[] recent = new double[WINDOW];
    private final double[] power = new double[BINS];
    private int held;
    private long windows;
    private long sinceGap = WINDOW;
    private boolean foundUnbroken;

    /** Adds the next sample. A missing one repeats the one before. */
    void add(double value) {
        if (!Double.isFinite(value)) {
            if (held > 0) {
                add(recent[held - 1]);
                markGap();
            }
            return;
        }
        recent[held++] = value;
        sinceGap++;
        if (held == WINDOW) {
            addWindow();
            held = WINDOW / 2;
            System.arraycopy(recent, held, recent, 0, held);
        }
    }

    void markGap() {
        sinceGap = 0;
    }

    /**
     * Returns the amplitude in dB of each bin up to the Nyquist frequency. It is NaN at 0 Hz, and everywhere if there
     * are too few samples.
     */
    double[] decibels() {
        double[] sums = windows > 0 ? power : powerOf(taper(held));
        double[] levels = new double[BINS];
        Arrays.setAll(levels, k -> Chart.decibels(Math.sqrt(sums[k] / Math.max(1, windows))));
        Arrays.fill(levels, 0, held < 4 ? BINS : 1, Double.NaN);
        return levels;
    }

    private void addWindow() {
        boolean unbroken = sinceGap >= WINDOW;
        if (unbroken && !foundUnbroken) {
            foundUnbroken = true;
            Arrays.fill(power, 0);
            windows = 0;
        }
        if (unbroken || !foundUnbroken) {
            double[] added = powerOf(FULL_TAPER);
            Arrays.setAll(power, k -> power[k] + added[k]);
            windows++;
        }
    }

    /** The mean is removed first, or an offset such as air pressure would hide everything else. */
    private double[] powerOf(double[] taper) {
        double mean = 0;
        for (int n = 0; n < taper.length; n++) {
            mean += recent[n] * taper[n] / 2;
        }
        double[] tapered = new double[WINDOW];
        for (int n = 0; n < taper.length; n++) {
            tapered[n] = (recent[n] - mean) * taper[n];
        }
        double[] result = new double[BINS];
        Arrays.setAll(result, FFT.forward(tapered)::power);
        return result;
    }

    /** The four-term Blackman-Harris window, whose side lobes are 92 dB down, scaled to a sum of 2. */
    private static double[] taper(int length) {
        double[] taper = new double[length];
        Arrays.setAll(taper, n -> {
            double angle = 2 * Math.PI * n / length;
            double height =
                    0.35875 - 0.48829 * Math.cos(angle) + 0.14128 * Math.cos(2 * angle) - 0.01168 * Math.cos(3 * angle);
            return 2 * height / (0.35875 * length);
        });
        return taper;
    }
}
