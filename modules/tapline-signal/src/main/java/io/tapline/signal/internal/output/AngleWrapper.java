package io.tapline.signal.internal.output;

import io.tapline.signal.internal.stages.AngleRange;
import io.tapline.signal.internal.steps.NamedOutputs;
import io.tapline.signal.internal.steps.SampleRun;
import io.tapline.signal.internal.steps.Step;

/** Takes whole turns off an angle, until it is from {@code low} up to {@code high}. */
public record AngleWrapper(double low, double high, Step next) implements Step {
    /** These outputs, with each that is a level wrapped. */
    public static NamedOutputs around(NamedOutputs outputs, AngleRange range) {
        return new NamedOutputs() {
            @Override
            public Step open(String name, double period) {
                return outputs.open(name, period);
            }

            @Override
            public Step openLevel(String name, double period) {
                return new AngleWrapper(range.low(), range.high(), outputs.open(name, period));
            }
        };
    }

    @Override
    public void add(SampleRun run) {
        double[] values = run.values();
        for (int i = run.from(); i < run.from() + run.kept(); i++) {
            if (values[i] < low || values[i] >= high) {
                double wrapped = values[i] - (high - low) * Math.floor((values[i] - low) / (high - low));
                // An angle a hair below low rounds to high.
                values[i] = wrapped < low || wrapped >= high ? low : wrapped;
            }
        }
        next.add(run);
    }

    @Override
    public void flush() {
        next.flush();
    }

    @Override
    public void endSegment() {
        next.endSegment();
    }
}
