package io.tapline.cli.cluster;

import io.tapline.cli.run.Feed;

/** A segment that goes through a Butterworth low-pass of order 2. Its cutoff is low, so any lost state shows for long. */
final class RecursiveSegment extends Segment {
    static final String RULE = "{sensors: 'recursive-*', type: butterworth, order: 2, cutoff: 10, rate: 500,"
            + " max-disorder: 20ms, idle-timeout: %ds}";

    /** The cutoff, warped for the bilinear transform. */
    private static final double K = Math.tan(Math.PI * 10 / 500);

    /** The effect of the start is far below 0.1% after so many samples. */
    private static final int SETTLED = 200;

    private double lastOutput;
    private double outputBefore;

    RecursiveSegment(String name) {
        super("recursive-" + name, Feed.START_MILLIS, Sensors.PERIOD_MILLIS);
    }

    @Override
    int computable(double[] taps) {
        return outputs();
    }

    /** The difference equation, from the steady state of the first value. It is asked for each index once, in order. */
    @Override
    double expected(double[] taps, int index) {
        if (index == 0) {
            lastOutput = value(0);
            outputBefore = value(0);
        }
        double inputs = value(index) + 2 * value(Math.max(0, index - 1)) + value(Math.max(0, index - 2));
        double feedback = 2 * (K * K - 1) * lastOutput + (1 - Math.sqrt(2) * K + K * K) * outputBefore;
        outputBefore = lastOutput;
        lastOutput = (K * K * inputs - feedback) / (1 + Math.sqrt(2) * K + K * K);
        return lastOutput;
    }

    @Override
    Boolean isEdge(double[] taps, int index) {
        return index > 0 && index < SETTLED ? null : Boolean.valueOf(index == 0);
    }
}
