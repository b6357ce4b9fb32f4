package io.tapline.signal.internal.stages;

/** Keeps its window sorted as it slides. */
abstract class SortedWindowKernel implements WindowKernel {
    private final int length;
    private final boolean cutsShort;
    private final SortedValues window;
    private boolean started;
    private boolean hasOldest;
    private double oldest;

    /** With {@code cutsShort}, the extension at a segment's ends is left out of the window. */
    SortedWindowKernel(int length, boolean cutsShort) {
        this.length = length;
        this.cutsShort = cutsShort;
        window = SortedValues.withRoomFor(length);
    }

    /** The output for the window with this index. */
    abstract double result(SortedValues window, Windows windows, int index);

    @Override
    public final void slide(Windows windows, int count) {
        double[] input = windows.input();
        double[] output = windows.output();
        int knownFrom = cutsShort ? windows.knownFrom() : 0;
        int knownTo = cutsShort ? windows.knownTo() : input.length;
        if (!started) {
            started = true;
            for (int at = Math.max(windows.from(), knownFrom);
                    at < Math.min(windows.from() + length - 1, knownTo);
                    at++) {
                window.add(input[at]);
            }
        }
        for (int i = 0; i < count; i++) {
            int first = windows.from() + i;
            int newest = first + length - 1;
            if (hasOldest && newest < knownTo) {
                window.replace(oldest, input[newest]);
            } else if (hasOldest) {
                window.remove(oldest);
            } else if (newest < knownTo) {
                window.add(input[newest]);
            }
            hasOldest = first >= knownFrom;
            oldest = input[first];
            output[i] = result(window, windows, i);
        }
    }

    @Override
    public final long heapBytes() {
        return 64 + window.heapBytes();
    }
}
