package io.tapline.flink.internal;

/**
 * When a packer sends. A sweep sends each of its shares once, and lasts for the time of gathering.
 *
 * <p>Under light load a sweep is one turn. Under heavy load it is many, since a burst would fill the network's buffers,
 * and packer and filter would work one after the other. Under back-pressure it is stretched: records would wait before
 * the packer anyway, and the filter catches up sooner with larger batches.
 */
public final class FlushSchedule {
    /** Bounds the memory, and what a checkpoint barrier has to wait for. */
    static final int SAMPLES_PER_SWEEP = 1 << 18;

    static final int MOST_STRETCH = 8;

    /** These fit in the buffers that Flink gives one channel. */
    private static final int SAMPLES_PER_TURN = 1 << 13;

    /** Behind a slow sink, larger batches would only hold up the barriers. */
    private static final long LONGEST_STRETCHED_SWEEP_MILLIS = 1000;

    private static final double BLOCKED_SHARE = 0.1;
    private static final double GROWTH = 1.5;
    private static final double DECAY = 1.25;

    private final long gatherMillis;
    private int turns = 1;
    private int turn;
    private double stretch = 1;
    private int samplesPerTurn = SAMPLES_PER_SWEEP;
    private long samplesSent;
    private long sweepStart;
    private long pausedAt;
    private long blockedAtSweepStart;

    public FlushSchedule(long gatherMillis, long nowMillis) {
        this.gatherMillis = gatherMillis;
        this.sweepStart = nowMillis;
    }

    /** A turn is due once this many samples have come since the one before. */
    public int samplesPerTurn() {
        return samplesPerTurn;
    }

    /** A turn is due this long after the one before. Flink's timers add a millisecond. */
    public long turnMillis() {
        return turns == 1 ? gatherMillis : (long) (stretch * gatherMillis / turns) - 1;
    }

    /** The packer is empty, and takes no turn until it {@link #resume resumes}. */
    public void pause(long nowMillis) {
        pausedAt = nowMillis;
    }

    /** After a long pause the backlog is over. A short one may only follow the flush for a checkpoint. */
    public void resume(long nowMillis) {
        if (nowMillis - pausedAt > gatherMillis) {
            stretch = 1;
        }
    }

    /** Sends the shares whose turn it is, and tells whether that ends the sweep. */
    public boolean takeTurn(Packer packer) {
        int shares = Packer.SHARES / turns;
        samplesSent += packer.samples();
        packer.flush(turn * shares, (turn + 1) * shares);
        samplesSent -= packer.samples();
        turn = (turn + 1) % turns;
        return turn == 0;
    }

    /**
     * Plans the next sweep by the one that has ended.
     *
     * @param blockedMillis all the time spent under back-pressure so far
     * @return whether all must be sent now, since the first shares would wait too long for fewer turns
     */
    public boolean planSweep(long nowMillis, long blockedMillis) {
        long took = nowMillis - sweepStart;
        long wanted = Math.min(samplesSent / SAMPLES_PER_TURN, Math.min(gatherMillis / 2, Packer.SHARES));
        int before = turns;
        // The count must halve to lower it, so that it does not change with each sweep.
        if (wanted > turns || wanted < turns / 2 || wanted == 0) {
            turns = Integer.highestOneBit((int) Math.max(1, wanted));
        }
        boolean isBehind = blockedMillis - blockedAtSweepStart > BLOCKED_SHARE * took;
        boolean grows = isBehind && took < LONGEST_STRETCHED_SWEEP_MILLIS;
        stretch = grows ? Math.min(MOST_STRETCH, stretch * GROWTH) : Math.max(1, stretch / DECAY);
        stretch = turns == 1 ? 1 : stretch;
        samplesPerTurn = (int) (stretch * SAMPLES_PER_SWEEP / turns);
        samplesSent = 0;
        sweepStart = nowMillis;
        blockedAtSweepStart = blockedMillis;
        return turns < before;
    }
}
