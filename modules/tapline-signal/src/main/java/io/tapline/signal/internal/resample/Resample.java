package io.tapline.signal.internal.resample;

import io.tapline.design.FirFilter;
import io.tapline.design.internal.Interpolator;
import io.tapline.design.internal.ParameterException;
import io.tapline.signal.internal.stages.Stage;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/**
 * The band-limited value at each multiple of a new period. A large ratio first keeps each k-th sample, in steps with
 * short filters; one polyphase filter then finds the signal at any instant.
 */
public final class Resample implements Stage {
    private static final long serialVersionUID = 1L;

    /** From this ratio on, a step of decimation is cheaper than a longer last filter. */
    private static final int LARGEST_RATIO = 16;

    /** Decimation leaves this ratio at least, so that its transition band is wide. */
    private static final int LEAST_RATIO_LEFT = 4;

    /** Beyond it, one input sample would make more output than any sink takes. */
    private static final double MOST_OUTPUTS_PER_INPUT = 1e8;

    private static final double MOST_INPUTS_PER_OUTPUT = 1e12;

    record Decimation(int factor, FirFilter filter) implements Serializable {}

    private final double toHz;
    private final double attenuationDb;
    final Decimation[] decimations;
    final double[][] phases;

    /** Input samples from one that the last filter gets to the next. */
    final long stride;

    /** How many input samples on either side an output depends on. */
    final long reach;

    public Resample(double rateHz, double toHz, double attenuationDb) {
        if (!(toHz >= rateHz / MOST_INPUTS_PER_OUTPUT && toHz <= Math.min(1e9, rateHz * MOST_OUTPUTS_PER_INPUT))) {
            throw new ParameterException(
                    "to",
                    "to must be from 10^-12 to 10^8 times the rate, " + Units.hertz(rateHz)
                            + ", and at most 1 GHz, but is " + Units.hertz(toHz));
        }
        this.toHz = toHz;
        this.attenuationDb = attenuationDb;
        List<Decimation> steps = new ArrayList<>();
        long product = 1;
        long reached = 0;
        double ratio = rateHz / toHz;
        while (ratio > LARGEST_RATIO) {
            int factor = (int) Math.min(LARGEST_RATIO, ratio / LEAST_RATIO_LEFT);
            double[] taps = Interpolator.decimator(factor, 0.5 / ratio, attenuationDb);
            steps.add(new Decimation(factor, FirFilter.of(rateHz / product, taps)));
            reached += product * (taps.length / 2);
            product *= factor;
            ratio /= factor;
        }
        decimations = steps.toArray(Decimation[]::new);
        phases = Interpolator.phases(0.5 / Math.max(1, ratio), attenuationDb);
        stride = product;
        reach = reached + stride * halfLength();
    }

    public double toHz() {
        return toHz;
    }

    public double attenuationDb() {
        return attenuationDb;
    }

    int halfLength() {
        return phases[0].length / 2;
    }

    @Override
    public String describe() {
        return "resample to " + Units.hertz(toHz) + ", attenuation " + Text.rounded(attenuationDb, 4) + " dB, "
                + Arrays.stream(decimations)
                        .map(step -> step.filter().length() + " + ")
                        .collect(Collectors.joining())
                + 2 * halfLength() + " taps";
    }

    @Override
    public double outputRateHz(double rateHz) {
        return toHz;
    }

    @Override
    public double delaySamples() {
        return (double) reach;
    }

    /** Each output that waits takes about as much as four values. */
    @Override
    public long storedValues() {
        return Arrays.stream(decimations)
                        .mapToInt(step -> step.filter().length())
                        .sum()
                + 2L * halfLength()
                + 128;
    }
}
