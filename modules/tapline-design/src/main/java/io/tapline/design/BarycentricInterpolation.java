package io.tapline.design;

import java.util.Arrays;

/**
 * Interpolates polynomials in x = cos 2πf through fixed nodes, in the barycentric form, which is stable at any degree.
 */
final class BarycentricInterpolation {
    private static final double CANCELLED = 1e-4;

    /** A product of thousands of distances, which can leave the range of a double: mantissa·2^exponent. */
    private record Product(double mantissa, int exponent) {}

    private final double[] nodes;
    private final double[] weights;
    private final int weightExponent;

    BarycentricInterpolation(double[] frequencies) {
        nodes = Arrays.stream(frequencies)
                .map(BarycentricInterpolation::abscissa)
                .toArray();
        Product[] products = Arrays.stream(nodes).mapToObj(this::distances).toArray(Product[]::new);
        weightExponent =
                Arrays.stream(products).mapToInt(Product::exponent).min().orElseThrow();
        weights = Arrays.stream(products).mapToDouble(this::reciprocal).toArray();
    }

    static double abscissa(double frequency) {
        return Math.cos(2 * Math.PI * frequency);
    }

    /** The highest coefficient of the polynomial through {@code values}, times a constant. */
    double leadingCoefficient(double[] values) {
        double sum = 0;
        for (int k = 0; k < nodes.length; k++) {
            sum += weights[k] * values[k];
        }
        return sum;
    }

    double interpolate(double[] values, double frequency) {
        double x = abscissa(frequency);
        double sum = 0;
        double total = 0;
        double size = 0;
        for (int k = 0; k < nodes.length; k++) {
            if (x == nodes[k]) {
                return values[k];
            }
            double weight = weights[k] / (x - nodes[k]);
            sum += weight * values[k];
            total += weight;
            size += Math.abs(weight);
        }
        // Far from any node, the total is lost to cancellation. It equals 1/Π(x − node), which can be computed
        // accurately.
        return sum / (Math.abs(total) > CANCELLED * size ? total : reciprocal(distances(x)));
    }

    /** The product of x − node over all other nodes. */
    private Product distances(double x) {
        double mantissa = 1;
        int exponent = 0;
        for (int k = 0; k < nodes.length; k++) {
            mantissa *= x == nodes[k] ? 1 : x - nodes[k];
            if (k % 8 == 0) {
                int excess = Math.getExponent(mantissa);
                mantissa = Math.scalb(mantissa, -excess);
                exponent += excess;
            }
        }
        return new Product(mantissa, exponent);
    }

    private double reciprocal(Product product) {
        return Math.scalb(1 / product.mantissa(), weightExponent - product.exponent());
    }
}
