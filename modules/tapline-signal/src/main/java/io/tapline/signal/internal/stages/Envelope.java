package io.tapline.signal.internal.stages;

import io.tapline.convolve.internal.ConvolutionKernel;
import io.tapline.convolve.internal.Kernels;
import io.tapline.design.FirFilter;
import io.tapline.text.Units;
import java.util.function.Supplier;

/** The magnitude of the analytic signal: √(x² + h²), where h is x through a Hilbert filter. */
public record Envelope(double fromHz, FirFilter hilbert) implements WindowStage {
    @Override
    public String describe() {
        return "envelope from " + Units.hertz(fromHz) + ", " + hilbert;
    }

    @Override
    public int length() {
        return hilbert.length();
    }

    @Override
    public boolean keepsLevel() {
        return false;
    }

    @Override
    public Supplier<WindowKernel> prepare() {
        ConvolutionKernel kernel = Kernels.best().forTaps(hilbert.taps());
        WindowKernel shared = (windows, count) -> {
            double[] output = windows.output();
            kernel.convolve(windows.input(), windows.from(), 1, output, 0, count);
            int middle = windows.from() + length() / 2;
            for (int i = 0; i < count; i++) {
                output[i] = magnitude(windows.input()[middle + i], output[i]);
            }
        };
        return () -> shared;
    }

    private static double magnitude(double real, double imaginary) {
        double square = real * real + imaginary * imaginary;
        return square <= Double.MAX_VALUE ? Math.sqrt(square) : Math.hypot(real, imaginary);
    }
}
