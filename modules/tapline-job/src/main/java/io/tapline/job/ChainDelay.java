package io.tapline.job;

import io.tapline.signal.internal.response.PassBandDelay;
import io.tapline.signal.internal.rules.StageList;
import io.tapline.signal.internal.stages.Stage;
import io.tapline.signal.internal.stages.StageResponse;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.util.ArrayList;
import java.util.List;

/**
 * The worst delay of a chain of stages, in its two forms. Each is the sum of the stages' worst, so a chain whose stages
 * are slowest at different frequencies stays below it.
 *
 * @param held how long an output is held back for later samples; the signal keeps its time
 * @param lag by how much the signal in the output trails its stamps
 */
record ChainDelay(Span held, Span lag) {
    /** A delay. Without a rate, the part that a stage counts in readings has no length in time. */
    record Span(double seconds, double readings) {
        static final Span NONE = new Span(0, 0);

        Span plus(Span other) {
            return new Span(seconds + other.seconds, readings + other.readings);
        }

        boolean isNone() {
            return seconds <= 0 && readings <= 0;
        }

        String describe() {
            List<String> parts = new ArrayList<>();
            if (seconds > 0 || readings <= 0) {
                parts.add(Units.seconds(seconds));
            }
            if (readings > 0) {
                parts.add(Text.rounded(readings, 7) + (readings == 1 ? " reading" : " readings"));
            }
            return String.join(" plus ", parts);
        }
    }

    static ChainDelay of(StageList chain, boolean centered) {
        Span held = Span.NONE;
        Span lag = Span.NONE;
        for (int i = 0; i < chain.stages().size(); i++) {
            Stage stage = chain.stages().get(i);
            Span worst = worstOf(stage, chain.rateBefore(i));
            // A stage that makes its own stamps always takes its delay out, and a causal stage never can.
            if (!stage.keepsStamps() || (centered && !stage.prefersCausal())) {
                held = held.plus(worst);
            } else {
                lag = lag.plus(worst);
            }
        }
        return new ChainDelay(held, lag);
    }

    /** The worst delay of what one stage passes. */
    static Span worstOf(Stage stage, double rateHz) {
        double seconds = StageResponse.of(stage)
                .map(response -> PassBandDelay.of(response).worstSamples() / rateHz)
                .orElseGet(() -> stage.delaySeconds(rateHz));
        return Double.isFinite(seconds) ? new Span(seconds, 0) : new Span(0, stage.delaySamples());
    }

    String describe() {
        String appears = "output appears " + held.describe() + " later";
        String lags = "signal lags by up to " + lag.describe();
        if (lag.isNone()) {
            return held.isNone() ? "none" : "centered: the signal keeps its time, and its " + appears;
        }
        return held.isNone() ? "causal: no stage holds output back, and the " + lags : appears + ", and its " + lags;
    }
}
