package io.tapline.signal.internal.stages;

import io.tapline.signal.internal.steps.ForwardingStep;
import io.tapline.signal.internal.steps.SampleRun;
import io.tapline.signal.internal.steps.Step;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Lets a causal {@link WindowChain} take runs whose timestamps are listed. Such a chain holds nothing back, so its results
 * for a run come at once, and get their timestamps from that run. The chain need not keep one for each sample.
 */
final class ListedStampsChain extends ForwardingStep {
    /** The run that is passing, which the sensors of a thread share so that none of them is written to. */
    static final class Passing {
        private @Nullable SampleRun run;
    }

    private final Passing passing;
    private final WindowChain chain;

    ListedStampsChain(WindowChain.Plan plan, Passing passing, Step next) {
        super(next);
        this.passing = passing;
        chain = new WindowChain(plan, new Results());
    }

    @Override
    public void add(SampleRun run) {
        passing.run = run;
        chain.expect(run.count());
        chain.add(run);
        chain.flush();
    }

    @Override
    public void endSegment() {
        chain.endSegment();
    }

    @Override
    public long heapBytes() {
        return 40 + chain.heapBytes();
    }

    @Override
    public void write(DataOutput out) throws IOException {
        chain.write(out);
    }

    @Override
    public void read(DataInput in) throws IOException {
        chain.read(in);
    }

    private final class Results implements Step {
        @Override
        public void add(SampleRun results) {
            SampleRun input = Objects.requireNonNull(passing.run);
            long offset = input.offset() + results.position() - input.position();
            next.add(new SampleRun(
                    results.position(),
                    results.count(),
                    results.values(),
                    results.from(),
                    results.step(),
                    input.origin(),
                    offset,
                    results.flags(),
                    input.stamps()));
        }

        @Override
        public void flush() {
            next.flush();
        }

        @Override
        public void endSegment() {
            next.endSegment();
        }
    }
}
