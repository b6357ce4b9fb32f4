package io.tapline.flink.internal;

/**
 * Decides when a {@link Packer} sends what it has gathered. A <i>cycle</i> sends each of the packer's shards once, and
 * normally lasts for the gathering time, which is half of max-latency.
 *
 * <p>Under light load, a cycle is one flush of all shards. Under heavy load, it is split into several partial flushes.
 * One large burst would fill the network buffers, so that packer and filter would take turns instead of working in
 * parallel.
 *
 * <p>Under back-pressure, the cycle is stretched, and has more flushes. Records would queue in front of the packer anyway,
 * and the filter catches up sooner with larger batches.
 */
public final class FlushSchedule {
    /** Limits the packer's memory, and the data that a checkpoint barrier has to wait behind. */
    static final int SAMPLES_PER_CYCLE = 1 << 18;

    static final int MAX_STRETCH = 8;

    /** The size to aim for in a partial flush. Up to twice as much fits in the buffers that Flink gives one channel. */
    private static final int TARGET_SAMPLES_PER_FLUSH = 1 << 13;

    /**
     * A stretch does not make a flush larger than this. Otherwise each flush would itself cause back-pressure, and so keep
     * the cycle stretched long after the backlog has gone.
     */
    private static final int MAX_STRETCHED_FLUSH = 2 * TARGET_SAMPLES_PER_FLUSH;

    /** Flink's timers count whole milliseconds, and fire one late. */
    private static final long LEAST_FLUSH_INTERVAL_MILLIS = 2;

    /** A cycle this long is not stretched further. Behind a slow sink, larger batches would only delay checkpoints. */
    private static final long MAX_STRETCHED_CYCLE_MILLIS = 1000;

    /** A cycle is stretched if the task spent more than this fraction of the last one under back-pressure. */
    private static final double BACK_PRESSURE_THRESHOLD = 0.1;

    private static final double GROWTH = 1.5;
    private static final double DECAY = 1.25;

    private final long gatherMillis;
    private int flushesPerCycle = 1;
    private int nextFlush;
    private double stretch = 1;
    private int samplesPerFlush = SAMPLES_PER_CYCLE;
    private long samplesSent;
    private long cycleStart;
    private long pausedAt;
    private long blockedAtCycleStart;

    public FlushSchedule(long gatherMillis, long nowMillis) {
        this.gatherMillis = gatherMillis;
        this.cycleStart = nowMillis;
    }

    /** The next partial flush is due once this many samples have arrived since the previous one. */
    public int samplesPerFlush() {
        return samplesPerFlush;
    }

    /**
     * The next partial flush is due this long after the previous one. One millisecond is taken off a short interval,
     * since Flink's timers add one.
     */
    public long flushIntervalMillis() {
        return flushesPerCycle == 1 ? gatherMillis : (long) (stretch * gatherMillis / flushesPerCycle) - 1;
    }

    /** Notes that the packer is empty, so that no flush is scheduled until {@link #resume}. */
    public void pause(long nowMillis) {
        pausedAt = nowMillis;
    }

    /**
     * Notes that input has arrived again. A long pause means that the backlog is gone, so the stretch is reset. A short
     * pause proves nothing, since the flush before a checkpoint also empties the packer.
     */
    public void resume(long nowMillis) {
        if (nowMillis - pausedAt > gatherMillis) {
            stretch = 1;
            fitFlushesToCycle();
        }
    }

    /** Sends the next group of shards, and returns whether that completes the cycle. */
    public boolean flushNextShards(Packer packer) {
        int shards = Packer.SHARDS / flushesPerCycle;
        samplesSent += packer.samples();
        packer.flush(nextFlush * shards, (nextFlush + 1) * shards);
        samplesSent -= packer.samples();
        nextFlush = (nextFlush + 1) % flushesPerCycle;
        return nextFlush == 0;
    }

    /**
     * Plans the next cycle from the load and the back-pressure in the one that has just ended.
     *
     * @param blockedMillis the total time that the task has spent under back-pressure
     * @return whether the caller must flush everything now. With fewer flushes, a shard is sent up to one flush interval
     *     later in its cycle. Its samples would then wait too long, unless the new cycle is shorter by that interval.
     */
    public boolean planNextCycle(long nowMillis, long blockedMillis) {
        long took = nowMillis - cycleStart;
        int flushesBefore = flushesPerCycle;
        double stretchBefore = stretch;
        boolean isBehind = blockedMillis - blockedAtCycleStart > BACK_PRESSURE_THRESHOLD * took;
        boolean grows = isBehind && took < MAX_STRETCHED_CYCLE_MILLIS;
        stretch = grows ? Math.min(MAX_STRETCH, stretch * GROWTH) : Math.max(1, stretch / DECAY);
        long wanted = Math.min(samplesSent / TARGET_SAMPLES_PER_FLUSH, Packer.SHARDS);
        // The number of flushes is lowered only when the load has halved, so that it does not flap between cycles.
        if (wanted > flushesPerCycle || wanted < flushesPerCycle / 2 || wanted == 0) {
            flushesPerCycle = Integer.highestOneBit((int) Math.max(1, wanted));
        }
        fitFlushesToCycle();
        samplesSent = 0;
        cycleStart = nowMillis;
        blockedAtCycleStart = blockedMillis;
        return flushesPerCycle < flushesBefore && stretch + stretch / flushesPerCycle > stretchBefore;
    }

    /** Limits the flushes to as many as the timers can fit into the cycle, and sets their size. */
    private void fitFlushesToCycle() {
        int most = (int) Math.max(1, stretch * gatherMillis / LEAST_FLUSH_INTERVAL_MILLIS);
        while (flushesPerCycle > most) {
            flushesPerCycle /= 2;
            nextFlush /= 2;
        }
        stretch = flushesPerCycle == 1 ? 1 : stretch;
        int unstretched = SAMPLES_PER_CYCLE / flushesPerCycle;
        samplesPerFlush = Math.max(unstretched, Math.min((int) (stretch * unstretched), MAX_STRETCHED_FLUSH));
    }
}
