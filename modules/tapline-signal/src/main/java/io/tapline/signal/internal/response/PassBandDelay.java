package io.tapline.signal.internal.response;

import io.tapline.design.internal.GoldenSection;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.util.Arrays;

/**
 * The least and the worst group delay of what a filter passes. An average would mislead: most of a high-pass's band is
 * hardly delayed, while the slow signals just above its edge lag by a hundred times as much.
 *
 * @param worstHz the frequency that has the worst delay
 */
public record PassBandDelay(double rateHz, double leastSamples, double worstSamples, double worstHz) {
    private static final int POINTS = 400;
    private static final int REFINEMENTS = 30;

    public static PassBandDelay of(FilterResponse response) {
        if (response.hasLinearPhase()) {
            return new PassBandDelay(response.rateHz(), response.order() / 2.0, response.order() / 2.0, 0);
        }
        PassRegion passRegion = new PassRegion(response);
        double[] hz = passRegion.grid(POINTS);
        double[] delays = Arrays.stream(hz).map(response::delaySamplesAt).toArray();
        int worst = 0;
        for (int i = 1; i < hz.length; i++) {
            worst = delays[i] > delays[worst] ? i : worst;
        }
        double least = Arrays.stream(delays).min().orElseThrow();
        double below = worst > 0 && passRegion.joins(hz[worst - 1], hz[worst]) ? hz[worst - 1] : hz[worst];
        double above = worst + 1 < hz.length && passRegion.joins(hz[worst], hz[worst + 1]) ? hz[worst + 1] : hz[worst];
        GoldenSection.Point peak = GoldenSection.minimum(at -> -response.delaySamplesAt(at), below, above, REFINEMENTS);
        return -peak.value() > delays[worst]
                ? new PassBandDelay(response.rateHz(), least, -peak.value(), peak.x())
                : new PassBandDelay(response.rateHz(), least, delays[worst], hz[worst]);
    }

    /** Whether the frequencies differ in their delay by enough to show in its text. */
    public boolean varies() {
        return worstSamples - leastSamples >= 0.05;
    }

    /** Such as {@code 37 samples (37ms)}, or {@code up to 252 samples (504ms) at 0.7 Hz}. */
    public String describe() {
        String worst = Units.delay(rateHz, worstSamples);
        // A delay that peaks at 0 Hz is so flat there that rounding decides which of the first points is the highest.
        double hz = worstHz * worstSamples / rateHz < 1e-4 ? 0 : worstHz;
        return varies() ? "up to " + worst + " at " + Text.rounded(hz, 4) + " Hz" : worst;
    }
}
