package io.tapline.signal.internal.response;

import io.tapline.design.Band;
import io.tapline.design.Measurement;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The response of a linear filter, whether it is FIR or recursive. */
public interface FilterResponse {
    double rateHz();

    /** What the filter achieves against its specification, if it was designed from one. */
    Optional<Measurement> measurement();

    /** Its pass bands, or without a specification, the ranges within 3 dB of its peak. They ascend. */
    List<Band> passBands();

    double gainAt(double hz);

    /** The factor by which a constant is multiplied, with its sign. */
    double dcGain();

    /** The highest gain in a band, edges included. */
    double highestGain(double fromHz, double toHz);

    /** The group delay. It has no meaning where the gain is 0. */
    double delaySamplesAt(double hz);

    /** Whether every frequency is delayed by the same time. */
    boolean hasLinearPhase();

    /** The degree of the transfer function, at most. It bounds how often the gain rises and falls. */
    int order();

    /** Further frequencies to look at, around the places where the response changes too fast for an even grid. */
    DoubleStream sharpFrequencies();

    /** After how many samples the impulse response has ended or died away. */
    long impulseLength();

    /** Hands over the first samples of the impulse response, at most {@link #impulseLength}. */
    void impulseResponse(long samples, DoubleConsumer each);

    /** Ascending frequencies across a band: both edges, so many even steps, and the sharp frequencies within it. */
    default double[] grid(double fromHz, double toHz, int steps) {
        return DoubleStream.concat(
                        IntStream.rangeClosed(0, steps)
                                .mapToDouble(i -> i == steps ? toHz : fromHz + (toHz - fromHz) * i / steps),
                        sharpFrequencies().filter(hz -> hz > fromHz && hz < toHz))
                .sorted()
                .distinct()
                .toArray();
    }
}
