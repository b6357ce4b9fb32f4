package io.tapline.signal.internal.stages;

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
 * The alarm for a frozen value. A run lasts while the values stay within {@code within} of its first, and is stuck from the
 * first sample that is {@code afterNanos} or more into it.
 */
public record Stuck(long afterNanos, double within) implements Alarm {
    /** A filter before this stage turns a constant into values that differ by rounding. */
    private static final double ROUNDING = 1e-13;

    public Stuck {
        StageChecks.size("within", within);
    }

    @Override
    public Key key() {
        return new Key("stuck", List.of());
    }

    @Override
    public Factory prepare(double period, boolean holdsEdges) {
        return (next, outputs) -> new Detector(this, period, next);
    }

    @Override
    public String describe() {
        return "stuck after " + Units.format(Duration.ofNanos(afterNanos))
                + (within > 0 ? " within " + Text.rounded(within, 9) : "");
    }

    private static final class Detector extends ForwardingStep {
        private final Stuck stage;
        private final double period;
        private boolean started;
        private boolean isStuck;
        private double runValue;
        private long runStart;

        Detector(Stuck stage, double period, Step next) {
            super(next);
            this.stage = stage;
            this.period = period;
        }

        @Override
        public void add(SampleRun run) {
            for (int i = 0; i < run.count() && !run.is(SampleRun.HIDDEN); i++) {
                double value = run.values()[run.from() + i];
                long stamp = run.stamp(i, period);
                if (!started || !(Math.abs(value - runValue) <= stage.within + ROUNDING * Math.abs(runValue))) {
                    runValue = value;
                    runStart = stamp;
                }
                boolean stuckNow = TimeRules.between(runStart, stamp) >= stage.afterNanos;
                if (!started || stuckNow != isStuck) {
                    next.add(SampleRun.single(stamp, stuckNow ? 1 : 0, run.flags()));
                }
                started = true;
                isStuck = stuckNow;
            }
        }

        @Override
        public void endSegment() {
            started = false;
            super.endSegment();
        }

        @Override
        public long heapBytes() {
            return 56;
        }

        @Override
        public void write(DataOutput out) throws IOException {
            out.writeBoolean(started);
            out.writeBoolean(isStuck);
            out.writeDouble(runValue);
            out.writeLong(runStart);
        }

        @Override
        public void read(DataInput in) throws IOException {
            started = in.readBoolean();
            isStuck = in.readBoolean();
            runValue = in.readDouble();
            runStart = in.readLong();
        }
    }
}
