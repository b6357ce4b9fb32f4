package io.tapline.inspect.findings;

import io.tapline.inspect.sample.SampledSensor;
import java.util.Arrays;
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
        ValueFindings values = clock == null
                ? ValueFindings.UNKNOWN
                : ValueFindings.of(sampled.sensor(), ValidSamples.of(arrivals.ordered(), clock), clock);
        return new SensorFindings(sampled, arrivals, clock, (int) missing, values);
    }

    public String sensor() {
        return sampled.sensor();
    }

    public int samples() {
        return sampled.records().samples();
    }

    /** Whether hum or rare spikes may have gone unseen. */
    public boolean isShort() {
        return clock == null || samples() < Math.max(FEW_SAMPLES, FEW_SECONDS * clock.rateHz());
    }

    public boolean sendsOnlySentinels() {
        return values.sentinels().count() > 0
                && values.excluded().isEmpty()
                && values.spikes().at().isEmpty();
    }

    public int gaps() {
        return clock == null ? 0 : clock.gaps();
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
