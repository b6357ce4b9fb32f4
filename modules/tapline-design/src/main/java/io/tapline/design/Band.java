package io.tapline.design;

import io.tapline.design.internal.NumberText;
import java.io.Serializable;

/**
 * A range of frequencies, edges included, that a filter must pass or stop.
 *
 * <pre>{@code
 * FilterSpec.of(500, Band.stop(0, 0.1), Band.pass(0.7, 45), Band.stop(49, 250));
 * }</pre>
 *
 * @param passes true for a gain of 1, false for a gain of 0
 * @param fromHz the lower edge
 * @param toHz the upper edge
 */
public record Band(boolean passes, double fromHz, double toHz) implements Serializable {
    /** A band whose gain must be 1, to within the ripple. */
    public static Band pass(double fromHz, double toHz) {
        return new Band(true, fromHz, toHz);
    }

    /** A band that must be attenuated. */
    public static Band stop(double fromHz, double toHz) {
        return new Band(false, fromHz, toHz);
    }

    double idealGain() {
        return passes ? 1 : 0;
    }

    String word() {
        return passes ? "pass" : "stop";
    }

    @Override
    public String toString() {
        return word() + " " + NumberText.hertz(fromHz) + " to " + NumberText.hertz(toHz);
    }
}
