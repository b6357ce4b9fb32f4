package io.tapline.signal.internal.output;

import io.tapline.signal.internal.health.SensorHealth;
import io.tapline.signal.internal.rules.Rule;
import io.tapline.signal.internal.steps.NamedOutputs;
import io.tapline.signal.internal.steps.SampleRun;
import io.tapline.signal.internal.steps.Step;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Joins the columns' results on their stamps, for rules that make stamps of their own. */
public final class StampRowJoiner<R> implements RowJoiner<R> {
    /** Takes a whole row. A value is NaN where its result has no sample at that stamp. */
    public interface Listener {
        void filtered(long timeNanos, double[] values);
    }

    private final SensorHealth health;
    private final Listener listener;
    private final List<Rule> rules;
    private final List<SampleQueue> queues = new ArrayList<>();
    private final List<Map<String, SampleQueue>> queuesByColumn = new ArrayList<>();

    /** A column with no segment may start one at the next sample, whose point may be just before it. */
    private long settled = Long.MIN_VALUE;

    private final long lead;
    private long added;

    /** A row has a value for each of the {@link Result#allOf results} of the first rule, then of the second, and so on. */
    public StampRowJoiner(List<Rule> rules, SensorHealth health, Listener listener) {
        this.rules = rules;
        this.health = health;
        this.listener = listener;
        lead = rules.stream().mapToLong(Rule::leadNanos).max().orElseThrow();
        BlockFile file = new BlockFile();
        for (Rule rule : rules) {
            Map<String, SampleQueue> byName = new LinkedHashMap<>();
            Result.allOf(rule).forEach(result -> byName.put(result.name(), new SampleQueue(file)));
            queuesByColumn.add(byName);
            queues.addAll(byName.values());
        }
    }

    @Override
    public Step outputOf(int column) {
        return namedOutputsOf(column).open("", rules.get(column).outputPeriod());
    }

    @Override
    public NamedOutputs namedOutputsOf(int column) {
        return (name, period) -> {
            // A chain that ends in figures opens its bare name too, which has no queue, and never writes to it.
            SampleQueue queue = queuesByColumn.get(column).get(name);
            return (Collector) run -> {
                if (!run.is(SampleRun.HIDDEN) && run.kept() > 0) {
                    collect(run, period, Objects.requireNonNull(queue, name));
                }
            };
        };
    }

    private void collect(SampleRun run, double period, SampleQueue queue) {
        int skipped = (int) (SampleRun.keptFrom(run.position(), run.step()) - run.position());
        int kept = run.kept();
        for (int i = 0; i < kept; i++) {
            queue.add(run.stamp(skipped + i * run.step(), period), run.values()[run.from() + i]);
        }
        health.emitted(kept);
        added += kept;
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
        for (SampleQueue first = first(); first != null && first.firstStamp() <= limit; first = first()) {
            long stamp = first.firstStamp();
            double[] row = new double[queues.size()];
            Arrays.setAll(row, result -> queues.get(result).takeAt(stamp));
            listener.filtered(stamp, row);
        }
    }

    private @Nullable SampleQueue first() {
        SampleQueue first = null;
        for (SampleQueue queue : queues) {
            if (!queue.isEmpty() && (first == null || queue.firstStamp() < first.firstStamp())) {
                first = queue;
            }
        }
        return first;
    }
}
