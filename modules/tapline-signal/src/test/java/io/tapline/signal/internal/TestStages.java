package io.tapline.signal.internal;

import io.tapline.signal.internal.stages.StepStage;
import io.tapline.signal.internal.steps.SampleRun;
import io.tapline.signal.internal.steps.StatefulStep;
import io.tapline.signal.internal.steps.Step;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/** Stages of the kinds that the contract must allow, each written against it alone. */
final class TestStages {
    private TestStages() {}

    private interface Simple extends StepStage {
        @Override
        default Key key() {
            return new Key(getClass().getSimpleName(), List.of());
        }

        @Override
        default String describe() {
            return toString();
        }

        @Override
        default double delaySamples() {
            return 0;
        }

        @Override
        default long storedValues() {
            return 1;
        }
    }

    /** A step whose state is one sum. */
    private abstract static class Summing implements StatefulStep {
        final Step next;
        double sum;

        Summing(Step next) {
            this.next = next;
        }

        @Override
        public void flush() {
            next.flush();
        }

        @Override
        public void endSegment() {
            sum = 0;
            next.endSegment();
        }

        @Override
        public long heapBytes() {
            return 24;
        }

        @Override
        public void write(DataOutput out) throws IOException {
            out.writeDouble(sum);
        }

        @Override
        public void read(DataInput in) throws IOException {
            sum = in.readDouble();
        }
    }

    /** A recursive filter: y[n] = x[n] + y[n − 1] / 2. */
    record Leaky() implements Simple {
        @Override
        public Factory prepare(double period, boolean holdsEdges) {
            return (next, outputs) -> new Summing(next) {
                @Override
                public void add(SampleRun run) {
                    double[] results = new double[run.count()];
                    for (int i = 0; i < results.length; i++) {
                        sum = run.values()[run.from() + i] + sum / 2;
                        results[i] = sum;
                    }
                    next.add(run.withValues(results));
                }
            };
        }
    }

    /** A window summary: the sum of each ten samples, as the output "sum", with the timestamp of the last. */
    record SumOfTen() implements Simple {
        @Override
        public boolean keepsStamps() {
            return false;
        }

        @Override
        public Factory prepare(double period, boolean holdsEdges) {
            return (unused, outputs) -> new Summing(outputs.open("sum", 10 * period)) {
                @Override
                public void add(SampleRun run) {
                    for (int i = 0; i < run.count(); i++) {
                        sum += run.values()[run.from() + i];
                        long position = run.position() + i;
                        if (position % 10 == 9) {
                            long stamp = run.stamp(i, period);
                            next.add(new SampleRun(position / 10, 1, new double[] {sum}, 0, 1, stamp, 0, 0));
                            sum = 0;
                        }
                    }
                }
            };
        }
    }
}
