package io.tapline.flink.internal;

/**
 * How long one packer has listened: the time in which it was free to send, as far as there is proof that nothing was
 * held up before it. Each proof is good for two ticks. A packer that has never had one takes its input on trust.
 */
public final class ListeningTime {
    private final long tickMillis;
    private boolean hasHeardSource;
    private long freeAtLastTick;
    private long listened;
    private long provenMillis = Long.MAX_VALUE;

    /** {@code freeMillis} is a clock that stands still under back-pressure. */
    public ListeningTime(long tickMillis, long freeMillis) {
        this.tickMillis = tickMillis;
        this.freeAtLastTick = freeMillis;
    }

    /** The source says that it has caught up. It knows best, so barriers count no more. */
    public void hearSource() {
        hasHeardSource = true;
        provenMillis = 2 * tickMillis;
    }

    /** A checkpoint barrier has come through all tasks before this one, and the next is due in this time. */
    public void hearBarrier(long dueInMillis) {
        if (!hasHeardSource) {
            provenMillis = dueInMillis + 2 * tickMillis;
        }
    }

    /** The time listened since the last call. */
    public long tick(long freeMillis) {
        // A tick that comes very late means that the process stood still, and heard nothing.
        long free = Math.max(0, Math.min(freeMillis - freeAtLastTick, 2 * tickMillis));
        listened = Math.min(free, provenMillis);
        freeAtLastTick = freeMillis;
        provenMillis -= listened;
        return listened;
    }

    /** The last tick's time is sent only now. Samples that came meanwhile are ahead of it, but by two ticks at most. */
    public void report(long freeMillis) {
        freeAtLastTick = Math.max(freeAtLastTick, freeMillis - (2 * tickMillis - listened));
    }
}
