package io.tapline.signal.internal.summary;

import io.tapline.convolve.internal.PowerSpectrum;
import io.tapline.signal.internal.steps.ScratchArray;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/**
 * The periodogram of one window at a time, with its mean removed and a Hann taper, as SciPy's {@code periodogram(x, fs,
 * "hann")} gives it. The sensors of one thread share it.
 */
final class Periodogram {
    /** Jitter and drift give a rule's windows a few lengths. */
    private static final int KEPT_LENGTHS = 4;

    /** The tables of longer transforms take many megabytes, so only the latest is kept. */
    private static final int LONGEST_KEPT = 1 << 17;

    private record Transform(double[] taper, PowerSpectrum spectrum) {
        static Transform of(int length) {
            double[] taper = new double[length];
            Arrays.setAll(taper, n -> 0.5 - 0.5 * Math.cos(2 * Math.PI * n / length));
            return new Transform(taper, new PowerSpectrum(length));
        }
    }

    private final double rateHz;
    private final Deque<Transform> latest = new ArrayDeque<>();
    private final ScratchArray scratch = new ScratchArray();
    private double[] power = {};

    /** 0 while there is no spectrum. */
    private int length;

    Periodogram(double rateHz) {
        this.rateHz = rateHz;
    }

    /** Takes the window that the figures are then asked for. If it is too short, they are undefined. */
    void measure(double[] values, int count) {
        length = count < SummaryStage.SHORTEST_SPECTRUM || rateHz == 0 ? 0 : count;
        if (length == 0) {
            return;
        }
        Transform transform = transformOf(count);
        double sum = 0;
        for (int n = 0; n < count; n++) {
            sum += values[n] - values[0];
        }
        double mean = sum / count;
        double first = values[0];
        double[] tapered = scratch.atLeast(count);
        for (int n = 0; n < count; n++) {
            tapered[n] = (values[n] - first - mean) * transform.taper[n];
        }
        transform.spectrum.transform(tapered);
        power = tapered;
    }

    private Transform transformOf(int count) {
        Transform transform = latest.stream()
                .filter(kept -> kept.taper.length == count)
                .findFirst()
                .orElseGet(() -> Transform.of(count));
        latest.remove(transform);
        latest.addFirst(transform);
        while (latest.size() > (count > LONGEST_KEPT ? 1 : KEPT_LENGTHS)) {
            latest.removeLast();
        }
        return transform;
    }

    /** The RMS of the bins from one frequency up to another; NaN if there is none. */
    double rms(double fromHz, double toHz) {
        int from = firstBinFrom(fromHz);
        int to = Math.min(firstBinFrom(toHz), length / 2 + 1);
        double sum = 0;
        for (int bin = from; bin < to; bin++) {
            sum += oneSided(bin);
        }
        // The squares of a Hann taper add up to 3/8 of its length.
        return from < to ? Math.sqrt(sum / (0.375 * length * length)) : Double.NaN;
    }

    /** The frequency of the strongest bin above 0 Hz; NaN for a constant, or if its power is out of range. */
    double strongestHz() {
        double strongest = 0;
        double hz = Double.NaN;
        for (int bin = 1; bin <= length / 2; bin++) {
            if (oneSided(bin) > strongest) {
                strongest = oneSided(bin);
                hz = bin * rateHz / length;
            }
        }
        return Moments.isAccurate(strongest) ? hz : Double.NaN;
    }

    /** A bin stands for its negative frequency too, unless it is its own mirror image. */
    private double oneSided(int bin) {
        return bin == 0 || 2 * bin == length ? power[bin] : 2 * power[bin];
    }

    /** A bin that lies on a band's edge, but for rounding, counts as on it. */
    private int firstBinFrom(double hz) {
        return length == 0 ? 0 : (int) Math.ceil(hz * length / rateHz - 1e-7);
    }
}
