package io.tapline.design;

import java.util.Arrays;

/** Arithmetic on arrays of taps. */
final class TapMath {
    record Complex(double real, double imaginary) {
        double magnitude() {
            return Math.hypot(real, imaginary);
        }

        double angle() {
            return Math.atan2(imaginary, real);
        }
    }

    private TapMath() {}

    /** H(f) = Σ h[n]·exp(−2πi·fn) by Horner's rule, for f as a fraction of the rate. */
    static Complex transform(double[] taps, double frequency) {
        double cos = Math.cos(2 * Math.PI * frequency);
        double sin = -Math.sin(2 * Math.PI * frequency);
        double real = 0;
        double imaginary = 0;
        for (int n = taps.length - 1; n >= 0; n--) {
            double turned = real * cos - imaginary * sin;
            imaginary = real * sin + imaginary * cos;
            real = turned + taps[n];
        }
        return new Complex(real, imaginary);
    }

    /** The group delay in samples: the real part of the transform of n·h[n] over that of h[n]. */
    static double groupDelay(double[] taps, double frequency) {
        double[] ramped = new double[taps.length];
        Arrays.setAll(ramped, n -> n * taps[n]);
        Complex above = transform(ramped, frequency);
        Complex below = transform(taps, frequency);
        return above.magnitude() / below.magnitude() * Math.cos(above.angle() - below.angle());
    }

    /** The centre of the taps' energy, which equals the group delay averaged over frequency with the power gain. */
    static double centerOfEnergy(double[] taps) {
        double largest = largest(taps);
        double moment = 0;
        double energy = 0;
        for (int n = 0; n < taps.length; n++) {
            double share = taps[n] / largest;
            moment += n * share * share;
            energy += share * share;
        }
        return moment / energy;
    }

    /**
     * Sets the sum of the taps by adding the same amount to each. Unlike scaling, that also works for a sum of 0, and
     * leaves the response alone away from 0 Hz.
     */
    static double[] withDcGain(double[] taps, double gain) {
        double shift = (gain - Arrays.stream(taps).sum()) / taps.length;
        double[] shifted = new double[taps.length];
        Arrays.setAll(shifted, n -> taps[n] + shift);
        shifted[taps.length / 2] += gain - Arrays.stream(shifted).sum();
        return shifted;
    }

    static double[] convolve(double[] first, double[] second) {
        double[] result = new double[first.length + second.length - 1];
        for (int i = 0; i < first.length; i++) {
            for (int j = 0; j < second.length; j++) {
                result[i + j] += first[i] * second[j];
            }
        }
        return result;
    }

    /** Whether the taps are symmetric, apart from rounding errors such as other design tools leave. */
    static boolean isSymmetric(double[] taps) {
        double tolerance = 1e-12 * largest(taps);
        for (int n = 0; n < taps.length / 2; n++) {
            if (Math.abs(taps[n] - taps[taps.length - 1 - n]) > tolerance) {
                return false;
            }
        }
        return true;
    }

    static double largest(double[] taps) {
        return Arrays.stream(taps).map(Math::abs).max().orElse(0);
    }
}
