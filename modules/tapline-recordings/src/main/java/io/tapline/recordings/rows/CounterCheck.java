package io.tapline.recordings.rows;

import java.util.DoubleSummaryStatistics;

/** Watches one signal for the behavior of a meter: a total that only rises, apart from restarts. */
public final class CounterCheck {
    private static final int LEAST_RISES_PER_RUN = 8;

    private final DoubleSummaryStatistics rises = new DoubleSummaryStatistics();
    private final DoubleSummaryStatistics peaks = new DoubleSummaryStatistics();
    private final DoubleSummaryStatistics runLengths = new DoubleSummaryStatistics();
    private double last = Double.NaN;
    private double justLeft = Double.NaN;
    private boolean startsAtZero;
    private long values;
    private long runLength;
    private long firstResetLine;
    private boolean risesAfterReset;
    private boolean ruledOut;

    /** Values that are not finite are passed over. */
    public void add(double value, long line) {
        if (ruledOut || !Double.isFinite(value)) {
            return;
        }
        // A restart loses most of the total. If the total is back at once, the low value was a failed reading.
        ruledOut = value < 0 || (value < last && value > last / 2) || value >= justLeft;
        justLeft = value < last ? last : Double.NaN;
        startsAtZero |= values++ == 0 && value == 0;
        runLength++;
        if (value > last) {
            rises.accept(value - last);
            risesAfterReset = resets() > 0;
        } else if (value < last) {
            if (resets() == 0) {
                firstResetLine = line;
            } else {
                runLengths.accept((double) runLength);
            }
            peaks.accept(last);
            runLength = 0;
        }
        last = value;
    }

    /** Whether the values are those of a total, whether or not it has restarted. */
    public boolean isCounter() {
        return !ruledOut
                && rises.getCount() >= (long) LEAST_RISES_PER_RUN * Math.max(1, resets())
                && (resets() == 0 || risesAfterReset)
                && !isSawtooth();
    }

    /** How often the total restarted. It means nothing unless {@link #isCounter} holds. */
    public int resets() {
        return (int) peaks.getCount();
    }

    /**
     * Whether a restart looks like an accident. A total that starts at zero and nearly always stands still, as a day's
     * rain does, is a series of ordinary steps, and is meant to return to zero.
     */
    boolean losesItsTotal() {
        return isCounter() && resets() > 0 && !(startsAtZero && 10 * rises.getCount() < values);
    }

    long firstResetLine() {
        return firstResetLine;
    }

    /** A sawtooth reaches the same peak each time, in equal steps or after equal times. */
    private boolean isSawtooth() {
        return resets() > 1
                && peaks.getMax() - peaks.getMin() <= 1.01 * rises.getMax()
                && (rises.getMax() < 1.4 * rises.getMin()
                        || (resets() > 2 && runLengths.getMax() - runLengths.getMin() <= 1));
    }
}
