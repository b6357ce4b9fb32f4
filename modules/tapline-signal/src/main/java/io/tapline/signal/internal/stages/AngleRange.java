package io.tapline.signal.internal.stages;

/** The values that an angle takes: from {@code low} up to {@code high}, which is one turn above it. */
public record AngleRange(double low, double high) {}
