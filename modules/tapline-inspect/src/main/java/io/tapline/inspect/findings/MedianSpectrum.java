package io.tapline.inspect.findings;

import io.tapline.design.internal.Fft;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * The steady part of a signal's spectrum: each frequency's median power over half-overlapping Hann windows. A tone that
 * is present for less than half of the time does not show.
 *
 * @param power for each bin, scaled so that a tone of amplitude 1 has 1
 */
record MedianSpectrum(double[] power, double binHz) {
    static final int MOST_SAMPLES = 1 << 19;

    private static final int SHORTEST = 32;
    private static final int LONGEST = 1 << 15;

    /** Mains wanders by some hundredths of a hertz, which a longer window would smear over its bins. */
    private static final int LONGEST_SECONDS = 8;

    /** The main lobe of a Hann window reaches this many bins to each side. */
    private static final int LOBE = 2;

    private static final int FLOOR_BINS = 14;

    /**
     * A tone must have this many times the power of the noise floor. Even with five windows, the fewest, noise reaches
     * that in under one bin of 100,000.
     */
    private static final double LINE = 20;

    /** Below this fraction of the strongest bin's power, rounding errors produce false tones. */
    private static final double LEAST_SHARE = 1e-9;

    private static final Map<Integer, Fft> TRANSFORMS = new ConcurrentHashMap<>();

    /** The result has no bins if there are too few samples. */
    static MedianSpectrum of(double[] x, double rateHz) {
        int longest = rateHz < 100 ? LONGEST : (int) Math.min(LONGEST, LONGEST_SECONDS * rateHz);
        int size = Integer.highestOneBit(Math.min(longest, x.length / 3));
        if (size < SHORTEST) {
            return new MedianSpectrum(new double[0], rateHz);
        }
        Fft fft = TRANSFORMS.computeIfAbsent(size, Fft::new);
        double[] taper = new double[size];
        Arrays.setAll(taper, n -> (1 - Math.cos(2 * Math.PI * n / size)) * 2 / size);
        List<Fft.Bins> windows = IntStream.range(0, 2 * x.length / size - 1)
                .mapToObj(window -> fft.forward(tapered(x, window * size / 2, taper)))
                .toList();
        double[] power = new double[size / 2 + 1];
        Arrays.setAll(
                power,
                bin -> OrderStatistics.quantile(
                        windows.stream().mapToDouble(one -> one.power(bin)).toArray(), 0.5));
        return new MedianSpectrum(power, rateHz / size);
    }

    /** Returns the narrow peaks that stand out from the noise floor, strongest first. */
    List<Tone> tones() {
        List<Tone> tones = new ArrayList<>();
        double least = LEAST_SHARE * Arrays.stream(power).max().orElse(0);
        for (int bin = LOBE + 1; bin < power.length - 1; bin++) {
            if (power[bin] > least && power[bin] > power[bin - 1] && power[bin] >= power[bin + 1]) {
                // The floor is that of the higher side. Otherwise the edge of a slope would count as a tone.
                double floor = Math.max(
                        OrderStatistics.quantile(power, Math.max(1, bin - LOBE - FLOOR_BINS), bin - LOBE + 1, 0.5),
                        OrderStatistics.quantile(power, bin + LOBE, bin + LOBE + FLOOR_BINS, 0.5));
                if (power[bin] > LINE * floor && isNarrow(bin)) {
                    tones.add(toneAt(bin, Math.max(floor, least)));
                }
            }
        }
        tones.sort(Comparator.comparingDouble(tone -> -tone.amplitude()));
        return tones;
    }

    /**
     * Returns the frequency above which there is only white noise, apart from {@code lines}. It is NaN unless the noise
     * fills most of the band and there is a signal below it.
     */
    double noiseFromHz(List<Tone> lines) {
        double floor = OrderStatistics.quantile(power, power.length / 2, power.length, 0.5);
        for (int bin = power.length - 1; bin > 0 && floor > 0; bin--) {
            double hz = bin * binHz;
            boolean high = power[bin] > LINE * floor
                    || (bin % 4 == 0 && OrderStatistics.quantile(power, bin - 8, bin + 8, 0.5) > 3 * floor);
            if (high && lines.stream().noneMatch(line -> Math.abs(line.hz() - hz) < FLOOR_BINS * binHz)) {
                return bin < power.length / 6 ? (bin + 1) * binHz : Double.NaN;
            }
        }
        return Double.NaN;
    }

    private boolean isNarrow(int bin) {
        double beside = Math.min(power[Math.max(1, bin - LOBE - 1)], power[Math.min(power.length - 1, bin + LOBE + 1)]);
        return power[bin] > 4 * beside;
    }

    /**
     * Interpolates between bins, exactly for a single tone. The neighbouring bins give the offset from the bin's
     * centre, and the offset gives the window's scalloping loss.
     */
    private Tone toneAt(int bin, double floor) {
        double below = Math.sqrt(power[bin - 1]);
        double peak = Math.sqrt(power[bin]);
        double above = Math.sqrt(power[bin + 1]);
        double offset = 2 * (above - below) / (below + 2 * peak + above);
        double gain = offset == 0 ? 1 : Math.sin(Math.PI * offset) / (Math.PI * offset * (1 - offset * offset));
        return new Tone((bin + offset) * binHz, peak / gain, 10 * Math.log10(power[bin] / floor));
    }

    /** Applies the window after removing the mean, whose leakage would hide the lowest tones. */
    private static double[] tapered(double[] x, int from, double[] taper) {
        double mean = 0;
        for (int n = 0; n < taper.length; n++) {
            mean += (x[from + n] - x[from]) * taper[n] / 2;
        }
        double[] tapered = new double[taper.length];
        for (int n = 0; n < taper.length; n++) {
            tapered[n] = (x[from + n] - x[from] - mean) * taper[n];
        }
        return tapered;
    }
}
