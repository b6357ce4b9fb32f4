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
            batch = new OutputBatch(sensor, period, run.step(), run.values(), new ArrayList<>(2));
            shared.batch = batch;
        }
        long offset = run.offset() + SampleRun.keptFrom(run.position(), run.step()) - run.position();
        batch.spans()
                .add(new OutputSpan(
                        run.origin(), offset, run.from(), count, run.is(SampleRun.EDGE), run.is(SampleRun.FILLED)));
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
