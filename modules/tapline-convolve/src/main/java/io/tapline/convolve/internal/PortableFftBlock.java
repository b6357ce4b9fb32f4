package io.tapline.convolve.internal;

import java.util.Arrays;

/** Circular convolution on JTransforms' real FFT. */
final class PortableFftBlock implements BlockConvolution {
    private final PortableFft fft;
    private final double[] response;
    private final double[] work;

    PortableFftBlock(double[] taps, int size) {
        fft = new PortableFft(size);
        work = new double[size];
        response = new double[size];
        Arrays.setAll(response, k -> k < taps.length ? taps[k] * 2 / size : 0);
        fft.forward(response);
    }

    @Override
    public boolean convolve(double[] input, int from, int length) {
        System.arraycopy(input, from, work, 0, length);
        Arrays.fill(work, length, work.length, 0);
        fft.forward(work);
        // The first pair holds the two real bins, DC and Nyquist.
        work[0] *= response[0];
        work[1] *= response[1];
        for (int i = 2; i < work.length; i += 2) {
            double re = work[i];
            double im = work[i + 1];
            work[i] = re * response[i] - im * response[i + 1];
            work[i + 1] = re * response[i + 1] + im * response[i];
        }
        fft.inverse(work);
        for (double result : work) {
            if (!Double.isFinite(result)) {
                return false;
            }
        }
        return true;
    }

    @Override
    public void copyResults(int first, int step, double[] output, int at, int count) {
        BlockConvolution.gather(work, first, step, output, at, count);
    }
}
