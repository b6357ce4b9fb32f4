package io.tapline.signal.internal.response;

import io.tapline.design.Band;
import io.tapline.design.FirFilter;
import io.tapline.design.Measurement;
import io.tapline.design.internal.FrequencyResponse;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The response of a FIR filter. */
public final class FirResponse implements FilterResponse {
    /** On a logarithmic axis, an even grid leaves the first lobes with too few points. */
    private static final int FIRST_LOBES = 16;

    private static final int POINTS_PER_LOBE = 16;

    private static final int FEWEST_STEPS = 2048;
    private static final int BISECTIONS = 50;

    private final FirFilter filter;
    private @Nullable FrequencyResponse transform;

    public FirResponse(FirFilter filter) {
        this.filter = filter;
    }

    @Override
    public double rateHz() {
        return filter.rateHz();
    }

    @Override
    public Optional<Measurement> measurement() {
        return filter.measurement();
    }

    @Override
    public List<Band> passBands() {
        return filter.spec()
                .map(spec -> spec.bands().stream().filter(Band::passes).toList())
                .orElseGet(this::nearPeak);
    }

    @Override
    public double gainAt(double hz) {
        return transform().gainAt(hz / rateHz());
    }

    @Override
    public double dcGain() {
        return Arrays.stream(filter.taps()).sum();
    }

    @Override
    public double highestGain(double fromHz, double toHz) {
        return transform().highest(fromHz / rateHz(), toHz / rateHz());
    }

    @Override
    public double delaySamplesAt(double hz) {
        return filter.delaySamplesAt(hz);
    }

    /** Taps that are antisymmetric, as those of a difference are, have it too. */
    @Override
    public boolean hasLinearPhase() {
        double[] taps = filter.taps();
        double rounding = 1e-12 * Arrays.stream(taps).map(Math::abs).max().orElseThrow();
        return IntStream.of(1, -1).anyMatch(sign -> IntStream.range(0, taps.length)
                .allMatch(n -> Math.abs(taps[n] - sign * taps[taps.length - 1 - n]) <= rounding));
    }

    @Override
    public int order() {
        return filter.length() - 1;
    }

    @Override
    public DoubleStream sharpFrequencies() {
        return IntStream.range(0, FIRST_LOBES * POINTS_PER_LOBE)
                .mapToDouble(i -> i * rateHz() / filter.length() / POINTS_PER_LOBE);
    }

    @Override
    public long impulseLength() {
        return filter.length();
    }

    @Override
    public void impulseResponse(long samples, DoubleConsumer each) {
        Arrays.stream(filter.taps()).limit(samples).forEach(each);
    }

    private List<Band> nearPeak() {
        double[] hz = grid(0, rateHz() / 2, Math.max(FEWEST_STEPS, 2 * order()));
        double[] gains = Arrays.stream(hz).map(this::gainAt).toArray();
        double threshold = Arrays.stream(gains).max().orElseThrow() / Math.sqrt(2);
        List<Band> found = new ArrayList<>();
        double fromHz = 0;
        for (int i = 0; i < hz.length; i++) {
            if (gains[i] < threshold) {
                continue;
            }
            if (i > 0 && gains[i - 1] < threshold) {
                fromHz = edge(hz[i], hz[i - 1], threshold);
            }
            if (i == hz.length - 1) {
                found.add(Band.pass(fromHz, hz[i]));
            } else if (gains[i + 1] < threshold) {
                found.add(Band.pass(fromHz, edge(hz[i], hz[i + 1], threshold)));
            }
        }
        return found;
    }

    private double edge(double insideHz, double outsideHz, double threshold) {
        double inside = insideHz;
        double outside = outsideHz;
        for (int step = 0; step < BISECTIONS; step++) {
            double middle = (inside + outside) / 2;
            if (gainAt(middle) < threshold) {
                outside = middle;
            } else {
                inside = middle;
            }
        }
        return inside;
    }

    /** It takes an FFT of eight times the length, which a caller who only asks for delays is spared. */
    private FrequencyResponse transform() {
        if (transform == null) {
            transform = FrequencyResponse.of(filter.taps());
        }
        return transform;
    }
}
