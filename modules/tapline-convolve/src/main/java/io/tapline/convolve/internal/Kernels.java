package io.tapline.convolve.internal;

import java.util.Arrays;
import java.util.Objects;

/**
 * Creates the convolution kernels that run best on this JVM: with the Vector API if it is available, or else plain
 * Java.
 */
public abstract class Kernels {
    /** See {@link #replaceSorted}. */
    public static final int KEYS_AFTER = 16;

    private static final String VECTOR_MODULE = "jdk.incubator.vector";

    /**
     * With fewer taps an FFT is hardly faster, and the direct sum has no rounding error on inputs such as small
     * integers.
     */
    private static final int MIN_TAPS_FOR_FFT = 16;

    Kernels() {}

    /** The best that this JVM offers. */
    public static Kernels best() {
        return Best.KERNELS;
    }

    /** A kernel that picks, block by block, the cheaper of the direct sum and the FFT. */
    public final ConvolutionKernel forTaps(double[] taps) {
        // Partitioned convolution is not used, since it stores spectra for each sensor and was slower even on chunks of
        // 64.
        return taps.length < MIN_TAPS_FOR_FFT ? direct(taps) : new OverlapSave(taps.clone(), this, true);
    }

    /** A kernel that always uses the direct sum. With a step, it computes only the outputs that are kept. */
    final ConvolutionKernel direct(double[] taps) {
        return sumOf(taps);
    }

    final DirectSum sumOf(double[] taps) {
        double[] reversed = new double[taps.length];
        Arrays.setAll(reversed, k -> taps[taps.length - 1 - k]);
        return directSum(reversed);
    }

    /** Overlap-save, in blocks of whichever size suits the call. */
    final ConvolutionKernel overlapSave(double[] taps) {
        return new OverlapSave(taps.clone(), this, false);
    }

    /** Interpolation from a table of taps; see {@link Polyphase}. */
    public Polyphase polyphase(double[][] rows) {
        return new Polyphase(rows);
    }

    /** The index of the first value from {@code from} on that is NaN or outside the bounds; {@code to} if none is. */
    public int firstOutside(double[] values, int from, int to, double min, double max) {
        int i = from;
        while (i < to && values[i] >= min && values[i] <= max) {
            i++;
        }
        return i;
    }

    /**
     * Removes {@code leaving} from the sorted {@code keys[1]} to {@code keys[size]}, and inserts {@code key}, as a
     * sliding median needs. As sentinels, {@code keys[0]} must be {@link Long#MIN_VALUE}, and the {@link #KEYS_AFTER}
     * entries after the keys must be {@link Long#MAX_VALUE}.
     */
    public void replaceSorted(long[] keys, int size, long leaving, long key) {
        int from = Arrays.binarySearch(keys, 1, size + 1, leaving);
        int found = Arrays.binarySearch(keys, 1, size + 1, key);
        int to = found < 0 ? -found - 1 : found;
        if (to > from) {
            System.arraycopy(keys, from + 1, keys, from, --to - from);
        } else {
            System.arraycopy(keys, to, keys, to + 1, from - to);
        }
        keys[to] = key;
    }

    /** The width of the vectors in use; 0 without the Vector API. */
    public abstract int vectorBits();

    /** Which kernels these are, and why, for the log. */
    public abstract String description();

    abstract DirectSum directSum(double[] reversedTaps);

    abstract Butterflies butterflies();

    /** The smallest FFT block. Like all block sizes, it is a power of two. */
    final int smallestBlock() {
        return FftBlock.smallest(butterflies());
    }

    /** The estimated work for one block of {@code size} samples. */
    abstract double blockCost(int size);

    private static final class Best {
        static final Kernels KERNELS = load();

        private static Kernels load() {
            if (ModuleLayer.boot().findModule(VECTOR_MODULE).isEmpty()) {
                return new PortableKernels("start Java with --add-modules=" + VECTOR_MODULE + " for faster ones");
            }
            try {
                // The class is loaded by name, so that nothing links to the incubator module when it is absent.
                Class<?> vector = Class.forName(Kernels.class.getPackageName() + ".VectorKernels");
                return (Kernels) vector.getDeclaredMethod("ifFast").invoke(null);
            } catch (ReflectiveOperationException | LinkageError e) {
                return new PortableKernels(
                        "the Vector API failed to load: " + Objects.requireNonNullElse(e.getCause(), e));
            }
        }
    }
}
