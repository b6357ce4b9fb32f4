package io.tapline.signal.internal.stages;

import io.tapline.text.Text;
import java.util.function.Supplier;

/** The running median. */
public record Median(int length) implements WindowStage {
    public Median {
        WindowStage.checked(length);
    }

    @Override
    public String describe() {
        return "median of " + Text.count(length) + " samples";
    }

    @Override
    public boolean needsEvenRate() {
        return false;
    }

    @Override
    public Supplier<WindowKernel> prepare() {
        RankMedian shared = new RankMedian(length);
        return () -> new MedianKernel(length, shared);
    }
}
