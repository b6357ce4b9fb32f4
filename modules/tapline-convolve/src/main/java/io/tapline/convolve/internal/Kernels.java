package io.tapline.convolve.internal;

import java.util.Arrays;
import java.util.Objects;

/** Makes the kernels that run best on this JVM: on the Vector API when it is there, else portable ones. */
public abstract class Kernels {
    /** See {@link #replaceSorted}. */
    public static final int KEYS_AFTER = 16;

    private static final String VECTOR_MODULE = "jdk.incubator.vector";

    /** Below this an FFT gains next to nothing, and the sum is exact where the numbers allow. */
    private static final int FEWEST_TAPS_FOR_FFT = 16;

    Kernels() {}

    /** The best that this JVM offers. */
    public static Kernels best() {
        return Best.KERNELS;
    }

    /** A kernel that picks, block by block, the cheaper of the direct sum and the FFT. */
    public final ConvolutionKernel forTaps(double[] taps) {
        // Not partitioned convolution: it keeps spectra for each sensor, and was slower even on chunks of 64.
        return taps.length < FEWEST_TAPS_FOR_FFT ? direct(taps) : new OverlapSave(taps.clone(), this, true);
    }

    /** The defining sum; with a step, it computes only the outputs that are kept. */
    public final ConvolutionKernel direct(double[] taps) {
        return sumOf(taps);
    }

    final DirectSum sumOf(double[] taps) {
        double[] reversed = new double[taps.length];
        Arrays.setAll(reversed, k -> taps[taps.length - 1 - k]);
        return directSum(reversed);
    }

    /** Overlap-save, in blocks of whichever size suits the call. */
    public final ConvolutionKernel overlapSave(double[] taps) {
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
     * Takes one key out of the ascending {@code keys[1]} to {@code keys[size]}, and puts another in. Before them stands
     * the least {@code long}, and after them {@link #KEYS_AFTER} times the greatest.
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

    abstract BlockConvolution block(double[] taps, int size);

    /** A power of two, as all sizes are. */
    abstract int smallestBlock();

    /** The estimated work for one block of {@code size} samples. */
    abstract double blockCost(int size);

    private static final class Best {
        static final Kernels KERNELS = load();

        private static Kernels load() {
            if (ModuleLayer.boot().findModule(VECTOR_MODULE).isEmpty()) {
                return new PortableKernels("start Java with --add-modules=" + VECTOR_MODULE + " for faster ones");
            }
            try {
                // By name, so that nothing links to the incubator module when it is absent.
                Class<?> vector = Class.forName(Kernels.class.getPackageName() + ".VectorKernels");
                return (Kernels) vector.getDeclaredMethod("ifFast").invoke(null);
            } catch (ReflectiveOperationException | LinkageError e) {
                return new PortableKernels(
                        "the Vector API failed to load: " + Objects.requireNonNullElse(e.getCause(), e));
            }
        }
    }
}
