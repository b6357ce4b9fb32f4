package io.tapline.inspect.findings;

/**
 * A steady spectral line.
 *
 * @param aboveDb how far it stands out of the spectrum around it
 */
public record Tone(double hz, double amplitude, double aboveDb) {}
