package io.tapline.inspect.findings;

import io.tapline.inspect.sample.SampledSensor;
import io.tapline.recordings.clock.ClockEstimate.Kind;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * All that the sample shows of one sensor.
 *
 * @param clock null if it has only one stamp
 * @param missing values that are null or not finite
 */
public record SensorFindings(
        SampledSensor sampled,
        ArrivalFindings arrivals,
        @Nullable ClockFindings clock,
        boolean isRateGiven,
        SharedStamps sharedStamps,
        int missing,
        ValueFindings values) {
    /** Fewer samples than this give no useful spectrum. */
    private static final int FEW_SAMPLES = 100;

    /** In less time, the spectrum's bins are too wide to tell hum from the signal below it. */
    private static final double FEW_SECONDS = 1.5;

    public static SensorFindings of(SampledSensor sampled, OptionalDouble givenRateHz) {
        ArrivalFindings arrivals = ArrivalFindings.of(sampled.records());
        ClockFindings clock = ClockFindings.of(arrivals.ordered(), givenRateHz).orElse(null);
        long missing = Arrays.stream(
                        sampled.records().values(), 0, sampled.records().samples())
                .filter(value -> !Double.isFinite(value))
                .count();
        // A clock that ticks slowly still runs forward. Stamps that keep coming back are from a broken one.
        boolean runsForward = 2 * arrivals.disorder() < sampled.records().size();
        SharedStamps shared = clock == null || !runsForward
                ? SharedStamps.UNEXPLAINED
                : SharedStamps.of(arrivals.ordered(), clock, givenRateHz);
        ValueFindings values = clock == null || shared == SharedStamps.MIXED_SERIES
                ? ValueFindings.UNKNOWN
                : ValueFindings.of(sampled.sensor(), ValidSamples.of(arrivals.ordered(), clock), clock);
        return new SensorFindings(sampled, arrivals, clock, givenRateHz.isPresent(), shared, (int) missing, values);
    }

    public String sensor() {
        return sampled.sensor();
    }

    public int samples() {
        return sampled.records().samples();
    }

    public boolean sendsBlocks() {
        return samples() > sampled.records().size();
    }

    /** The clock, if enough stamps of one series prove it. */
    public Optional<ClockFindings> provenClock() {
        return Optional.ofNullable(clock).filter(own -> own.isProven() && sharedStamps != SharedStamps.MIXED_SERIES);
    }

    public boolean hasKnownRate() {
        return provenClock().isPresent() || needsRate();
    }

    /** Whether a rule without a rate would lose samples, leave hum, or change clean samples while it despikes. */
    public boolean needsRate() {
        if (clock == null || sharedStamps == SharedStamps.MIXED_SERIES) {
            return false;
        }
        int mainsHz = values.hum().mainsHz();
        boolean needsNotch = mainsHz > 0 && mainsHz < clock.ruleRateHz() / 2;
        boolean needsCentering =
                clock.kind() != Kind.UNEVEN && values.spikes().causal().heldBack() > 0;
        return isRateGiven
                || sendsBlocks()
                || sharedStamps == SharedStamps.COARSE_CLOCK
                || (clock.isProven() && (needsNotch || needsCentering));
    }

    /** Whether hum or rare spikes may have gone unseen. */
    public boolean isShort() {
        return clock == null || (!values.isState() && samples() < Math.max(FEW_SAMPLES, FEW_SECONDS * clock.rateHz()));
    }

    public boolean sendsOnlySentinels() {
        return values.sentinels().count() > 0
                && values.excluded().isEmpty()
                && values.spikes().at().isEmpty();
    }

    public int gaps() {
        return clock == null || !hasKnownRate() ? 0 : clock.gaps();
    }

    /** Records that came after a later one, and jumps of the clock. */
    public int disorder() {
        return arrivals.disorder() + arrivals.jumps();
    }

    /** Records with a stamp that was there before. */
    public int repeats() {
        return arrivals.copies() + (clock == null ? 0 : clock.sharedStamps());
    }
}
