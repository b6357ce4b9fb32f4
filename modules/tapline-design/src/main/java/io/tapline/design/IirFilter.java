package io.tapline.design;

import io.tapline.design.internal.Biquad;
import io.tapline.design.internal.NumberText;
import io.tapline.design.internal.ParameterException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An immutable, stable, recursive filter: second-order sections in a row, for samples at a given rate. Each section
 * computes y[n] = b0·x[n] + b1·x[n − 1] + b2·x[n − 2] − a1·y[n − 1] − a2·y[n − 2].
 *
 * <pre>{@code
 * IirFilter drift = IirFilter.butterworth(500, BandType.HIGHPASS, 2, 0.5);
 * IirFilter smooth = IirFilter.butterworth(FilterSpec.lowPass(500).passTo(40).stopFrom(100));
 * IirFilter hum = IirFilter.notch(500, 50, 30, 3);
 * IirFilter own = IirFilter.of(500, new double[] {0.1, 0, 0, 1, -0.9, 0});
 * }</pre>
 *
 * <p>A value that breaks a rule throws {@link InvalidInputException}. Two filters are equal when their rates and sections
 * are.
 */
public final class IirFilter implements Serializable {
    /** The most sections that a filter can have. */
    public static final int MAX_SECTIONS = 64;

    /** The highest order of a Butterworth filter. */
    public static final int MAX_ORDER = 64;

    private static final long serialVersionUID = 1L;

    private static final double DEFAULT_RIPPLE_DB = 0.1;
    private static final double SETTLED = 1e-3;

    private final double rateHz;
    private final Biquad[] sections;
    private final int order;
    private final String name;
    private final @Nullable FilterSpec spec;
    private final double peakGain;
    private final Band[] passBands;
    private final double worstDelaySamples;

    private IirFilter(double rateHz, List<Biquad> sections, int order, String name, @Nullable FilterSpec spec) {
        this.rateHz = rateHz;
        this.sections = sections.toArray(Biquad[]::new);
        this.order = order;
        this.name = name;
        this.spec = spec;
        SectionResponse response = new SectionResponse(sections);
        double[] grid = response.grid();
        peakGain = SectionResponse.highest(response::gain, grid, 0, 0.5);
        if (!(peakGain >= 1e-100 && peakGain <= 1e100)) {
            throw new ParameterException(
                    "sos",
                    "the highest gain of sos must be from 1e-100 to 1e100, but is " + NumberText.rounded(peakGain, 3)
                            + "; multiply b0, b1 and b2 of one row by the design's gain");
        }
        List<Band> bands = spec == null ? response.bandsAbove(peakGain / Math.sqrt(2), grid, rateHz) : spec.bands();
        passBands = bands.stream().filter(Band::passes).toArray(Band[]::new);
        worstDelaySamples = Arrays.stream(passBands)
                .mapToDouble(band ->
                        SectionResponse.highest(response::delay, grid, band.fromHz() / rateHz, band.toHz() / rateHz))
                .max()
                .orElseThrow();
    }

    /**
     * A filter with your own sections: from 1 to {@link #MAX_SECTIONS} rows of b0, b1, b2, a0, a1 and a2, as SciPy's
     * {@code output="sos"} gives them. Each row is divided by its a0, and must be stable.
     */
    public static IirFilter of(double rateHz, double[]... sos) {
        BandChecks.checkedRate(rateHz);
        List<Biquad> sections = SectionChecks.normalized(sos);
        int order = Math.max(
                sections.stream().mapToInt(row -> degree(row.a1(), row.a2())).sum(),
                sections.stream().mapToInt(row -> degree(row.b1(), row.b2())).sum());
        String name = sos.length + (sos.length == 1 ? " section" : " sections") + " of order " + order;
        return new IirFilter(rateHz, sections, order, name, null);
    }

    /**
     * The Butterworth filter that SciPy's {@code butter} designs. Its gain is 1/√2 at each cutoff.
     *
     * @param order from 1 to {@link #MAX_ORDER}; a band-pass or band-stop has twice as many poles
     * @param cutoffsHz one, or two for a band-pass or band-stop, above 0 Hz and below half the rate
     */
    public static IirFilter butterworth(double rateHz, BandType band, int order, double... cutoffsHz) {
        Butterworth design = Butterworth.checked(BandChecks.checkedRate(rateHz), band, order, cutoffsHz);
        return new IirFilter(rateHz, design.sections("cutoff"), order, design.toString(), null);
    }

    /**
     * The Butterworth filter of the lowest order that is measured to meet a specification of two or three bands. The ripple
     * is 0.1 dB unless the specification sets it. Its method and phase are for FIR filters, and play no part.
     */
    public static IirFilter butterworth(FilterSpec spec) {
        FilterSpec whole = spec.withDefaultRippleDb(DEFAULT_RIPPLE_DB);
        Butterworth design = ButterworthSearch.lowestOrder(whole.mask());
        return new IirFilter(spec.rateHz(), design.sections("pass"), design.order(), design.toString(), whole);
    }

    /**
     * Removes a tone and its harmonics, each with the section that SciPy's {@code iirnotch} designs.
     *
     * @param q each notch's frequency, divided by its width at −3 dB; 30 is usual
     * @param harmonics the number of notches, which lie at {@code atHz}, twice that, and so on
     */
    public static IirFilter notch(double rateHz, double atHz, double q, int harmonics) {
        List<Biquad> sections = IirNotch.sections(BandChecks.checkedRate(rateHz), atHz, q, harmonics);
        String name = "recursive notch at " + NumberText.hertz(atHz) + ", q " + NumberText.rounded(q, 6)
                + (harmonics == 1 ? "" : ", " + harmonics + " harmonics");
        return new IirFilter(rateHz, sections, 2 * harmonics, name, null);
    }

    /** Samples per second. */
    public double rateHz() {
        return rateHz;
    }

    /**
     * For a Butterworth filter, its order as SciPy counts it, which for a band-pass or band-stop is half the number of
     * poles. For any other, the degree of its transfer function.
     */
    public int order() {
        return order;
    }

    /** A copy of the sections, as rows of b0, b1, b2, 1, a1 and a2. SciPy's {@code sosfilt} takes them as they are. */
    public double[][] sections() {
        return Arrays.stream(sections).map(Biquad::row).toArray(double[][]::new);
    }

    /** The specification that this filter was designed from, if there was one. */
    public Optional<FilterSpec> spec() {
        return Optional.ofNullable(spec);
    }

    /** What the filter achieves against its {@link #spec}. */
    public Optional<Measurement> measurement() {
        return spec().map(asked -> response().measure(asked.mask()));
    }

    /** The factor by which a tone's amplitude is multiplied. */
    public double gainAt(double hz) {
        return response().gain(hz / rateHz);
    }

    /** The group delay at one frequency, in samples. It has no meaning where the gain is 0. */
    public double delaySamplesAt(double hz) {
        return response().delay(hz / rateHz);
    }

    /**
     * The pass bands of its {@link #spec}. Without one, they are the ranges in which the gain is within 3 dB of its highest:
     * up to a Butterworth filter's cutoffs, and up to the edges of each notch.
     */
    public List<Band> passBands() {
        return List.of(passBands);
    }

    /** The longest group delay in the {@link #passBands}, in samples. It is usually at or near an edge. */
    public double worstDelaySamples() {
        return worstDelaySamples;
    }

    /**
     * For how many samples the filter remembers. All inputs that are further back than this can together change an output
     * by less than 0.1% of their size, times the filter's highest gain.
     */
    public long settlingSamples() {
        return Settling.samples(List.of(sections), SETTLED * peakGain);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof IirFilter filter && rateHz == filter.rateHz && Arrays.equals(sections, filter.sections);
    }

    @Override
    public int hashCode() {
        return 31 * Double.hashCode(rateHz) + Arrays.hashCode(sections);
    }

    /** Such as "Butterworth lowpass of order 4, cutoff 35 Hz, at 1000 Hz". */
    @Override
    public String toString() {
        return name + ", at " + NumberText.hertz(rateHz);
    }

    private SectionResponse response() {
        return new SectionResponse(Arrays.asList(sections));
    }

    private static int degree(double first, double second) {
        if (second != 0) {
            return 2;
        }
        return first != 0 ? 1 : 0;
    }
}
