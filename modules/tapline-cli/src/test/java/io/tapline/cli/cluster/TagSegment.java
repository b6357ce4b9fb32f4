package io.tapline.cli.cluster;

import io.tapline.cli.run.Feed;
import java.util.SplittableRandom;

/** A segment whose rule has no rate. Its stamps are 1 to 19 ms apart, and it is smoothed by the steps between them. */
final class TagSegment extends Segment {
    static final String RULE = "{sensors: 'tag-*', type: smooth, lag: 100ms, idle-timeout: %ds}";

    private static final double LAG_MILLIS = 100;
    private static final int STEP_MILLIS = 10;

    private double smoothed;

    TagSegment(String name) {
        super("tag-" + name, Feed.START_MILLIS, STEP_MILLIS);
    }

    @Override
    long outputTime(int index) {
        return super.outputTime(index) + new SplittableRandom(index).nextInt(STEP_MILLIS);
    }

    @Override
    boolean sendsSingles() {
        return true;
    }

    @Override
    int computable(double[] taps) {
        return outputs();
    }

    /** It is asked for each index once, in order. */
    @Override
    double expected(double[] taps, int index) {
        double weight = index == 0 ? 1 : 1 - Math.exp((time(index - 1) - time(index)) / LAG_MILLIS);
        smoothed += weight * (value(index) - smoothed);
        return smoothed;
    }

    @Override
    Boolean isEdge(double[] taps, int index) {
        return Math.exp((time(0) - time(index)) / LAG_MILLIS) >= 0.001;
    }
}
