package io.tapline.signal.internal.stages;

import io.tapline.design.FirFilter;
import java.io.Serializable;
import java.util.Optional;

/** The immutable specification of a step that maps a whole segment to a segment. */
public interface Stage extends Serializable {
    /** The default for the stages that design a filter of their own. */
    double ATTENUATION_DB = 60;

    /** One line for a person. */
    String describe();

    /** The rate of the output, for input at the rate that the stage was made for. */
    default double outputRateHz(double rateHz) {
        return rateHz;
    }

    /** The filter that does what the stage does, if it is one. */
    default Optional<FirFilter> filter() {
        return Optional.empty();
    }

    /** By how many of its input's samples the output trails. */
    double delaySamples();

    /** How many values it keeps for a sensor. */
    long storedValues();
}
