package io.tapline.flink.internal;

/**
 * Measures for how long one packer's input was working, so that a sensor's data would have arrived had there been any.
 * Heartbeats carry this uptime to the {@link IdleTimeoutClock}.
 *
 * <p>Time under back-pressure never counts. But an unblocked packer may still get no input because the source is cut
 * off or an upstream task is stuck. So time counts only for a short while after each confirmation that the input works:
 * the source reports that it has caught up, or a checkpoint barrier arrives. Until the first confirmation, all
 * unblocked time counts, since most sources never send one.
 */
public final class InputUptimeMeter {
    private final long tickMillis;
    private boolean sourceReportsCatchUp;
    private long unblockedAtLastTick;
    private long lastUptime;
    /** How much more time may count as uptime before another confirmation is needed. */
    private long confirmedMillis = Long.MAX_VALUE;

    /** Here and below, {@code unblockedMillis} is the reading of a clock that stops under back-pressure. */
    public InputUptimeMeter(long tickMillis, long unblockedMillis) {
        this.tickMillis = tickMillis;
        this.unblockedAtLastTick = unblockedMillis;
    }

    /**
     * The source has caught up, which confirms the next two ticks. From now on, barriers are ignored as weaker
     * evidence.
     */
    public void onSourceCaughtUp() {
        sourceReportsCatchUp = true;
        confirmedMillis = 2 * tickMillis;
    }

    /** A checkpoint barrier has passed all upstream tasks, which confirms the time until the next one is due. */
    public void onBarrier(long dueInMillis) {
        if (!sourceReportsCatchUp) {
            confirmedMillis = dueInMillis + 2 * tickMillis;
        }
    }

    /** Returns the uptime since the previous tick. */
    public long tick(long unblockedMillis) {
        // A very late tick means that the process was paused and could receive nothing, so at most two ticks count.
        long unblocked = Math.max(0, Math.min(unblockedMillis - unblockedAtLastTick, 2 * tickMillis));
        lastUptime = Math.min(unblocked, confirmedMillis);
        unblockedAtLastTick = unblockedMillis;
        confirmedMillis -= lastUptime;
        return lastUptime;
    }

    /**
     * Notes that the heartbeat for the last tick is sent only now. Samples that arrived meanwhile are ahead of it in
     * the stream, and the filter allows for a clock that lags by two ticks. So any delay beyond that is not counted.
     */
    public void onHeartbeatSent(long unblockedMillis) {
        unblockedAtLastTick = Math.max(unblockedAtLastTick, unblockedMillis - (2 * tickMillis - lastUptime));
    }
}
