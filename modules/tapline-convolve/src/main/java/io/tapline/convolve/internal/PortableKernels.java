package io.tapline.convolve.internal;

/** Plain Java loops. */
final class PortableKernels extends Kernels {
    private final String reason;

    PortableKernels(String reason) {
        this.reason = reason;
    }

    @Override
    public int vectorBits() {
        return 0;
    }

    @Override
    public String description() {
        return "portable kernels (" + reason + ")";
    }

    @Override
    DirectSum directSum(double[] reversedTaps) {
        return new PortableDirectSum(reversedTaps);
    }

    @Override
    Butterflies butterflies() {
        return new PortableButterflies();
    }

    @Override
    double blockCost(int size) {
        int levels = Integer.numberOfTrailingZeros(size);
        // Beyond 2^18 samples, a block and its tables no longer fit the last-level cache.
        return 50 + size * (2.0 + levels + 14 * Math.max(0, levels - 18));
    }
}
