package io.tapline.design.internal;

import java.io.Serializable;

/** A second-order section: H(z) = (b0 + b1/z + b2/z²) / (1 + a1/z + a2/z²). */
public record Biquad(double b0, double b1, double b2, double a1, double a2) implements Serializable {
    /**
     * The same section in the form in which it runs. Its input is x, and its state is s and t.
     *
     * <p>This is the transposed direct form in powers of z − 1, which is known as the delta form. For a pole at a small
     * distance d from z = 1, it magnifies rounding errors by 1/d, where the usual form magnifies them by 1/d².
     */
    public record DeltaForm(double direct, double xToS, double xToT, double sToS, double sToT) {
        public double output(double x, double s) {
            return direct * x + s;
        }

        public double nextS(double x, double s, double t) {
            return sToS * s + (t + xToS * x);
        }

        public double nextT(double x, double s, double t) {
            return sToT * s + (t + xToT * x);
        }
    }

    public DeltaForm deltaForm() {
        double atDc = denominatorAtDc();
        return new DeltaForm(b0, (2 * b0 + b1) - (2 + a1) * b0, (b0 + b1 + b2) - atDc * b0, -1 - a1, -atDc);
    }

    /** The gain for a constant, with its sign. */
    public double dcGain() {
        return (b0 + b1 + b2) / denominatorAtDc();
    }

    /** In this order the sum is exact for poles near z = 1, where its terms nearly cancel. */
    private double denominatorAtDc() {
        return 1 + a1 + a2;
    }

    /** One minus the radius of its outer pole: the share by which its ringing falls with each sample. */
    public double decay() {
        double discriminant = discriminant();
        return discriminant < 0 ? 1 - Math.sqrt(a2) : (2 - Math.abs(a1) - Math.sqrt(discriminant)) / 2;
    }

    /** The frequency of its outer pole, as a fraction of the rate. */
    public double poleFrequency() {
        return Math.atan2(Math.sqrt(Math.max(0, -discriminant())), -a1) / (2 * Math.PI);
    }

    /** a1² − 4·a2, from terms that are small when the poles are near z = ±1. */
    private double discriminant() {
        double slope = 2 - Math.abs(a1);
        return slope * slope - 4 * (1 - Math.abs(a1) + a2);
    }

    public double[] row() {
        return new double[] {b0, b1, b2, 1, a1, a2};
    }
}
