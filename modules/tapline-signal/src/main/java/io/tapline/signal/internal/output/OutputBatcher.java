package io.tapline.signal.internal.output;

import io.tapline.signal.internal.health.SensorHealth;
import io.tapline.signal.internal.steps.SampleRun;
import io.tapline.signal.internal.steps.Step;
import java.util.ArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gathers consecutive runs that lie in one array into one batch of outputs, up to the next flush. */
public final class OutputBatcher implements Step {
    /**
     * The batch that is being gathered. A thread's sensors share this holder, since the garbage collector would have
     * to scan every sensor that had a reference of its own.
     */
    public static final class Shared {
        private @Nullable OutputBatch batch;
    }

    private final String sensor;
    private final double period;
    private final SensorHealth health;
    private final Consumer<OutputBatch> listener;
    private final Shared shared;

    /** {@code period} is that of the runs' positions. */
    public OutputBatcher(
            String sensor, double period, SensorHealth health, Shared shared, Consumer<OutputBatch> listener) {
        this.sensor = sensor;
        this.period = period;
        this.health = health;
        this.shared = shared;
        this.listener = listener;
    }

    @Override
    public void add(SampleRun run) {
        int count = run.kept();
        if (run.is(SampleRun.HIDDEN) || count == 0) {
            return;
        }
        OutputBatch batch = shared.batch;
        if (batch == null || batch.values() != run.values()) {
            flush();
            batch = new OutputBatch(
                    sensor, period, run.step(), run.values(), new ArrayList<>(run.stamps() == null ? 2 : 16));
            shared.batch = batch;
        }
        int skipped = (int) (SampleRun.keptFrom(run.position(), run.step()) - run.position());
        boolean edge = run.is(SampleRun.EDGE);
        boolean filled = run.is(SampleRun.FILLED);
        if (run.stamps() == null) {
            batch.spans().add(new OutputSpan(run.origin(), run.offset() + skipped, run.from(), count, edge, filled));
        } else {
            for (int i = 0; i < count; i++) {
                long stamp = run.stamp(skipped + i * run.step(), period);
                batch.spans().add(new OutputSpan(stamp, 0, run.from() + i, 1, edge, filled));
            }
        }
        health.emitted(count);
    }

    @Override
    public void flush() {
        OutputBatch whole = shared.batch;
        if (whole != null) {
            shared.batch = null;
            listener.accept(whole);
        }
    }

    @Override
    public void endSegment() {
        flush();
    }
}
