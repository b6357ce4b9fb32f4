package io.tapline.inspect.findings;

import io.tapline.recordings.clock.ClockEstimate.Kind;
import io.tapline.signal.Origin;
import io.tapline.signal.internal.order.RecordBatch;
import io.tapline.signal.internal.time.TimeRules;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A sensor's finite values, in order of time.
 *
 * @param positions the time of each value, in sample periods, with long gaps shortened
 */
record ValidSamples(double[] positions, double[] values) {
    private static final int LONGEST_STEP = 11;

    static ValidSamples of(RecordBatch<Origin> records, ClockFindings clock) {
        double period = 1e9 / clock.rateHz();
        double[] positions = new double[records.samples()];
        for (int record = 0; record < records.size(); record++) {
            int start = records.start(record);
            if (record > 0) {
                double nanos = TimeRules.between(records.time(record - 1), records.time(record))
                        - (records.count(record - 1) - 1) * period;
                boolean isNext = clock.kind() != Kind.UNEVEN && nanos <= clock.longestStepNanos();
                double step = clock.kind() == Kind.UNEVEN ? nanos / period : Math.rint(nanos / period);
                positions[start] = positions[start - 1] + (isNext || step < 0 ? 1 : Math.min(step, LONGEST_STEP));
            }
            for (int index = 1; index < records.count(record); index++) {
                positions[start + index] = positions[start] + index;
            }
        }
        double[] values = Arrays.copyOf(records.values(), records.samples());
        return new ValidSamples(positions, values).only(i -> Double.isFinite(values[i]));
    }

    ValidSamples only(IntPredicate keeps) {
        int[] kept = IntStream.range(0, values.length).filter(keeps).toArray();
        return kept.length == values.length
                ? this
                : new ValidSamples(
                        Arrays.stream(kept).mapToDouble(i -> positions[i]).toArray(),
                        Arrays.stream(kept).mapToDouble(i -> values[i]).toArray());
    }

    /** Removes the jumps of a full turn from an angle. */
    ValidSamples unwrapped(double turn) {
        double[] angles = values.clone();
        for (int i = 1; i < angles.length; i++) {
            angles[i] = angles[i - 1] + Math.IEEEremainder(values[i] - values[i - 1], turn);
        }
        return new ValidSamples(positions, angles);
    }

    /** Interpolates linearly onto whole sample periods, and returns no more than {@code most} values. */
    double[] evenlySpaced(int most) {
        if (values.length < 2) {
            return values;
        }
        double[] even = new double[(int) Math.min(most, positions[positions.length - 1] - positions[0] + 1)];
        int next = 1;
        for (int n = 0; n < even.length; n++) {
            double position = positions[0] + n;
            while (positions[next] < position && next < positions.length - 1) {
                next++;
            }
            double share = (position - positions[next - 1]) / Math.max(positions[next] - positions[next - 1], 1e-9);
            even[n] = (1 - share) * values[next - 1] + share * values[next];
        }
        return even;
    }
}
