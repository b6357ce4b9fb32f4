package io.tapline.design;

import io.tapline.design.internal.NumberText;
import io.tapline.design.internal.ParameterException;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a filter must do. Name its edges in hertz from low to high, change any default, and design it:
 *
 * <pre>{@code
 * FirFilter smooth = FilterSpec.lowPass(1000).passTo(35).stopFrom(45).attenuationDb(60).design();
 * FirFilter hum = FilterSpec.notch(1000).at(50, 100, 150).width(2).transition(4).design();
 * }</pre>
 *
 * <p>A specification is immutable. A value that breaks a rule throws {@link InvalidInputException}.
 */
public final class FilterSpec implements Serializable {
    private static final long serialVersionUID = 1L;

    private static final double MAX_ATTENUATION_DB = 240;
    private static final double MIN_RIPPLE_DB = 2e-11;
    private static final double MAX_RIPPLE_DB = 20;

    /** Asks where a pass band ends. */
    public interface PassTo<NextT> {
        /** The upper edge of the pass band. */
        NextT passTo(double hz);
    }

    /** Asks where a pass band starts. */
    public interface PassFrom<NextT> {
        /** The lower edge of the pass band. */
        NextT passFrom(double hz);
    }

    /** Asks where a stop band ends. */
    public interface StopTo<NextT> {
        /** The upper edge of the stop band. */
        NextT stopTo(double hz);
    }

    /** Asks where a stop band starts. */
    public interface StopFrom<NextT> {
        /** The lower edge of the stop band. */
        NextT stopFrom(double hz);
    }

    /** Asks where the notches are. */
    public interface At {
        /** The centre of each notch, such as the mains frequency and its harmonics. */
        Width at(double... hz);
    }

    /** Asks how wide the notches are. */
    public interface Width {
        /** The whole width of each stop band. */
        Transition width(double hz);
    }

    /** Asks how steep the notches are. */
    public interface Transition {
        /** The distance from a stop band to the pass band on either side. */
        FilterSpec transition(double hz);
    }

    private final double rateHz;
    private final Band[] bands;
    private final double attenuationDb;
    private final @Nullable Double rippleDb;
    private final Method method;
    private final Phase phase;

    private FilterSpec(
            double rateHz, Band[] bands, double attenuationDb, @Nullable Double rippleDb, Method method, Phase phase) {
        this.rateHz = rateHz;
        this.bands = bands;
        this.attenuationDb = attenuationDb;
        this.rippleDb = rippleDb;
        this.method = Objects.requireNonNull(method, "method");
        this.phase = Objects.requireNonNull(phase, "phase");
    }

    /** Keeps slow changes: {@code lowPass(1000).passTo(35).stopFrom(45)}. */
    public static PassTo<StopFrom<FilterSpec>> lowPass(double rateHz) {
        return pass -> stop -> of(rateHz, Band.pass(0, pass), Band.stop(stop, rateHz / 2));
    }

    /** Removes offset and drift: {@code highPass(500).stopTo(0.1).passFrom(0.7)}. */
    public static StopTo<PassFrom<FilterSpec>> highPass(double rateHz) {
        return stop -> pass -> of(rateHz, Band.stop(0, stop), Band.pass(pass, rateHz / 2));
    }

    /** Keeps one band: {@code bandPass(2600).stopTo(250).passFrom(400).passTo(800).stopFrom(900)}. */
    public static StopTo<PassFrom<PassTo<StopFrom<FilterSpec>>>> bandPass(double rateHz) {
        return lowStop -> lowPass -> highPass -> highStop ->
                of(rateHz, Band.stop(0, lowStop), Band.pass(lowPass, highPass), Band.stop(highStop, rateHz / 2));
    }

    /** Removes one band: {@code bandStop(1000).passTo(41).stopFrom(49).stopTo(51).passFrom(59)}. */
    public static PassTo<StopFrom<StopTo<PassFrom<FilterSpec>>>> bandStop(double rateHz) {
        return lowPass -> lowStop -> highStop -> highPass ->
                of(rateHz, Band.pass(0, lowPass), Band.stop(lowStop, highStop), Band.pass(highPass, rateHz / 2));
    }

    /** Removes tones: {@code notch(1000).at(50, 100).width(2).transition(4)}. */
    public static At notch(double rateHz) {
        return centers -> width -> transition -> of(
                rateHz, BandChecks.notches(rateHz, centers, width, transition).toArray(Band[]::new));
    }

    /**
     * Any pass and stop bands, in ascending order. The first is extended down to 0 Hz and the last up to half the
     * rate, and neighbours of one kind are joined.
     */
    public static FilterSpec of(double rateHz, Band... bands) {
        Band[] alternating = BandChecks.alternating(rateHz, List.of(bands)).toArray(Band[]::new);
        return new FilterSpec(rateHz, alternating, 60, null, Method.KAISER, Phase.LINEAR);
    }

    /** Holds the stop-band gain to δs = 10^(−dB/20) or less. Above 0 and at most 240; the default is 60. */
    public FilterSpec attenuationDb(double decibels) {
        if (!(decibels > 0 && decibels <= MAX_ATTENUATION_DB)) {
            throw new ParameterException(
                    "attenuation",
                    "attenuation must be above 0 dB and at most 240 dB, the limit of double precision, but is "
                            + NumberText.rounded(decibels, 6) + " dB");
        }
        return new FilterSpec(rateHz, bands, decibels, rippleDb, method, phase);
    }

    /** The least attenuation in the stop bands. */
    public double attenuationDb() {
        return attenuationDb;
    }

    /**
     * Holds the pass-band gain within 1 ± δp, where (1 + δp)/(1 − δp) = 10^(dB/20). From 2e-11 to 20; by default δp
     * equals δs.
     */
    public FilterSpec rippleDb(double decibels) {
        if (!(decibels >= MIN_RIPPLE_DB && decibels <= MAX_RIPPLE_DB)) {
            throw new ParameterException(
                    "ripple",
                    "ripple must be from 2e-11 dB, the limit of double precision, to 20 dB, but is "
                            + NumberText.rounded(decibels, 6) + " dB");
        }
        return new FilterSpec(rateHz, bands, attenuationDb, decibels, method, phase);
    }

    /** The most ripple in the pass bands, peak to peak. */
    public double rippleDb() {
        return rippleDb != null ? rippleDb : Decibels.ofRipple(Decibels.toGain(-attenuationDb));
    }

    /** Chooses how the taps are found; the default is {@link Method#KAISER}. */
    public FilterSpec method(Method chosen) {
        return new FilterSpec(rateHz, bands, attenuationDb, rippleDb, chosen, phase);
    }

    /** How the taps are found. */
    public Method method() {
        return method;
    }

    /** Chooses between shape and delay; the default is {@link Phase#LINEAR}. */
    public FilterSpec phase(Phase chosen) {
        return new FilterSpec(rateHz, bands, attenuationDb, rippleDb, method, chosen);
    }

    /** Linear or minimum phase. */
    public Phase phase() {
        return phase;
    }

    /** Samples per second. */
    public double rateHz() {
        return rateHz;
    }

    /** Pass and stop bands in turn, from 0 Hz to half the rate. */
    public List<Band> bands() {
        return List.of(bands);
    }

    /**
     * Finds the taps and measures them. {@link Method#KAISER} and {@link Method#EQUIRIPPLE} meet the specification or
     * throw. Their gain at 0 Hz is 1 or 0 to rounding, and nowhere above 1 + δp by more than 0.1 dB.
     *
     * @throws InvalidInputException if the filter would be too long, or the method cannot meet the specification
     */
    public FirFilter design() {
        SpectralMask mask = mask();
        CandidateDesign candidate =
                phase == Phase.MINIMUM ? MinimumPhase.design(mask, method) : CandidateDesign.of(mask, method);
        return FirFilter.designed(this, candidate);
    }

    /** Measures any filter of the same rate against this specification. */
    public Measurement measure(FirFilter filter) {
        filter.requireRate(rateHz);
        return mask().measure(filter.taps());
    }

    FilterSpec withDefaultRippleDb(double decibels) {
        return rippleDb == null ? rippleDb(decibels) : this;
    }

    SpectralMask mask() {
        double stopLimit = Decibels.toGain(-attenuationDb);
        return new SpectralMask(
                rateHz, bands(), rippleDb == null ? stopLimit : Decibels.toDeviation(rippleDb), stopLimit);
    }

    @Override
    public String toString() {
        return bands() + ", attenuation " + NumberText.rounded(attenuationDb, 6) + " dB, ripple "
                + NumberText.rounded(rippleDb(), 3) + " dB";
    }
}
