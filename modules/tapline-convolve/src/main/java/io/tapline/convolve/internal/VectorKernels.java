package io.tapline.convolve.internal;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** Kernels on the Vector API, at the processor's preferred width. */
final class VectorKernels extends Kernels {
    static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    static final int LANES = SPECIES.length();

    private VectorKernels() {}

    /**
     * Falls back to the portable kernels if the JIT cannot compile the Vector API, which is then far slower than plain
     * loops.
     */
    static Kernels ifFast() {
        HotSpotDiagnosticMXBean jvm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
        if (LANES < 2 || !MultiplyAdd.IS_FUSED) {
            return new PortableKernels("this processor has no vector multiply-add");
        }
        if (!jvm.getVMOption("TieredStopAtLevel").getValue().equals("4")) {
            return new PortableKernels("-XX:TieredStopAtLevel turns off the compiler that the Vector API needs");
        }
        return new VectorKernels();
    }

    static DoubleVector load(double[] array, int at) {
        return DoubleVector.fromArray(SPECIES, array, at);
    }

    static DoubleVector broadcast(double value) {
        return DoubleVector.broadcast(SPECIES, value);
    }

    @Override
    public int firstOutside(double[] values, int from, int to, double min, double max) {
        int i = to - from < LANES ? from : firstVectorOutside(values, from, to, min, max);
        return super.firstOutside(values, i, to, min, max);
    }

    private static int firstVectorOutside(double[] values, int from, int to, double min, double max) {
        int i = from;
        for (; i + LANES <= to; i += LANES) {
            DoubleVector vector = load(values, i);
            if (!vector.compare(VectorOperators.GE, broadcast(min))
                    .and(vector.compare(VectorOperators.LE, broadcast(max)))
                    .allTrue()) {
                break;
            }
        }
        return i;
    }

    @Override
    public Polyphase polyphase(double[][] rows) {
        return rows[0].length % LANES == 0 ? new VectorPolyphase(rows) : super.polyphase(rows);
    }

    /** Up to 64 vectors, a branch-free pass beats a binary search, whose branches are unpredictable on noisy data. */
    @Override
    public void replaceSorted(long[] keys, int size, long leaving, long key) {
        if (LANES >= 4 && 2 * LANES <= KEYS_AFTER && size <= 64 * LANES) {
            VectorSortedInsert.replace(keys, size, leaving, key);
        } else {
            super.replaceSorted(keys, size, leaving, key);
        }
    }

    @Override
    public int vectorBits() {
        return SPECIES.vectorBitSize();
    }

    @Override
    public String description() {
        return "vector kernels (" + vectorBits() + " bits)";
    }

    @Override
    DirectSum directSum(double[] reversedTaps) {
        return new VectorDirectSum(reversedTaps);
    }

    @Override
    Butterflies butterflies() {
        return new VectorButterflies();
    }

    /**
     * The unit is that of {@link VectorDirectSum#cost}. Eight lanes are no faster than four, because Java's arrays are
     * not aligned for them, and the product with the taps grows with the number of lanes.
     */
    @Override
    double blockCost(int size) {
        int outerLevels = Integer.numberOfTrailingZeros(size / smallestBlock());
        // From 2^15 samples on, a block and its tables no longer fit the second-level cache.
        double cacheMisses = 2.0 * Math.max(0, Integer.numberOfTrailingZeros(size) - 14);
        return size * (14 + 0.75 * LANES + 3 * outerLevels + cacheMisses) / Math.min(LANES, 4);
    }
}
