package io.tapline.convolve.internal;

/** Plain Java loops, and JTransforms for the FFT. */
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
    BlockConvolution block(double[] taps, int size) {
        return new PortableFftBlock(taps, size);
    }

    @Override
    int smallestBlock() {
        return 64;
    }

    @Override
    double blockCost(int size) {
        return 200 + size * (4 + 1.1 * Integer.numberOfTrailingZeros(size));
    }
}
