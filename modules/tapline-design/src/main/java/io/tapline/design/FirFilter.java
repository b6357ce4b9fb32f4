package io.tapline.design;

import io.tapline.design.internal.NumberText;
import io.tapline.design.internal.ParameterException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable FIR filter: y[n] = Σ taps[k]·x[n − k], for samples at a given rate.
 *
 * <pre>{@code
 * FirFilter drift = FilterSpec.highPass(500).stopTo(0.1).passFrom(0.7).design();
 * FirFilter hum = FilterSpec.notch(500).at(50).width(2).transition(4).design();
 * FirFilter both = drift.then(hum);
 * FirFilter own = FirFilter.of(500, 0.25, 0.5, 0.25);
 * }</pre>
 *
 * <p>Two filters are equal when their rates and taps are.
 */
public final class FirFilter implements Serializable {
    /** The most taps that a filter can have. */
    public static final int MAX_LENGTH = 262_145;

    private static final long serialVersionUID = 1L;

    private record Design(FilterSpec spec, double beta, Measurement measurement) implements Serializable {}

    private final double rateHz;
    private final double[] taps;
    private final boolean symmetric;
    private final boolean minimumPhase;
    private final String[] warnings;
    private final @Nullable Design design;

    private FirFilter(double rateHz, double[] taps, boolean minimumPhase, String[] warnings, @Nullable Design design) {
        this.rateHz = BandChecks.checkedRate(rateHz);
        this.taps = checked(taps);
        this.symmetric = TapMath.isSymmetric(taps);
        this.minimumPhase = minimumPhase;
        this.warnings = warnings;
        this.design = design;
    }

    /** A filter with your own taps: from 1 to {@link #MAX_LENGTH} finite numbers, not all zero. */
    public static FirFilter of(double rateHz, double... taps) {
        return new FirFilter(rateHz, taps.clone(), false, new String[0], null);
    }

    static FirFilter designed(FilterSpec spec, CandidateDesign candidate) {
        String[] warnings = candidate.meetsSpec() ? new String[0] : new String[] {miss(spec, candidate.measurement())};
        Design design = new Design(spec, candidate.beta(), candidate.measurement());
        return new FirFilter(spec.rateHz(), candidate.taps(), spec.phase() == Phase.MINIMUM, warnings, design);
    }

    /** Samples per second. */
    public double rateHz() {
        return rateHz;
    }

    /** A copy of the taps, which are also the impulse response. */
    public double[] taps() {
        return taps.clone();
    }

    /** The number of taps. */
    public int length() {
        return taps.length;
    }

    /**
     * Whether the taps are odd in number and symmetric, so that every frequency is delayed by the same whole samples.
     * Antisymmetric taps of odd length give false, but rules and {@code Convolution.centered} center those too.
     */
    public boolean canBeCentered() {
        return symmetric && taps.length % 2 == 1;
    }

    /** Whether this filter, or one that was joined into it, was designed with {@link Phase#MINIMUM}. */
    public boolean isMinimumPhase() {
        return minimumPhase;
    }

    /**
     * The delay of what passes, in samples: (N − 1)/2 for symmetric taps, and otherwise the group delay averaged over
     * all frequencies, weighted by the power gain.
     */
    public double delaySamples() {
        return symmetric ? (taps.length - 1) / 2.0 : TapMath.centerOfEnergy(taps);
    }

    /** The group delay at one frequency, in samples. It has no meaning where the gain is 0. */
    public double delaySamplesAt(double hz) {
        return symmetric ? delaySamples() : TapMath.groupDelay(taps, hz / rateHz);
    }

    /** The factor by which a tone's amplitude is multiplied. */
    public double gainAt(double hz) {
        return TapMath.transform(taps, hz / rateHz).magnitude();
    }

    /** The shift of a tone's phase, delay included, in radians from −π to π. */
    public double phaseAt(double hz) {
        return TapMath.transform(taps, hz / rateHz).angle();
    }

    /** The specification that this filter was designed from; empty for your own taps and for derived filters. */
    public Optional<FilterSpec> spec() {
        return Optional.ofNullable(design).map(Design::spec);
    }

    /**
     * What the filter achieves against its {@link #spec}. For another specification, see {@link FilterSpec#measure}.
     */
    public Optional<Measurement> measurement() {
        return Optional.ofNullable(design).map(Design::measurement);
    }

    /** The β of the Kaiser window, if one was used. */
    public OptionalDouble beta() {
        return design == null || Double.isNaN(design.beta())
                ? OptionalDouble.empty()
                : OptionalDouble.of(design.beta());
    }

    /** One sentence for each formula design in this filter that misses its specification. */
    public List<String> warnings() {
        return List.of(warnings);
    }

    /** One filter that does the work of this one followed by {@code next}, which must have the same rate. */
    public FirFilter then(FirFilter next) {
        next.requireRate(rateHz);
        checkLength(taps.length + next.taps.length - 1);
        String[] both = Stream.of(warnings, next.warnings).flatMap(Stream::of).toArray(String[]::new);
        return new FirFilter(rateHz, TapMath.convolve(taps, next.taps), minimumPhase || next.minimumPhase, both, null);
    }

    /** The filter that passes what this one stops: the delayed input minus the output. Needs {@link #canBeCentered}. */
    public FirFilter spectralInversion() {
        if (!canBeCentered()) {
            throw new InvalidInputException("spectral inversion needs symmetric taps of odd length");
        }
        double[] inverted = Arrays.stream(taps).map(tap -> -tap).toArray();
        inverted[taps.length / 2] += 1;
        return new FirFilter(rateHz, inverted, false, warnings, null);
    }

    /** The filter whose gain at f is this one's at rate/2 − f: every other tap changes its sign. */
    public FirFilter spectralReversal() {
        double[] reversed = new double[taps.length];
        Arrays.setAll(reversed, n -> (n - taps.length / 2) % 2 == 0 ? taps[n] : -taps[n]);
        return new FirFilter(rateHz, reversed, minimumPhase, warnings, null);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof FirFilter filter && rateHz == filter.rateHz && Arrays.equals(taps, filter.taps);
    }

    @Override
    public int hashCode() {
        return 31 * Double.hashCode(rateHz) + Arrays.hashCode(taps);
    }

    @Override
    public String toString() {
        return NumberText.count(taps.length) + (taps.length == 1 ? " tap at " : " taps at ") + NumberText.hertz(rateHz);
    }

    void requireRate(double expectedHz) {
        if (Math.abs(rateHz - expectedHz) > 1e-12 * expectedHz) {
            throw new ParameterException(
                    "rate",
                    "the rates must be the same, but are " + NumberText.hertz(expectedHz) + " and "
                            + NumberText.hertz(rateHz));
        }
    }

    private static double[] checked(double[] taps) {
        checkLength(taps.length);
        for (int n = 0; n < taps.length; n++) {
            if (!Double.isFinite(taps[n])) {
                throw new ParameterException("taps", "taps must be finite, but tap " + (n + 1) + " is " + taps[n]);
            }
        }
        if (TapMath.largest(taps) == 0) {
            throw new ParameterException("taps", "a filter needs at least one tap that is not zero");
        }
        return taps;
    }

    private static void checkLength(int length) {
        if (length > MAX_LENGTH) {
            throw new ParameterException(
                    "taps",
                    "this filter has " + NumberText.count(length) + " taps, and the limit is "
                            + NumberText.count(MAX_LENGTH)
                            + ". Use wider transitions, or decimate first and filter at the lower rate");
        }
    }

    private static String miss(FilterSpec spec, Measurement measured) {
        if (measured.bands().stream().allMatch(Measurement.BandResult::isMet)) {
            return "method " + spec.method() + " misses the specification: its gain rises to "
                    + NumberText.rounded(measured.peakGain(), 4) + " in a transition; method kaiser meets it";
        }
        return "method " + spec.method() + " misses the specification: attenuation "
                + NumberText.rounded(measured.attenuationDb(), 4) + " dB (asked "
                + NumberText.rounded(spec.attenuationDb(), 4)
                + "), ripple " + NumberText.rounded(measured.rippleDb(), 3) + " dB (asked "
                + NumberText.rounded(spec.rippleDb(), 3)
                + "); method kaiser meets it";
    }
}
