package io.tapline.signal.internal.response;

import io.tapline.design.Band;
import io.tapline.design.IirFilter;
import io.tapline.design.Measurement;
import io.tapline.design.internal.Biquad;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;

/** The response of a recursive filter. */
public final class IirResponse implements FilterResponse {
    /** Each sharp frequency is this much further from its pole than the one before. */
    private static final double STEP_GROWTH = 1.1;

    /** A section that has died away to this is set to 0, because denormal numbers are slow. */
    private static final double NEGLIGIBLE = 1e-290;

    private final IirFilter filter;
    private final List<Biquad> sections;
    private final double[] sharp;

    public IirResponse(IirFilter filter) {
        this.filter = filter;
        sections = Arrays.stream(filter.sections())
                .map(row -> new Biquad(row[0], row[1], row[2], row[4], row[5]))
                .toList();
        sharp = sections.stream()
                .flatMapToDouble(section -> DoubleStream.concat(aroundPole(section), atZero(section)))
                .map(share -> share * filter.rateHz())
                .toArray();
    }

    /** A peak is as narrow as its pole is close to the unit circle, and the response is smoother further away. */
    private static DoubleStream aroundPole(Biquad section) {
        double width = section.decay() / (2 * Math.PI);
        return DoubleStream.iterate(1, scale -> (scale - 1) * width < 0.5, scale -> scale * STEP_GROWTH)
                .flatMap(scale -> DoubleStream.of(1 - scale, scale - 1))
                .map(offset -> section.poleFrequency() + offset * width);
    }

    /** The frequency of a pair of complex zeros, which is the bottom of a notch. */
    private static DoubleStream atZero(Biquad section) {
        double cosine = -section.b1() / Math.copySign(2 * Math.sqrt(section.b0() * section.b2()), section.b0());
        return Math.abs(cosine) < 1 ? DoubleStream.of(Math.acos(cosine) / (2 * Math.PI)) : DoubleStream.empty();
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
        return filter.passBands();
    }

    @Override
    public double gainAt(double hz) {
        return filter.gainAt(hz);
    }

    @Override
    public double dcGain() {
        return sections.stream().mapToDouble(Biquad::dcGain).reduce(1, (one, other) -> one * other);
    }

    @Override
    public double highestGain(double fromHz, double toHz) {
        return Arrays.stream(grid(fromHz, toHz, 8)).map(this::gainAt).max().orElseThrow();
    }

    @Override
    public double delaySamplesAt(double hz) {
        return filter.delaySamplesAt(hz);
    }

    @Override
    public boolean hasLinearPhase() {
        return false;
    }

    @Override
    public int order() {
        return 2 * sections.size();
    }

    @Override
    public DoubleStream sharpFrequencies() {
        return Arrays.stream(sharp);
    }

    /** The output of the sample that settles it counts too. */
    @Override
    public long impulseLength() {
        return Math.min(filter.settlingSamples(), Long.MAX_VALUE - 1) + 1;
    }

    @Override
    public void impulseResponse(long samples, DoubleConsumer each) {
        Biquad.DeltaForm[] forms = sections.stream().map(Biquad::deltaForm).toArray(Biquad.DeltaForm[]::new);
        double[] s = new double[forms.length];
        double[] t = new double[forms.length];
        for (long n = 0; n < samples; n++) {
            double x = n == 0 ? 1 : 0;
            for (int i = 0; i < forms.length; i++) {
                Biquad.DeltaForm form = forms[i];
                double y = form.direct() * x + s[i];
                double nextS = form.sToS() * s[i] + (t[i] + form.xToS() * x);
                double nextT = form.sToT() * s[i] + (t[i] + form.xToT() * x);
                boolean gone = Math.abs(nextS) + Math.abs(nextT) < NEGLIGIBLE;
                s[i] = gone ? 0 : nextS;
                t[i] = gone ? 0 : nextT;
                x = y;
            }
            each.accept(x);
        }
    }
}
