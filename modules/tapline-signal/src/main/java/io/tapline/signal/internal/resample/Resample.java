package io.tapline.signal.internal.resample;

import io.tapline.design.internal.ParameterException;
import io.tapline.signal.internal.stages.StepStage;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.util.List;
import java.util.stream.Collectors;

/** Changes the rate: it gives the band-limited value at each multiple of the new period since 1970. */
public final class Resample implements StepStage {
    public static final String TYPE = "resample";

    private static final long serialVersionUID = 1L;

    /** Beyond it, one input sample would make more output than any sink takes. */
    private static final double MOST_OUTPUTS_PER_INPUT = 1e8;

    private static final double MOST_INPUTS_PER_OUTPUT = 1e12;

    private final double toHz;
    private final double attenuationDb;
    private final ResampleFilters filters;

    public Resample(double rateHz, double toHz, double attenuationDb) {
        if (!(toHz >= rateHz / MOST_INPUTS_PER_OUTPUT && toHz <= Math.min(1e9, rateHz * MOST_OUTPUTS_PER_INPUT))) {
            throw new ParameterException(
                    "to",
                    "to must be from 10^-12 to 10^8 times the rate, " + Units.hertz(rateHz)
                            + ", and at most 1 GHz, but is " + Units.hertz(toHz));
        }
        this.toHz = toHz;
        this.attenuationDb = attenuationDb;
        filters = ResampleFilters.design(rateHz, toHz, attenuationDb);
    }

    @Override
    public Key key() {
        return new Key(TYPE, List.of(toHz, attenuationDb));
    }

    @Override
    public Factory prepare(double period, boolean holdsEdges) {
        Resampler.Plan plan = new Resampler.Plan(filters, toHz, period, holdsEdges);
        return (next, outputs) -> new Resampler(plan, next);
    }

    @Override
    public boolean keepsStamps() {
        return false;
    }

    @Override
    public String describe() {
        return "resample to " + Units.hertz(toHz) + ", attenuation " + Text.rounded(attenuationDb, 4) + " dB, "
                + filters.decimations().stream()
                        .map(step -> step.filter().length() + " + ")
                        .collect(Collectors.joining())
                + 2 * filters.halfLength() + " taps";
    }

    @Override
    public double outputRateHz(double rateHz) {
        return toHz;
    }

    @Override
    public double delaySamples() {
        return (double) filters.reach();
    }

    /** Each output that waits takes about as much as four values. */
    @Override
    public long storedValues() {
        return filters.decimations().stream()
                        .mapToInt(step -> step.filter().length())
                        .sum()
                + 2L * filters.halfLength()
                + 128;
    }
}
