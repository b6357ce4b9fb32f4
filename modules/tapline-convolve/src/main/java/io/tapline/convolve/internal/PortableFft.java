package io.tapline.convolve.internal;

import org.jtransforms.utils.CommonUtils;

/**
 * JTransforms' real FFT, run in the caller's thread. Its public entry point starts threads for large sizes, which can
 * be turned off only for the whole JVM, so this calls the underlying steps. A spectrum's first pair is DC and Nyquist.
 */
final class PortableFft {
    /** Up to this size JTransforms uses other routines, which never start threads. */
    private static final int SMALL = 512;

    private final int size;
    private final int[] order;
    private final double[] twiddles;
    private final int half;

    /** {@code size} is a power of two, from 8 up. */
    PortableFft(int size) {
        this.size = size;
        half = size / 2;
        order = new int[4 + (int) Math.sqrt(size)];
        twiddles = new double[size];
        CommonUtils.makewt(half, order, twiddles);
        CommonUtils.makect(size / 4, twiddles, half, order);
    }

    void forward(double[] values) {
        if (size <= SMALL) {
            CommonUtils.cftfsub(size, values, 0, order, half, twiddles);
        } else {
            CommonUtils.cftf1st(size, values, 0, twiddles, size / 4);
            CommonUtils.cftrec4(size, values, 0, half, twiddles);
            CommonUtils.bitrv2(size, order, values, 0);
        }
        CommonUtils.rftfsub(size, values, 0, size / 4, twiddles, half);
        mixFirstPair(values, 1);
    }

    /** The inverse transform, unscaled: the result is size/2 times the signal. */
    void inverse(double[] spectrum) {
        mixFirstPair(spectrum, 0.5);
        CommonUtils.rftfsub(size, spectrum, 0, size / 4, twiddles, half);
        if (size <= SMALL) {
            CommonUtils.cftbsub(size, spectrum, 0, order, half, twiddles);
        } else {
            CommonUtils.cftb1st(size, spectrum, 0, twiddles, size / 4);
            CommonUtils.cftrec4(size, spectrum, 0, half, twiddles);
            CommonUtils.bitrv2conj(size, order, spectrum, 0);
        }
    }

    private static void mixFirstPair(double[] values, double scale) {
        double sum = values[0] + values[1];
        values[1] = scale * (values[0] - values[1]);
        values[0] = scale * sum;
    }
}
