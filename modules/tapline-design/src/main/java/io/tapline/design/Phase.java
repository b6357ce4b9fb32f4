package io.tapline.design;

import java.util.Locale;

/**
 * Whether a filter keeps the signal's shape or has the least delay. Its gain meets the specification either way.
 *
 * <pre>{@code
 * FilterSpec.lowPass(1000).passTo(35).stopFrom(45).phase(Phase.MINIMUM).design();
 * }</pre>
 */
public enum Phase {
    /** Every frequency is delayed by (N − 1)/2 samples, so waveforms keep their shape. */
    LINEAR,
    /** The least delay for the gain. It varies with frequency, so waveforms change shape. */
    MINIMUM;

    /** The name in flags and job files, such as {@code minimum}. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
