package io.tapline.signal.internal.heap;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.stream.Stream;

/** Measures how much of this JVM's heap is in use without its garbage, and how much may be. */
final class LiveHeap {
    /** The rest is for a checkpoint, which writes the caches into the state, and keeps old values until it is done. */
    private static final double FULL = 0.8;

    /** Room for messages in flight, which take much the same on a heap of any size. */
    private static final long SPARE_BYTES = 16L << 20;

    /** Below this share of {@link #fullBytes} not even a warning is due, so a full collection is not worth its pause. */
    private static final double WORTH_COLLECTING = HeapGuard.WARNING_USE;

    private LiveHeap() {}

    /**
     * The most that may stay alive. The parallel and serial collectors give only two thirds of the heap to their old
     * generation, and do little but collect once that is full.
     */
    static long fullBytes() {
        long heap = Runtime.getRuntime().maxMemory();
        long old = oldGeneration().mapToLong(MemoryUsage::getMax).max().orElse(heap);
        return Math.min((long) (FULL * heap), old - SPARE_BYTES);
    }

    /** Empty if the heap plainly has room. Otherwise this runs a full collection, since no other tells garbage apart. */
    static OptionalLong bytesIfTight() {
        if (oldGeneration().mapToLong(MemoryUsage::getUsed).sum() < WORTH_COLLECTING * fullBytes()) {
            return OptionalLong.empty();
        }
        System.gc();
        return OptionalLong.of(pools().map(MemoryPoolMXBean::getCollectionUsage)
                .filter(Objects::nonNull)
                .mapToLong(MemoryUsage::getUsed)
                .sum());
    }

    /** A young pool fills up all the time, and therefore supports no usage threshold. */
    private static Stream<MemoryUsage> oldGeneration() {
        return pools().filter(MemoryPoolMXBean::isUsageThresholdSupported).map(MemoryPoolMXBean::getUsage);
    }

    private static Stream<MemoryPoolMXBean> pools() {
        return ManagementFactory.getMemoryPoolMXBeans().stream().filter(pool -> pool.getType() == MemoryType.HEAP);
    }
}
