package io.tapline.design;

import java.io.Serializable;
import java.util.List;

/**
 * What a filter achieves against a specification, from the true extremes of its gain: band edges are included and
 * peaks are refined.
 *
 * <pre>{@code
 * Measurement measured = filter.measurement().orElseThrow();
 * System.out.println(measured.attenuationDb() + " dB, met: " + measured.meetsSpec());
 * }</pre>
 */
public final class Measurement implements Serializable {
    private static final long serialVersionUID = 1L;

    /**
     * One band, asked against achieved.
     *
     * @param band the band
     * @param limit how far the gain may stray from 1 or 0: δp or δs
     * @param deviation how far it does
     */
    public record BandResult(Band band, double limit, double deviation) implements Serializable {
        /** The ripple asked of a pass band, or the attenuation asked of a stop band. */
        public double askedDb() {
            return decibels(limit);
        }

        /**
         * The ripple of a pass band, as {@link FilterSpec#rippleDb(double)} defines it, or a stop band's attenuation.
         */
        public double achievedDb() {
            return decibels(deviation);
        }

        /** Whether the gain stays within the limit. */
        public boolean isMet() {
            return deviation <= limit;
        }

        private double decibels(double stray) {
            return band.passes() ? Decibels.ofRipple(stray) : -Decibels.ofGain(stray);
        }
    }

    private final BandResult[] bands;
    private final double peakGain;
    private final double ceiling;

    Measurement(List<BandResult> bands, double peakGain, double ceiling) {
        this.bands = bands.toArray(BandResult[]::new);
        this.peakGain = peakGain;
        this.ceiling = ceiling;
    }

    /** Each band's result, in ascending order. */
    public List<BandResult> bands() {
        return List.of(bands);
    }

    /** The least attenuation in any stop band. */
    public double attenuationDb() {
        return -Decibels.ofGain(worstDeviation(false));
    }

    /** The most ripple in any pass band, peak to peak. */
    public double rippleDb() {
        return Decibels.ofRipple(worstDeviation(true));
    }

    /** The highest gain at any frequency, transitions included, as a factor. */
    public double peakGain() {
        return peakGain;
    }

    /** Whether every band is met, and the gain is nowhere above 1 + δp by more than 0.1 dB. */
    public boolean meetsSpec() {
        return excess() <= 1;
    }

    /** The worst deviation as a multiple of its limit. */
    double excess() {
        double excess = (peakGain - 1) / (ceiling - 1);
        for (BandResult result : bands) {
            excess = Math.max(excess, result.deviation() / result.limit());
        }
        return excess;
    }

    private double worstDeviation(boolean passes) {
        return bands().stream()
                .filter(result -> result.band().passes() == passes)
                .mapToDouble(BandResult::deviation)
                .max()
                .orElseThrow();
    }
}
