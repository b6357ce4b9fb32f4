package io.tapline.signal.internal.stages;

/** A stage that gives 1 while something is wrong with its sensor and 0 otherwise, and emits only when that changes. */
interface Alarm extends StepStage {
    @Override
    default double delaySamples() {
        return 0;
    }

    @Override
    default long storedValues() {
        return 2;
    }

    @Override
    default double outputRateHz(double rateHz) {
        return 0;
    }

    @Override
    default boolean needsEvenRate() {
        return false;
    }

    @Override
    default boolean keepsStamps() {
        return false;
    }

    @Override
    default boolean keepsLevel() {
        return false;
    }

    @Override
    default boolean endsChain() {
        return true;
    }
}
