package io.tapline.signal.internal.stages;

import io.tapline.signal.internal.StateIo;
import io.tapline.signal.internal.steps.ForwardingStep;
import io.tapline.signal.internal.steps.SampleRun;
import io.tapline.signal.internal.steps.Step;
import io.tapline.signal.internal.time.TimeRules;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Duration;
import java.util.List;

/**
 * Reports by exception. It emits a segment's first sample, and each that differs from the last emitted one by {@code
 * change} or more, or is stamped {@code longestNanos} or more after it.
 */
public record Deadband(double change, long longestNanos) implements StepStage {
    public static final long NEVER = Long.MAX_VALUE;

    public Deadband {
        StageChecks.size("change", change);
    }

    @Override
    public Key key() {
        return new Key("deadband", List.of());
    }

    @Override
    public Factory prepare(double period, boolean holdsEdges) {
        return (next, outputs) -> new Reporter(this, period, next);
    }

    @Override
    public String describe() {
        return "deadband of " + Text.rounded(change, 9)
                + (longestNanos == NEVER ? "" : ", at least every " + Units.format(Duration.ofNanos(longestNanos)));
    }

    @Override
    public double delaySamples() {
        return 0;
    }

    @Override
    public long storedValues() {
        return 1;
    }

    @Override
    public double outputRateHz(double rateHz) {
        return 0;
    }

    @Override
    public boolean needsEvenRate() {
        return false;
    }

    @Override
    public boolean keepsStamps() {
        return false;
    }

    @Override
    public boolean endsChain() {
        return true;
    }

    private static final class Reporter extends ForwardingStep {
        private final Deadband band;
        private final double period;
        private long emitted;
        private double lastValue;
        private long lastStamp;

        Reporter(Deadband band, double period, Step next) {
            super(next);
            this.band = band;
            this.period = period;
        }

        @Override
        public void add(SampleRun run) {
            for (int i = 0; i < run.count() && !run.is(SampleRun.HIDDEN); i++) {
                double value = run.values()[run.from() + i];
                long stamp = run.stamp(i, period);
                // In binary, 20.2 − 20.1 is a hair below 0.1.
                double rounding =
                        Math.min(2 * Math.ulp(Math.max(Math.abs(value), Math.abs(lastValue))), band.change / 1000);
                boolean isSame = Math.abs(value - lastValue) < band.change - rounding;
                if (emitted == 0 || !isSame || TimeRules.between(lastStamp, stamp) >= band.longestNanos) {
                    next.add(new SampleRun(emitted++, 1, run.values(), run.from() + i, 1, stamp, 0, run.flags()));
                    lastValue = value;
                    lastStamp = stamp;
                }
            }
        }

        @Override
        public void endSegment() {
            emitted = 0;
            super.endSegment();
        }

        @Override
        public long heapBytes() {
            return 56;
        }

        @Override
        public void write(DataOutput out) throws IOException {
            StateIo.writeNumber(out, emitted);
            out.writeDouble(lastValue);
            out.writeLong(lastStamp);
        }

        @Override
        public void read(DataInput in) throws IOException {
            emitted = StateIo.readNumber(in);
            lastValue = in.readDouble();
            lastStamp = in.readLong();
        }
    }
}
