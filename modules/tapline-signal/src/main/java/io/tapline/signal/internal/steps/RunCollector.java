package io.tapline.signal.internal.steps;

/**
 * Stands between a rule's last step and its output, which keeps the runs' arrays until a flush. It copies the runs into
 * one array, so that they leave as one batch and the step can use its own array again. It also decimates.
 */
public record RunCollector(Shared shared, Step next) implements Step {
    /** What the sensors of a rule use in turn. */
    public static final class Shared {
        private final int decimate;
        private double[] values = {};
        private int size;

        public Shared(int decimate) {
            this.decimate = decimate;
        }
    }

    @Override
    public void add(SampleRun run) {
        int step = shared.decimate;
        int count = SampleRun.keptBetween(run.position(), run.position() + run.count(), step);
        if (shared.size + count > shared.values.length) {
            flush();
            int room = Math.max(count, Math.min(PIECE, 2 * shared.values.length));
            shared.values = room > shared.values.length ? new double[room] : shared.values;
        }
        int at = shared.size;
        shared.size += count;
        if (step == 1) {
            System.arraycopy(run.values(), run.from(), shared.values, at, count);
        } else {
            int first = run.from() + (int) (SampleRun.keptFrom(run.position(), step) - run.position());
            for (int i = 0; i < count; i++) {
                shared.values[at + i] = run.values()[first + i * step];
            }
        }
        next.add(new SampleRun(
                run.position(),
                run.count(),
                shared.values,
                at,
                step,
                run.origin(),
                run.offset(),
                run.flags(),
                run.stamps()));
    }

    @Override
    public void flush() {
        shared.size = 0;
        next.flush();
    }

    @Override
    public void endSegment() {
        shared.size = 0;
        next.endSegment();
    }
}
