package io.tapline.signal.internal.stages;

import java.util.function.Supplier;

/** Stands in where a chain has no stage. */
record Identity() implements WindowStage {
    @Override
    public String describe() {
        return "nothing";
    }

    @Override
    public int length() {
        return 1;
    }

    @Override
    public Supplier<WindowKernel> prepare() {
        return () -> (windows, count) -> System.arraycopy(windows.input(), windows.from(), windows.output(), 0, count);
    }
}
