package io.tapline.convolve;

import io.tapline.convolve.internal.ConvolutionKernel;
import io.tapline.convolve.internal.Kernels;
import io.tapline.design.FirFilter;
import io.tapline.design.InvalidInputException;
import io.tapline.design.internal.Centering;
import java.util.Arrays;

/**
 * Filters evenly spaced values, with no Flink: a whole array, or a stream chunk by chunk.
 *
 * <pre>{@code
 * FirFilter filter = FilterSpec.lowPass(1000).passTo(35).stopFrom(45).design();
 * double[] smooth = Convolution.centered(filter, values);
 *
 * Convolution stream = Convolution.streaming(filter);
 * double[] first = stream.next(chunk);
 * }</pre>
 *
 * <p>Results are within 10<sup>−12</sup> · max|x| · Σ|h| of the defining sum. A NaN or infinite value spoils the
 * outputs whose taps reach it, and no others. An instance is not thread-safe.
 */
public final class Convolution {
    private final ConvolutionKernel kernel;
    private final int history;
    private double[] window;

    private Convolution(FirFilter filter) {
        kernel = Kernels.best().forTaps(filter.taps());
        history = filter.length() - 1;
        window = new double[history];
    }

    /**
     * Filters without delay: output n lines up with input n, and the first and last values are held beyond the ends.
     *
     * @throws InvalidInputException unless the taps are odd in number, and symmetric or antisymmetric
     */
    public static double[] centered(FirFilter filter, double[] values) {
        if (!Centering.suits(filter)) {
            throw new InvalidInputException(
                    "centered output needs symmetric or antisymmetric taps of odd length; use causal for this filter");
        }
        double[] output = new double[values.length];
        if (values.length > 0) {
            int delay = filter.length() / 2;
            double[] padded = new double[values.length + 2 * delay];
            Arrays.fill(padded, 0, delay, values[0]);
            System.arraycopy(values, 0, padded, delay, values.length);
            Arrays.fill(padded, delay + values.length, padded.length, values[values.length - 1]);
            Kernels.best().forTaps(filter.taps()).convolve(padded, 0, 1, output, 0, output.length);
        }
        return output;
    }

    /** Filters as SciPy's lfilter does: output n uses inputs up to n, with zeros before the first. */
    public static double[] causal(FirFilter filter, double[] values) {
        return streaming(filter).next(values);
    }

    /** Starts a stream whose chunks, joined, equal {@link #causal} of the joined input. */
    public static Convolution streaming(FirFilter filter) {
        return new Convolution(filter);
    }

    /** Takes the next values of the stream, and returns as many outputs. */
    public double[] next(double[] chunk) {
        if (window.length < history + chunk.length) {
            window = Arrays.copyOf(window, history + chunk.length);
        }
        System.arraycopy(chunk, 0, window, history, chunk.length);
        double[] output = new double[chunk.length];
        kernel.convolve(window, 0, 1, output, 0, chunk.length);
        System.arraycopy(window, chunk.length, window, 0, history);
        return output;
    }
}
