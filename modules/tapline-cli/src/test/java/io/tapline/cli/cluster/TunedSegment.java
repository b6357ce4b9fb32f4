package io.tapline.cli.cluster;

import io.tapline.cli.run.Feed;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A segment whose taps change while the job runs. A change may fall on any sample, and a set may be passed over, but the
 * output must never go back to an earlier one. All sets have the same length, so no change causes an edge.
 */
final class TunedSegment extends Segment {
    static final String RULE =
            "{sensors: tuned, type: taps, taps: %s, rate: %d, max-disorder: 20ms, idle-timeout: %ds}";

    private final List<double[]> published = new ArrayList<>();
    private int inForce;

    TunedSegment(double[] firstTaps) {
        super("tuned", Feed.START_MILLIS, Sensors.PERIOD_MILLIS);
        published.add(firstTaps);
    }

    void allow(double[] newTaps) {
        published.add(newTaps);
    }

    /** Whether the latest output came from the newest taps. */
    boolean hasNewestTaps() {
        return inForce == published.size() - 1;
    }

    @Override
    void check(double[] taps, long time, double value, boolean edge) {
        inForce = IntStream.range(inForce, published.size())
                .filter(set -> isExpected(published.get(set), value))
                .findFirst()
                .orElse(inForce);
        super.check(published.get(inForce), time, value, edge);
    }
}
