package io.tapline.convolve.internal;

import java.util.function.Consumer;
import org.jtransforms.fft.DoubleFFT_1D;
import org.jtransforms.utils.CommonUtils;

/**
 * The squared magnitudes of the discrete Fourier transform of real signals of one length, which may be any. It works in the
 * caller's thread, and belongs to one thread.
 */
public final class PowerSpectrum {
    /** From this rest of the length on, once its factors 2, 3 and 5 are taken out, JTransforms would start threads. */
    private static final int ROUGH_LENGTH = 211;

    private final int length;
    private final Consumer<double[]> transform;

    public PowerSpectrum(int length) {
        this.length = length;
        if (length >= 8 && Integer.bitCount(length) == 1) {
            PortableFft fft = new PortableFft(length);
            transform = values -> {
                fft.forward(values);
                square(values);
            };
        } else if (CommonUtils.getReminder(length, new int[] {2, 3, 5}) < ROUGH_LENGTH) {
            DoubleFFT_1D fft = new DoubleFFT_1D(length);
            transform = values -> {
                fft.realForward(values);
                square(values);
            };
        } else {
            transform = new ChirpSpectrum(length)::transform;
        }
    }

    /** Replaces a signal of two samples or more by the power at each bin from 0 to length/2. */
    public void transform(double[] values) {
        transform.accept(values);
    }

    /** The transforms pack the last bin into index 1: all of it for an even length, and else its imaginary part. */
    private void square(double[] values) {
        double last = values[1] * values[1] + (length % 2 == 0 ? 0 : values[length - 1] * values[length - 1]);
        values[0] *= values[0];
        for (int bin = 1; bin < length / 2; bin++) {
            values[bin] = values[2 * bin] * values[2 * bin] + values[2 * bin + 1] * values[2 * bin + 1];
        }
        values[length / 2] = last;
    }
}
