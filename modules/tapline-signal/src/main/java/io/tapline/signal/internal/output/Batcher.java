package io.tapline.signal.internal.output;

import io.tapline.signal.internal.health.Health;
import io.tapline.signal.internal.steps.Run;
import io.tapline.signal.internal.steps.Step;
import java.util.ArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gathers the runs of one flush, which share their array, into one batch of outputs. */
public final class Batcher implements Step {
    /** The batch under way. One serves a thread's sensors: in each of them, the collector would have to scan them all. */
    public static final class Shared {
        private @Nullable Filtered batch;
    }

    private final String sensor;
    private final double period;
    private final Health health;
    private final Consumer<Filtered> listener;
    private final Shared shared;

    /** {@code period} is that of the runs' positions. */
    public Batcher(String sensor, double period, Health health, Shared shared, Consumer<Filtered> listener) {
        this.sensor = sensor;
        this.period = period;
        this.health = health;
        this.shared = shared;
        this.listener = listener;
    }

    @Override
    public void add(Run run) {
        int count = run.kept();
        if (run.is(Run.HIDDEN) || count == 0) {
            return;
        }
        Filtered batch = shared.batch;
        if (batch == null) {
            batch = new Filtered(sensor, period, run.step(), run.values(), new ArrayList<>(2));
            shared.batch = batch;
        }
        long offset = run.offset() + Run.keptFrom(run.position(), run.step()) - run.position();
        batch.stretches()
                .add(new Stretch(run.origin(), offset, run.from(), count, run.is(Run.EDGE), run.is(Run.FILLED)));
        health.emitted(count);
    }

    @Override
    public void flush() {
        Filtered whole = shared.batch;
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
