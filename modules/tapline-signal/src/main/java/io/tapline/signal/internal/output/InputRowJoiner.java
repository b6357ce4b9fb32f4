package io.tapline.signal.internal.output;

import io.tapline.signal.internal.health.SensorHealth;
import io.tapline.signal.internal.steps.SampleRun;
import io.tapline.signal.internal.steps.Step;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * Joins the columns' outputs into the rows that they came from. A column gives one output for each valid sample, in
 * order, so no timestamps are compared.
 */
public final class InputRowJoiner<R> implements RowJoiner<R> {
    /** Takes a whole row. A value is NaN where its input was not valid. */
    public interface Listener<R> {
        void filtered(R row, int index, long timeNanos, double[] values);
    }

    private static final class Waiting<R> {
        final R row;
        final int index;
        final long stamp;
        final double[] outputs;
        int answersDue;

        Waiting(R row, int index, long stamp, int columns) {
            this.row = row;
            this.index = index;
            this.stamp = stamp;
            outputs = new double[columns];
            Arrays.fill(outputs, Double.NaN);
        }
    }

    private final boolean decimates;
    private final SensorHealth health;
    private final Listener<R> listener;
    private final ArrayDeque<Waiting<R>> rows = new ArrayDeque<>();

    /** For each column, the rows that it has yet to answer for. */
    private final List<ArrayDeque<Waiting<R>>> due = new ArrayList<>();

    public InputRowJoiner(int columns, boolean decimates, SensorHealth health, Listener<R> listener) {
        this.decimates = decimates;
        this.health = health;
        this.listener = listener;
        while (due.size() < columns) {
            due.add(new ArrayDeque<>());
        }
    }

    @Override
    public Step outputOf(int column) {
        return (Collector) run -> {
            int at = run.from();
            for (int i = 0; i < run.count() && !run.is(SampleRun.HIDDEN); i++) {
                Waiting<R> row = due.get(column).remove();
                row.answersDue--;
                if (run.step() == 1 || (run.position() + i) % run.step() == 0) {
                    row.outputs[column] = run.values()[at++];
                }
            }
            health.emitted(at - run.from());
        };
    }

    @Override
    public void accepted(R row, int index, long stamp, IntPredicate isValidIn) {
        Waiting<R> waiting = new Waiting<>(row, index, stamp, due.size());
        rows.add(waiting);
        for (int column = 0; column < due.size(); column++) {
            if (isValidIn.test(column)) {
                due.get(column).add(waiting);
                waiting.answersDue++;
            }
        }
    }

    @Override
    public void emitBefore(long earliest) {
        emitAll();
    }

    @Override
    public void emitAll() {
        while (!rows.isEmpty() && rows.element().answersDue == 0) {
            Waiting<R> row = rows.remove();
            if (!decimates || !Arrays.stream(row.outputs).allMatch(Double::isNaN)) {
                listener.filtered(row.row, row.index, row.stamp, row.outputs);
            }
        }
    }
}
