package io.tapline.signal.internal.stages;

import io.tapline.convolve.internal.Kernels;
import org.jspecify.annotations.Nullable;

/** One sensor's running median. A long batch goes to {@link RankMedian}. For a short one, it keeps its window sorted. */
final class MedianKernel implements WindowKernel {
    /** Below this length, vectors keep a window sorted faster than its samples can be ranked. */
    private static final int LEAST_RANKED_LENGTH = Kernels.best().vectorBits() == 0 ? 1 : 41;

    /** A sort costs as much as this many windows, however few values it has. */
    private static final int SORT_OVERHEAD = 64;

    private final int length;
    private final RankMedian ranked;
    private @Nullable WindowKernel sorted;

    MedianKernel(int length, RankMedian ranked) {
        this.length = length;
        this.ranked = ranked;
    }

    @Override
    public void slide(Windows windows, int count) {
        if (length >= LEAST_RANKED_LENGTH && count >= length + SORT_OVERHEAD) {
            ranked.slide(windows, count);
            // The sorted window has missed these samples.
            sorted = null;
        } else {
            sorted().slide(windows, count);
        }
    }

    private WindowKernel sorted() {
        if (sorted == null) {
            sorted = new SortedWindowKernel(length, false) {
                @Override
                double result(SortedValues window, Windows windows, int index) {
                    return window.get(length / 2);
                }
            };
        }
        return sorted;
    }

    @Override
    public long heapBytes() {
        return 24 + (sorted == null ? 0 : sorted.heapBytes());
    }
}
