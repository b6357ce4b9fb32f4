package io.tapline.design;

import java.util.Locale;

/** Which side of its cutoffs a Butterworth filter passes. See {@link IirFilter#butterworth(double, BandType, int, double...)}. */
public enum BandType {
    /** Passes what is below its cutoff. */
    LOWPASS,
    /** Passes what is above its cutoff. */
    HIGHPASS,
    /** Passes what is between its two cutoffs. */
    BANDPASS,
    /** Stops what is between its two cutoffs. */
    BANDSTOP;

    /** The number of cutoffs that it takes: 1 or 2. */
    public int cutoffs() {
        return this == LOWPASS || this == HIGHPASS ? 1 : 2;
    }

    /** The name in a job file, such as {@code lowpass}. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
