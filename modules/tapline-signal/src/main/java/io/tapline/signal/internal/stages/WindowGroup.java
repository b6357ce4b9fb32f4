package io.tapline.signal.internal.stages;

import java.util.List;
import java.util.stream.Collectors;

/**
 * Window stages that follow each other, fused for speed into the one step that a {@link WindowChain} is.
 *
 * @param decimate a factor k keeps the outputs at positions 0, k, 2k, …
 */
public record WindowGroup(List<WindowStage> windows, boolean centered, int decimate) implements StepStage {
    /** The key has no parameters, since a chain carries on from the state of any other. */
    public static final Key KEY = new Key("windows", List.of());

    @Override
    public Key key() {
        return KEY;
    }

    @Override
    public Factory prepare(double period, boolean holdsEdges) {
        WindowChain.Plan plan = new WindowChain.Plan(windows, period, centered && period > 0, holdsEdges, decimate);
        ListedStampsChain.Passing passing = new ListedStampsChain.Passing();
        return (next, outputs) -> period > 0 ? new WindowChain(plan, next) : new ListedStampsChain(plan, passing, next);
    }

    @Override
    public String describe() {
        return windows.stream().map(Stage::describe).collect(Collectors.joining("; then "));
    }

    @Override
    public double delaySamples() {
        return windows.stream().mapToDouble(Stage::delaySamples).sum();
    }

    @Override
    public long storedValues() {
        return windows.stream().mapToLong(Stage::storedValues).sum();
    }
}
