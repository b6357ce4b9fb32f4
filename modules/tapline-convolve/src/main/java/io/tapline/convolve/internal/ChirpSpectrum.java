package io.tapline.convolve.internal;

/**
 * A {@link PowerSpectrum} for a length N with a large prime factor, by Bluestein's method. With the chirp w(n) =
 * exp(iπn²/N), bin k has the magnitude of the convolution of x(n)/w(n) with w, at k. That runs on FFTs of a power of two.
 */
final class ChirpSpectrum {
    private final int length;
    private final int size;
    private final PortableFft fft;
    private final double[] cosines;
    private final double[] sines;
    private final double[] cosineSpectrum;
    private final double[] sineSpectrum;

    ChirpSpectrum(int length) {
        this.length = length;
        size = 2 * Integer.highestOneBit(length + length / 2);
        fft = new PortableFft(size);
        cosines = new double[length];
        sines = new double[length];
        for (int n = 0; n < length; n++) {
            double angle = Math.PI * (double) ((long) n * n % (2L * length)) / length;
            cosines[n] = Math.cos(angle);
            sines[n] = Math.sin(angle);
        }
        cosineSpectrum = spectrumOfEven(cosines);
        sineSpectrum = spectrumOfEven(sines);
    }

    /** For the lags that the wanted bins need, from 1 − N to N/2. */
    private double[] spectrumOfEven(double[] half) {
        double[] circle = new double[size];
        for (int lag = 1 - length; lag <= length / 2; lag++) {
            circle[lag & (size - 1)] = half[Math.abs(lag)] * 2 / size;
        }
        fft.forward(circle);
        return circle;
    }

    void transform(double[] values) {
        double[] real = new double[size];
        double[] imaginary = new double[size];
        for (int n = 0; n < length; n++) {
            real[n] = values[n] * cosines[n];
            imaginary[n] = -values[n] * sines[n];
        }
        fft.forward(real);
        fft.forward(imaginary);
        double[] resultReal = sumOfProducts(real, cosineSpectrum, -1, imaginary, sineSpectrum);
        double[] resultImaginary = sumOfProducts(real, sineSpectrum, 1, imaginary, cosineSpectrum);
        for (int bin = 0; bin <= length / 2; bin++) {
            values[bin] = resultReal[bin] * resultReal[bin] + resultImaginary[bin] * resultImaginary[bin];
        }
    }

    /** The signal whose spectrum is a · b + sign · c · d. */
    private double[] sumOfProducts(double[] a, double[] b, int sign, double[] c, double[] d) {
        double[] sum = new double[size];
        sum[0] = a[0] * b[0] + sign * c[0] * d[0];
        sum[1] = a[1] * b[1] + sign * c[1] * d[1];
        for (int re = 2, im = 3; re < size; re += 2, im += 2) {
            sum[re] = a[re] * b[re] - a[im] * b[im] + sign * (c[re] * d[re] - c[im] * d[im]);
            sum[im] = a[re] * b[im] + a[im] * b[re] + sign * (c[re] * d[im] + c[im] * d[re]);
        }
        fft.inverse(sum);
        return sum;
    }
}
