package io.tapline.design.internal;

/** The discrete Fourier transform of real sequences whose length is a power of two. */
public final class Fft {
    /** Bins 0 to n/2 of a real sequence's transform; the other bins are their conjugates. */
    public record Bins(double[] real, double[] imaginary) {
        public double power(int bin) {
            return real[bin] * real[bin] + imaginary[bin] * imaginary[bin];
        }
    }

    private final int size;

    // Entry h + k holds the angle -πk/h, so that every level of the recursion reads its twiddles in order.
    private final double[] cos;
    private final double[] sin;

    /** Prepares transforms of {@code size} points, a power of two from 4 up. */
    public Fft(int size) {
        this.size = size;
        cos = new double[size];
        sin = new double[size];
        int half = size / 2;
        for (int k = 0; k <= half / 2; k++) {
            double sine = Math.sin(Math.PI * k / half);
            sin[half + k] = -sine;
            cos[half + half / 2 - k] = sine;
        }
        for (int k = half / 2 + 1; k < half; k++) {
            sin[half + k] = sin[size - k];
            cos[half + k] = -cos[size - k];
        }
        for (int i = half - 1; i > 0; i--) {
            cos[i] = cos[2 * i];
            sin[i] = sin[2 * i];
        }
    }

    /** The smallest transform size that holds {@code points}. */
    public static int sizeFor(int points) {
        return Math.max(4, Integer.highestOneBit(points - 1) << 1);
    }

    public int size() {
        return size;
    }

    /** X[k] = Σ x[n]·exp(−2πi·kn/size), by one complex transform of half the size. */
    public Bins forward(double[] x) {
        int half = size / 2;
        double[] re = new double[half + 1];
        double[] im = new double[half + 1];
        int shift = Integer.numberOfLeadingZeros(half) + 1;
        for (int n = 0; n < half; n++) {
            int from = 2 * (Integer.reverse(n) >>> shift);
            re[n] = x[from];
            im[n] = x[from + 1];
        }
        combine(re, im, 0, half / 2);
        re[half] = re[0];
        im[half] = im[0];
        for (int k = 0; k <= half / 2; k++) {
            int mirror = half - k;
            double evenRe = (re[k] + re[mirror]) / 2;
            double evenIm = (im[k] - im[mirror]) / 2;
            double oddRe = (im[k] + im[mirror]) / 2;
            double oddIm = (re[mirror] - re[k]) / 2;
            double turnedRe = oddRe * cos[half + k] - oddIm * sin[half + k];
            double turnedIm = oddRe * sin[half + k] + oddIm * cos[half + k];
            re[k] = evenRe + turnedRe;
            im[k] = evenIm + turnedIm;
            re[mirror] = evenRe - turnedRe;
            im[mirror] = turnedIm - evenIm;
        }
        return new Bins(re, im);
    }

    /** Undoes {@link #forward}, by way of the Hartley transform, which is real and its own inverse. */
    public double[] inverse(Bins bins) {
        double[] x = hartley(forward(hartley(bins)));
        for (int n = 0; n < size; n++) {
            x[n] /= size;
        }
        return x;
    }

    private double[] hartley(Bins bins) {
        double[] all = new double[size];
        for (int k = 0; k <= size / 2; k++) {
            all[k] = bins.real()[k] - bins.imaginary()[k];
            all[(size - k) % size] = bins.real()[k] + bins.imaginary()[k];
        }
        return all;
    }

    /** Decimation in time, depth first so that the small levels stay in the cache. */
    private void combine(double[] re, double[] im, int start, int half) {
        if (half > 1) {
            combine(re, im, start, half / 2);
            combine(re, im, start + half, half / 2);
        }
        for (int k = 0; k < half; k++) {
            int low = start + k;
            int high = low + half;
            double turnedRe = re[high] * cos[half + k] - im[high] * sin[half + k];
            double turnedIm = re[high] * sin[half + k] + im[high] * cos[half + k];
            re[high] = re[low] - turnedRe;
            im[high] = im[low] - turnedIm;
            re[low] += turnedRe;
            im[low] += turnedIm;
        }
    }
}
