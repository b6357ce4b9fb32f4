package io.tapline.inspect.findings;

/**
 * A steady sinusoid in a signal.
 *
 * @param aboveDb how far it stands above the spectrum around it
 */
public record Tone(double hz, double amplitude, double aboveDb) {}
