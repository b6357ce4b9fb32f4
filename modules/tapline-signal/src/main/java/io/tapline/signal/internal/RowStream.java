package io.tapline.signal.internal;

import io.tapline.signal.RejectReason;
import io.tapline.signal.internal.health.SampleCounts;
import io.tapline.signal.internal.health.SensorHealth;
import io.tapline.signal.internal.order.RecordBatch;
import io.tapline.signal.internal.order.Sequencer;
import io.tapline.signal.internal.output.InputRowJoiner;
import io.tapline.signal.internal.output.RowJoiner;
import io.tapline.signal.internal.output.StampRowJoiner;
import io.tapline.signal.internal.rules.Rule;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Filters one sensor of a recording. Its rows go through a {@link Track} with several columns, and the columns' outputs
 * are joined into rows again.
 *
 * @param <R> the caller's row
 */
public final class RowStream<R> {
    private static final int LEAST_BATCH = 4096;

    /** Where a stream's results go. {@code index} is a sample's place in a row that holds a packet. */
    public interface Listener<R> {
        /** For rules that {@link Rule#keepsStamps keep stamps}. A value is NaN where its input was rejected. */
        void filtered(R row, int index, long timeNanos, double[] values);

        /** For all other rules. Each result of each column has a value, which is NaN if it has no sample then. */
        default void filteredAt(long timeNanos, double[] values) {
            throw new UnsupportedOperationException("outputs with stamps of their own");
        }

        /** Each input sample that has found its place, in order, and before any output that depends on it. */
        default void accepted(R row, int index, long timeNanos) {}

        /** {@code column} is -1 when all columns are rejected, for their stamp. */
        void rejected(R row, int index, int column, long timeNanos, RejectReason reason, String detail);

        void warn(String warning);
    }

    private record Input<R>(R row, double[][] values) {}

    private final Rule rule;
    private final Listener<R> listener;
    private final SampleCounts counts = new SampleCounts();
    private final Track<Input<R>> track;
    private final RowJoiner<R> rows;
    private final List<SignalPath> columns;
    private final RecordBatch<Input<R>> arriving = new RecordBatch<>();
    private final long batch;
    private int sinceFlush;

    public RowStream(String sensor, Rule rule, int columns, Listener<R> listener) {
        this(sensor, Collections.nCopies(columns, rule), listener);
    }

    /** With a rule for each column. Each must {@link #canShareRows} with the first. */
    public RowStream(String sensor, List<Rule> rules, Listener<R> listener) {

        this.rule = rules.get(0);
        this.listener = listener;
        if (!rules.stream().allMatch(other -> canShareRows(rule, other))) {
            throw new IllegalArgumentException("the columns' rules do not share their rows");
        }
        SensorHealth health = new SensorHealth(rule.time(), counts, rules.size());

        rows = rule.keepsStamps()
                ? new InputRowJoiner<>(rules.size(), rule.options().decimate() > 1, health, listener::filtered)
                : new StampRowJoiner<>(rules, health, listener::filteredAt);
        columns = IntStream.range(0, rules.size())
                .mapToObj(column ->
                        new SignalPath(rules.get(column), health, rows.outputOf(column), rows.namedOutputsOf(column)))
                .toList();
        Reports reports = new Reports();
        track = new Track<>(sensor, rule, health, columns, reports, reports);
        batch = Math.max(LEAST_BATCH, rule.plan().firstReach() / 2);
    }

    /** Whether two rules put records in the same order, and give their outputs the same kind of stamps. */
    public static boolean canShareRows(Rule one, Rule other) {
        return one.time().ordersLike(other.time())
                && one.options().blockTime() == other.options().blockTime()
                && one.options().decimate() == other.options().decimate()
                && one.keepsStamps() == other.keepsStamps();
    }

    /** Takes {@code values[column][index]}, with NaN for a missing one. The arrays must not change afterwards. */
    public void add(R row, long timeNanos, double[][] values) {
        int count = values[0].length;
        if (count > 0) {

            arriving.clear();
            arriving.add(timeNanos, digestOf(values), 0, count, new Input<>(row, values));
            track.add(arriving);
        }
    }

    /** One value for each sample, by which a repeat of all columns is known. */
    private static double[] digestOf(double[][] values) {
        if (values.length == 1) {
            return values[0];
        }
        double[] digest = new double[values[0].length];
        for (int index = 0; index < digest.length; index++) {
            long hash = 0;
            for (double[] column : values) {
                hash = Long.rotateLeft(hash + Double.doubleToLongBits(column[index]), 29) * 0x9E3779B97F4A7C15L;
            }
            digest[index] = (double) hash;
        }
        return digest;
    }

    /** Emits what can be computed now. It changes no result, and frees the rows that waited for a fuller batch. */
    public void flush() {
        sinceFlush = 0;
        track.flush();
        rows.emitBefore(
                columns.stream().mapToLong(SignalPath::earliestWaiting).min().orElseThrow());
    }

    /** Emits all that still waits. */
    public void finish() {
        track.finish();
        rows.emitAll();
    }

    public SampleCounts counts() {
        return counts;
    }

    private final class Reports implements Track.Listener<Input<R>>, Track.Columns<Input<R>> {
        @Override
        public void accepted(RecordBatch<Input<R>> records, int record, int first, long missing) {
            if (missing >= Sequencer.NEW_SEGMENT) {
                track.endSegments();
                rows.emitAll();
            } else if (sinceFlush >= batch || rows.isCrowded()) {
                flush();
            }
            Input<R> input = Objects.requireNonNull(records.tag(record));
            for (int index = first; index < records.count(record); index++) {
                accepted(input, index, rule.time().stamp(records.time(record), index));
            }
        }

        private void accepted(Input<R> input, int index, long stamp) {
            sinceFlush++;
            listener.accepted(input.row(), index, stamp);
            rows.accepted(
                    input.row(), index, stamp, column -> columns.get(column).isValid(values(input, column)[index]));
        }

        @Override
        public double[] values(Input<R> input, int column) {
            return input.values()[column];
        }

        @Override
        public void invalid(Input<R> input, int index, int column, long stamp, String detail) {
            listener.rejected(input.row(), index, column, stamp, RejectReason.INVALID_VALUE, detail);
        }

        @Override
        public void rejected(RecordBatch<Input<R>> records, int record, int index, RejectReason reason, String detail) {
            R row = Objects.requireNonNull(records.tag(record)).row();
            listener.rejected(row, index, -1, rule.time().stamp(records.time(record), index), reason, detail);
        }

        @Override
        public void warn(String warning) {
            listener.warn(warning);
        }
    }
}
