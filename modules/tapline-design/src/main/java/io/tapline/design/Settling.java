package io.tapline.design;

import io.tapline.design.internal.Biquad;
import java.math.BigInteger;
import java.util.List;

/**
 * Finds how long sections in a row remember their input. A slow filter's impulse response h has billions of samples, so
 * this looks at a bounded number of them, and leaps from one to the next with a power of the state's transition matrix.
 */
final class Settling {
    private static final int POINTS = 1 << 14;

    private Settling() {}

    /** The least n for which the sum of |h[k]| over all k > n is below {@code limit}, rounded up to a whole leap. */
    static long samples(List<Biquad> sections, double limit) {
        List<Biquad.DeltaForm> forms = sections.stream().map(Biquad::deltaForm).toList();
        double decay = sections.stream().mapToDouble(Biquad::decay).min().orElseThrow();
        // Nothing is left after this many time constants, even if all poles are as slow as the slowest.
        double horizon = (20 + 4 * sections.size()) / decay;
        // A leap that is prime does not meet a ringing response at the same phase each time.
        long leap = horizon <= POINTS
                ? 1
                : BigInteger.valueOf((long) (horizon / POINTS))
                        .nextProbablePrime()
                        .longValueExact();
        int size = 2 * sections.size();
        double[][] transition = new double[size][size];
        double[] output = new double[size];
        for (int i = 0; i < size; i++) {
            transition[i][i] = 1;
            output[i] = advance(forms, transition[i], 0);
        }
        double[][] leaping = power(transition, leap);

        double[] state = new double[size];
        advance(forms, state, 1);
        double[] response = new double[(int) (horizon / leap) + 1];
        for (int point = 0; point < response.length; point++) {
            for (int i = 0; i < size; i++) {
                response[point] += output[i] * state[i];
            }
            state = times(state, leaping);
        }
        double tail = 0;
        for (int point = response.length - 1; point >= 0; point--) {
            tail += Math.abs(response[point]) * leap;
            if (tail >= limit) {
                return (point + 1) * leap;
            }
        }
        return 0;
    }

    /** Takes one sample, and gives the output. */
    private static double advance(List<Biquad.DeltaForm> forms, double[] state, double input) {
        double x = input;
        for (int i = 0; i < forms.size(); i++) {
            Biquad.DeltaForm form = forms.get(i);
            double s = state[2 * i];
            double t = state[2 * i + 1];
            state[2 * i] = form.nextS(x, s, t);
            state[2 * i + 1] = form.nextT(x, s, t);
            x = form.output(x, s);
        }
        return x;
    }

    private static double[][] power(double[][] matrix, long exponent) {
        if (exponent == 1) {
            return matrix;
        }
        double[][] half = power(matrix, exponent / 2);
        double[][] even = times(half, half);
        return exponent % 2 == 0 ? even : times(even, matrix);
    }

    private static double[][] times(double[][] left, double[][] right) {
        double[][] product = new double[left.length][];
        for (int i = 0; i < left.length; i++) {
            product[i] = times(left[i], right);
        }
        return product;
    }

    private static double[] times(double[] row, double[][] matrix) {
        double[] product = new double[row.length];
        for (int i = 0; i < row.length; i++) {
            // What has died away is left out, since denormal numbers are slow.
            if (Math.abs(row[i]) > 1e-250) {
                for (int j = 0; j < row.length; j++) {
                    product[j] += row[i] * matrix[i][j];
                }
            }
        }
        return product;
    }
}
