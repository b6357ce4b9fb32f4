package io.tapline.signal.internal.output;

import io.tapline.signal.internal.health.SensorHealth;
import io.tapline.signal.internal.steps.SampleRun;
import io.tapline.signal.internal.steps.Step;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Joins the columns' outputs on their stamps, for rules that make stamps of their own. */
public final class StampRowJoiner<R> implements RowJoiner<R> {
    /** Takes a whole row. A value is NaN where its column has no segment. */
    public interface Listener {
        void filtered(long timeNanos, double[] values);
    }

    /** What is left of a run of one column's outputs. */
    private static final class Piece {
        final SampleRun run;
        final double period;
        int done;

        Piece(SampleRun run, double period) {
            this.run = run;
            this.period = period;
        }

        long stamp() {
            long skipped = SampleRun.keptFrom(run.position(), run.step()) - run.position();
            return run.stamp((int) skipped + done * run.step(), period);
        }
    }

    private final List<Double> periods;
    private final SensorHealth health;
    private final Listener listener;
    private final List<ArrayDeque<Piece>> columns = new ArrayList<>();

    /** A column with no segment may start one at the next sample, whose point may be just before it. */
    private long settled = Long.MIN_VALUE;

    private final long lead;
    private long added;

    /** {@code lead} is by how much a point can be earlier than its first sample. */
    public StampRowJoiner(List<Double> periods, long lead, SensorHealth health, Listener listener) {
        this.periods = periods;
        this.lead = lead;
        this.health = health;
        this.listener = listener;
        periods.forEach(period -> columns.add(new ArrayDeque<>()));
    }

    @Override
    public Step outputOf(int column) {
        return (Collector) run -> {
            if (!run.is(SampleRun.HIDDEN) && run.kept() > 0) {
                double[] values = Arrays.copyOfRange(run.values(), run.from(), run.from() + run.kept());
                SampleRun copy = new SampleRun(
                        run.position(), run.count(), values, 0, run.step(), run.origin(), run.offset(), 0);
                columns.get(column).add(new Piece(copy, periods.get(column)));
                health.emitted(values.length);
                added += values.length;
            }
        };
    }

    @Override
    public void accepted(R row, int index, long stamp, IntPredicate isValidIn) {
        settled = stamp - lead;
    }

    @Override
    public boolean isCrowded() {
        return added > Step.PIECE;
    }

    @Override
    public void emitBefore(long earliest) {
        emitUpTo(Math.min(earliest, settled) - 1);
    }

    @Override
    public void emitAll() {
        emitUpTo(Long.MAX_VALUE);
    }

    private void emitUpTo(long limit) {
        added = 0;
        for (Piece first = first(); first != null && first.stamp() <= limit; first = first()) {
            long stamp = first.stamp();
            double[] row = new double[columns.size()];
            Arrays.setAll(row, column -> take(columns.get(column), stamp));
            listener.filtered(stamp, row);
        }
    }

    private @Nullable Piece first() {
        Piece first = null;
        for (ArrayDeque<Piece> column : columns) {
            Piece piece = column.peek();
            first = piece != null && (first == null || piece.stamp() < first.stamp()) ? piece : first;
        }
        return first;
    }

    private static double take(ArrayDeque<Piece> column, long stamp) {
        Piece piece = column.peek();
        if (piece == null || piece.stamp() != stamp) {
            return Double.NaN;
        }
        if (++piece.done == piece.run.values().length) {
            column.remove();
        }
        return piece.run.values()[piece.done - 1];
    }
}
