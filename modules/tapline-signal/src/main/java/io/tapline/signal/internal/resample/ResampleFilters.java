package io.tapline.signal.internal.resample;

import io.tapline.design.FirFilter;
import io.tapline.design.internal.Interpolator;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * The filters of a change of rate. A large ratio is first reduced by whole factors, each with a short filter. One
 * polyphase filter then computes the signal at any instant.
 *
 * @param phases the polyphase filter's taps, for evenly spaced instants between two samples
 * @param stride input samples from one that the polyphase filter gets to the next
 * @param reach how many input samples on either side an output depends on
 */
record ResampleFilters(List<Decimation> decimations, double[][] phases, long stride, long reach)
        implements Serializable {
    /** From this ratio on, a step of decimation is cheaper than a longer last filter. */
    private static final int LARGEST_RATIO = 16;

    /** Decimation leaves this ratio at least, so that its transition band is wide. */
    private static final int LEAST_RATIO_LEFT = 4;

    record Decimation(int factor, FirFilter filter) implements Serializable {}

    static ResampleFilters design(double rateHz, double toHz, double attenuationDb) {
        List<Decimation> decimations = new ArrayList<>();
        long stride = 1;
        long reach = 0;
        double ratio = rateHz / toHz;
        while (ratio > LARGEST_RATIO) {
            int factor = (int) Math.min(LARGEST_RATIO, ratio / LEAST_RATIO_LEFT);
            double[] taps = Interpolator.decimator(factor, 0.5 / ratio, attenuationDb);
            decimations.add(new Decimation(factor, FirFilter.of(rateHz / stride, taps)));
            reach += stride * (taps.length / 2);
            stride *= factor;
            ratio /= factor;
        }
        double[][] phases = Interpolator.phases(0.5 / Math.max(1, ratio), attenuationDb);
        return new ResampleFilters(List.copyOf(decimations), phases, stride, reach + stride * (phases[0].length / 2));
    }

    int halfLength() {
        return phases[0].length / 2;
    }
}
