package io.tapline.signal.internal.stages;

import io.tapline.design.IirFilter;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.util.List;
import java.util.Optional;

/** A recursive filter. It is causal under any {@code align}, which then centers only the rule's other stages. */
public record Recursive(IirFilter coefficients) implements StepStage {
    /** The coefficients are not in the key, so that a restart may change them in the middle of a segment. */
    private static final Key KEY = new Key("iir", List.of());

    @Override
    public Key key() {
        return KEY;
    }

    @Override
    public Factory prepare(double period, boolean holdsEdges) {
        RecursiveStep.Plan plan = new RecursiveStep.Plan(coefficients, holdsEdges);
        return (next, outputs) -> new RecursiveStep(plan, next);
    }

    @Override
    public String describe() {
        String quality = coefficients
                .measurement()
                .map(measured -> ", attenuation " + Text.rounded(measured.attenuationDb(), 4) + " dB, ripple "
                        + Text.rounded(measured.rippleDb(), 3) + " dB")
                .orElse("");
        return coefficients + ", delay up to " + Units.delay(coefficients.rateHz(), delaySamples()) + quality;
    }

    /** A filter that predicts has a negative group delay, but its output still cannot come before its input. */
    @Override
    public double delaySamples() {
        return Math.max(0, coefficients.worstDelaySamples());
    }

    @Override
    public long storedValues() {
        return 2L * coefficients.sections().length + 1;
    }

    @Override
    public boolean keepsLevel() {
        return Math.abs(new SectionKernel(coefficients).dcGain() - 1) < 1e-6;
    }

    @Override
    public Optional<IirFilter> recursiveFilter() {
        return Optional.of(coefficients);
    }

    @Override
    public boolean prefersCausal() {
        return true;
    }
}
