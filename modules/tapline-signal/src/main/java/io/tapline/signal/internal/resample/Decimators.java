package io.tapline.signal.internal.resample;

import io.tapline.signal.internal.stages.WindowRunner;
import io.tapline.signal.internal.steps.SampleHistory;
import io.tapline.signal.internal.steps.ScratchArray;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** Lowers the rate by whole factors, one after the other. With no factor, its input is its output. */
final class Decimators {
    private final List<ResampleFilters.Decimation> decimations;
    private final WindowRunner[] steps;
    private final ScratchArray workspace;

    /** Position n here is the input's n·stride. */
    final SampleHistory output = new SampleHistory();

    Decimators(List<ResampleFilters.Decimation> decimations, List<WindowRunner.Plan> plans, ScratchArray workspace) {
        this.workspace = workspace;
        this.decimations = decimations;
        steps = plans.stream().map(WindowRunner::new).toArray(WindowRunner[]::new);
    }

    /** Works in shared arrays up to {@link #returnWorkspace}, which must come before any other sensor's turn. */
    void add(double[] values, int from, int count) {
        append(0, values, from, count);
    }

    private void append(int step, double[] values, int from, int count) {
        if (step < steps.length) {
            steps[step].expect(count);
            steps[step].history.append(values, from, count);
        } else {
            output.borrowWorkspace(workspace.atLeast((int) (output.end() - output.start()) + count));
            output.append(values, from, count);
        }
    }

    void advance(boolean atEnd) {
        for (int i = 0; i < steps.length; i++) {
            if (steps[i].limit(atEnd) > steps[i].next()) {
                double[] values = steps[i].advance(atEnd, decimations.get(i).factor(), index -> {});
                append(i + 1, values, 0, values.length);
            }
        }
    }

    void returnWorkspace() {
        for (WindowRunner step : steps) {
            step.trim();
        }
        output.returnWorkspace();
    }

    void restart() {
        output.restartAt(0);
        for (WindowRunner step : steps) {
            step.restart(0, 0);
        }
    }

    long heapBytes() {
        return 48
                + output.heapBytes()
                + Arrays.stream(steps).mapToLong(WindowRunner::heapBytes).sum();
    }

    void write(DataOutput out) throws IOException {
        output.write(out);
        for (WindowRunner step : steps) {
            step.write(out);
        }
    }

    void read(DataInput in) throws IOException {
        output.read(in);
        for (WindowRunner step : steps) {
            step.read(in);
        }
    }
}
