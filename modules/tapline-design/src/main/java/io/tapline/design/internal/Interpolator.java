package io.tapline.design.internal;

import io.tapline.design.FilterSpec;
import java.util.Arrays;

/**
 * Designs the filters for resampling. If f is the lower of the two Nyquist frequencies, they pass up to 0.8·f and stop
 * from f on.
 */
public final class Interpolator {
    /** The limit on attenuation, since the number of phases grows as 1/√deviation. */
    private static final double MAX_DB = 140;

    private static final double PASS_FRACTION = 0.8;

    /** The allowed deviation is divided among the interpolation filter, the table of phases, and each decimator. */
    private static final double FILTER_SHARE = 0.6;

    private static final double TABLE_SHARE = 0.2;
    private static final double DECIMATOR_SHARE = 0.02;

    /** This makes a window's length a multiple of the widest vector's. */
    private static final int HALF_LENGTH_UNIT = 4;

    private static final int MEASURED_PHASES = 16;

    private Interpolator() {}

    /**
     * The polyphase table: a row of taps for each of some evenly spaced instants, from 0 to 1 sample after the middle
     * of the window. The rows are close enough that linear interpolation between two of them serves for any instant.
     *
     * @param band f, as a fraction of the input's rate
     */
    public static double[][] phases(double band, double attenuationDb) {
        double deviation = KaiserFit.deviation(attenuationDb, MAX_DB);
        int phases = (int) Math.ceil(2 * Math.PI * PASS_FRACTION * band / Math.sqrt(8 * TABLE_SHARE * deviation));
        int measured = (int) Math.ceil(2 * band * MEASURED_PHASES);
        KaiserFit fit = KaiserFit.search(attenuationDb, (1 - PASS_FRACTION) * band, "to", tried -> {
            double[] taps = interleaved(table(tried, band, measured));
            return deviationOf(taps, PASS_FRACTION * band / measured, band / measured) / (FILTER_SHARE * deviation);
        });
        return table(fit, band, Math.max(phases, 2));
    }

    /** The anti-aliasing filter for keeping every {@code factor}-th sample. It lets nothing alias into 0 to f. */
    public static double[] decimator(int factor, double band, double attenuationDb) {
        double deviation = DECIMATOR_SHARE * KaiserFit.deviation(attenuationDb, MAX_DB);
        double decibels = -20 * Math.log10(deviation);
        return FilterSpec.lowPass(1)
                .passTo(band)
                .stopFrom(1.0 / factor - band)
                .attenuationDb(decibels)
                .design()
                .taps();
    }

    private static double[][] table(KaiserFit fit, double band, int phases) {
        int half = (fit.halfLength() + HALF_LENGTH_UNIT - 1) / HALF_LENGTH_UNIT * HALF_LENGTH_UNIT;
        double omega = Math.PI * (1 + PASS_FRACTION) * band;
        double[][] rows = new double[phases + 1][2 * half];
        for (int phase = 0; phase <= phases; phase++) {
            double[] row = rows[phase];
            for (int k = 0; k < row.length; k++) {
                double distance = k - half + 1 - (double) phase / phases;
                double height = Math.sqrt(Math.max(0, 1 - distance * distance / half / half));
                double sinc = distance == 0 ? omega : Math.sin(omega * distance) / distance;
                row[k] = sinc * KaiserWindow.besselI0(fit.beta() * height);
            }
            // Each row gets a DC gain of exactly 1, so that even a large offset in the signal causes no ripple.
            double sum = Arrays.stream(row).sum();
            Arrays.setAll(row, k -> row[k] / sum);
        }
        return rows;
    }

    /** Interleaves the rows into one filter at the upsampled rate, so that its response can be measured. */
    private static double[] interleaved(double[][] rows) {
        int phases = rows.length - 1;
        double[] taps = new double[phases * rows[0].length];
        Arrays.setAll(taps, n -> rows[phases - 1 - n % phases][n / phases] / phases);
        return taps;
    }

    private static double deviationOf(double[] taps, double pass, double stop) {
        FrequencyResponse response = FrequencyResponse.of(taps);
        return Math.max(
                response.highest(stop, 0.5), Math.max(response.highest(0, pass) - 1, 1 - response.lowest(0, pass)));
    }
}
