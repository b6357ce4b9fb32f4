package io.tapline.signal.internal.stages;

import io.tapline.convolve.internal.ConvolutionKernel;
import io.tapline.convolve.internal.Kernels;
import io.tapline.design.FirFilter;
import io.tapline.design.internal.Centering;
import io.tapline.signal.internal.response.FirResponse;
import io.tapline.signal.internal.response.PassBandDelay;
import io.tapline.text.Text;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * A FIR filter.
 *
 * @param name what the taps do, if their design does not say
 * @param canBeCentered also true for the antisymmetric taps of a derivative. It is false for the user's own
 *     antisymmetric taps, although they are centered too, because saved state holds a hash of these components.
 */
public record Convolve(String name, FirFilter taps, boolean canBeCentered) implements WindowStage {
    public Convolve(FirFilter filter) {
        this("", filter, filter.canBeCentered());
    }

    @Override
    public String describe() {
        if (!name.isEmpty()) {
            return name + ", " + taps;
        }
        String method = taps.spec().map(spec -> " (" + spec.method() + ")").orElse("");
        String phase = taps.isMinimumPhase() ? ", minimum phase" : "";
        String quality = taps.measurement()
                .map(measured -> ", attenuation " + Text.rounded(measured.attenuationDb(), 4) + " dB, ripple "
                        + Text.rounded(measured.rippleDb(), 3) + " dB")
                .orElse("");
        String delay = PassBandDelay.of(new FirResponse(taps)).describe();
        return taps + method + phase + ", delay " + delay + quality;
    }

    @Override
    public Optional<FirFilter> filter() {
        return Optional.of(taps);
    }

    @Override
    public int length() {
        return taps.length();
    }

    @Override
    public double delaySamples() {
        return canBeCentered ? WindowStage.super.delaySamples() : taps.delaySamples();
    }

    @Override
    public Optional<String> whyNotCentered() {
        String fault = length() % 2 == 0 ? "even in number" : "not symmetric";
        return canBeCentered || Centering.suits(taps)
                ? Optional.empty()
                : Optional.of("align centered needs symmetric or antisymmetric taps of odd length, but these "
                        + length() + " are " + fault + "; set align to causal");
    }

    @Override
    public boolean keepsLevel() {
        return Math.abs(Arrays.stream(taps.taps()).sum() - 1) < 1e-6;
    }

    @Override
    public Supplier<WindowKernel> prepare() {
        WindowKernel shared = new Convolver(Kernels.best().forTaps(taps.taps()));
        return () -> shared;
    }

    private record Convolver(ConvolutionKernel kernel) implements WindowKernel {
        @Override
        public void slide(Windows windows, int count) {
            kernel.convolve(windows.input(), windows.from(), windows.step(), windows.output(), 0, count);
        }

        @Override
        public boolean skips() {
            return true;
        }
    }
}
