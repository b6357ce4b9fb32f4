package io.tapline.signal.internal.stages;

import io.tapline.design.IirFilter;
import io.tapline.design.internal.ParameterException;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.util.List;
import java.util.Optional;

/**
 * Exponential smoothing, y += w · (x − y). With a lag in time, w = 1 − exp(−Δt/lag), where Δt is the step between the
 * two stamps. With a lag in samples, w = 1/(1 + lag).
 *
 * @param lag in nanoseconds if it is {@code inTime}, and otherwise in samples
 * @param rateHz of the input; 0 if it has none
 */
public record Smooth(double lag, boolean inTime, double rateHz) implements StepStage {
    private static final double MOST_SAMPLES = 1e12;

    /** With a smaller weight, a section's pole would round so much that it is another filter. */
    private static final double LEAST_SECTION_WEIGHT = 1e-9;

    public Smooth {
        if (!inTime && !(lag >= 0 && lag <= MOST_SAMPLES)) {
            throw new ParameterException("lag", "lag must be from 0 to 10^12 samples, or a duration, but is " + lag);
        }
    }

    /** The weight of a sample that comes this many nanoseconds after the one before. */
    double weightAfter(double step) {
        return inTime ? -Math.expm1(-step / lag) : 1 / (1 + lag);
    }

    /** After this many nanoseconds, or samples, an input's effect on the output has fallen below 0.1%. */
    long memory() {
        return (long) (Math.log(1000) * (inTime ? lag : 1 / Math.log1p(1 / lag))) + 1;
    }

    @Override
    public Key key() {
        return new Key("smooth", List.of());
    }

    @Override
    public Factory prepare(double period, boolean holdsEdges) {
        Smoother.Plan plan = new Smoother.Plan(this, period, holdsEdges);
        return (next, outputs) -> new Smoother(plan, next);
    }

    @Override
    public String describe() {
        return "smooth with a lag of " + (inTime ? Units.seconds(lag / 1e9) : Text.rounded(lag, 6) + " samples");
    }

    /** Without a rate, a lag in time is no number of samples; see {@link #delaySeconds}. */
    @Override
    public double delaySamples() {
        return !inTime ? lag : rateHz == 0 ? 0 : 1 / weightAfter(1e9 / rateHz) - 1;
    }

    @Override
    public double delaySeconds(double inputHz) {
        return inTime && inputHz == 0 ? lag / 1e9 : StepStage.super.delaySeconds(inputHz);
    }

    @Override
    public long storedValues() {
        return 3;
    }

    @Override
    public boolean needsEvenRate() {
        return false;
    }

    @Override
    public Optional<IirFilter> recursiveFilter() {
        double weight = rateHz == 0 ? 0 : weightAfter(1e9 / rateHz);
        return weight < LEAST_SECTION_WEIGHT
                ? Optional.empty()
                : Optional.of(IirFilter.of(rateHz, new double[] {weight, 0, 0, 1, weight - 1, 0}));
    }

    @Override
    public boolean prefersCausal() {
        return true;
    }
}
