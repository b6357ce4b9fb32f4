package io.tapline.design.internal;

import io.tapline.design.FilterSpec;
import io.tapline.design.FirFilter;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Designs the first or second integral of a band-pass filter. Its output is in units times seconds, or times seconds
 * squared. The taps of the first are antisymmetric and those of the second symmetric, so the phase is exact.
 *
 * <p>The band-pass is windowed first and integrated afterwards. Its ripple is then a share of the integral's gain at
 * every frequency, although that gain falls by orders of magnitude across the band.
 */
public final class Integrator {
    private static final double PASS_ERROR = 0.01;
    private static final double PASS_DB = -20 * Math.log10(PASS_ERROR);
    private static final double MAX_DB = 140;
    private static final double LOWER_STOP = 0.5;
    private static final double UPPER_STOP = 1.25;

    // Frequencies are fractions of the rate.
    private final double low;
    private final double high;
    private final int times;
    private final double lowerTransition;

    private Integrator(double low, double high, int times, double windowDb) {
        this.low = low;
        this.high = high;
        this.times = times;
        // A window's edge comes within 1% of full gain before it ends, at about this share of the way from its middle.
        // The rest of it may lie in the pass band, and a wider edge takes fewer taps.
        double share = Math.sqrt(PASS_DB / windowDb);
        lowerTransition = (low - LOWER_STOP * low) * 2 / (1 + share);
    }

    /**
     * From {@code lowHz} to {@code highHz}, the response is within 1% of 1/(j2πf)^times, and a constant gives 0. Up to
     * lowHz/2, the gain is at least {@code attenuationDb} below the integral's at {@code lowHz}. From 1.25 · highHz on,
     * if the Nyquist frequency is beyond that, it is as far below the integral's at {@code highHz}.
     */
    public static FirFilter design(double rateHz, double lowHz, double highHz, int times, double attenuationDb) {
        checkBand(rateHz, lowHz, highHz);
        if (times != 1 && times != 2) {
            throw new ParameterException("times", "times must be 1 or 2, but is " + times);
        }
        double deviation = KaiserFit.deviation(attenuationDb, MAX_DB);
        // Each integration doubles the gain at the lower stop edge, which the window must make up for.
        double startDb = Math.max(PASS_DB, attenuationDb + 6 * times);
        Integrator integrator = new Integrator(lowHz / rateHz, highHz / rateHz, times, startDb);
        KaiserFit fit = KaiserFit.search(
                startDb,
                integrator.narrowerTransition(),
                integrator::tooLong,
                tried -> integrator.excess(integrator.taps(tried), deviation));
        double scale = Math.pow(rateHz, -times);
        return FirFilter.of(
                rateHz,
                Arrays.stream(integrator.taps(fit)).map(tap -> tap * scale).toArray());
    }

    private static void checkBand(double rateHz, double lowHz, double highHz) {
        // Building a specification validates the rate.
        FilterSpec.lowPass(rateHz).passTo(rateHz / 8).stopFrom(rateHz / 4).bands();
        if (!(lowHz > 0)) {
            throw new ParameterException("pass", "pass must start above 0 Hz, where an integral's gain is infinite");
        }
        if (!(highHz > lowHz)) {
            throw new ParameterException(
                    "pass",
                    "pass must be [low, high] with low below high, but goes from " + NumberText.hertz(lowHz) + " to "
                            + NumberText.hertz(highHz));
        }
        if (highHz >= rateHz / 2) {
            throw new ParameterException(
                    "pass",
                    "pass edge " + NumberText.hertz(highHz) + " must be below the Nyquist frequency, "
                            + NumberText.hertz(rateHz / 2) + " (rate " + NumberText.hertz(rateHz) + ")");
        }
    }

    private ParameterException tooLong() {
        String cure = lowerTransition <= upperTransition()
                ? "resample to a lower rate first, raise the band's low edge"
                : "keep the band's high edge further from 0 Hz and from the Nyquist frequency, resample first";
        return new ParameterException(
                "pass",
                "this pass needs a filter of over " + NumberText.count(FirFilter.MAX_LENGTH) + " taps; " + cure
                        + ", or ask for less attenuation");
    }

    private double upperTransition() {
        return Math.min(UPPER_STOP * high, 0.5) - high;
    }

    private double narrowerTransition() {
        return Math.min(lowerTransition, upperTransition());
    }

    /** Divides the band-pass by (jω)^times. It is nearly 0 at both ends of the spectrum, so it gets no longer. */
    private double[] taps(KaiserFit fit) {
        int half = fit.halfLength();
        Fft fft = new Fft(Fft.sizeFor(Math.max(256, 4 * half)));
        int size = fft.size();
        double[] bandPass = new double[size];
        addLowPass(bandPass, fit, high + upperTransition() / 2, upperTransition(), 1);
        addLowPass(bandPass, fit, LOWER_STOP * low + lowerTransition / 2, lowerTransition, -1);

        double[] gains = fft.forward(bandPass).real();
        double[] divided = new double[size];
        for (int bin = 1; bin <= size / 2; bin++) {
            divided[bin] = gains[bin] / Math.pow(2 * Math.PI * bin / size, times);
            divided[size - bin] = times == 1 ? -divided[bin] : divided[bin];
        }
        if (times == 2) {
            // At 0 Hz the quotient is 0/0, and its limit follows from the second moment of the taps.
            divided[0] = -IntStream.rangeClosed(1, half)
                    .mapToDouble(n -> bandPass[n] * n * n)
                    .sum();
        }

        // The spectrum is real, and odd or even, so a forward transform inverts it.
        Fft.Bins inverse = fft.forward(divided);
        double[] side = times == 1 ? inverse.imaginary() : inverse.real();
        double[] taps = new double[2 * half + 1];
        for (int n = times == 1 ? 1 : 0; n <= half; n++) {
            taps[half + n] = -side[n] / size;
            taps[half - n] = times == 1 ? -taps[half + n] : taps[half + n];
        }
        return times == 1 ? taps : withoutMean(taps, fit);
    }

    /** Adds a low-pass of this gain around index 0. The wider transition gets a shorter window, and so rings less. */
    private void addLowPass(double[] sum, KaiserFit fit, double cutoff, double transition, double gain) {
        int half = (int) Math.ceil(fit.halfLength() * (narrowerTransition() / transition));
        double[] taps = KaiserWindow.of(2 * half + 1, fit.beta());
        for (int n = -half; n <= half; n++) {
            taps[half + n] *= n == 0 ? 2 * Math.PI * cutoff : Math.sin(2 * Math.PI * cutoff * n) / n;
        }
        double scale = gain / Arrays.stream(taps).sum();
        for (int n = -half; n <= half; n++) {
            sum[Math.floorMod(n, sum.length)] += scale * taps[half + n];
        }
    }

    /** Makes the taps sum to 0. The correction falls smoothly to 0 at both ends, so it stays near 0 Hz. */
    private static double[] withoutMean(double[] taps, KaiserFit fit) {
        double[] bump = KaiserWindow.of(taps.length, fit.beta() / 2);
        double end = bump[0];
        Arrays.setAll(bump, n -> (bump[n] - end) * (bump[n] - end));
        double share = Arrays.stream(taps).sum() / Arrays.stream(bump).sum();
        return IntStream.range(0, taps.length)
                .mapToDouble(n -> taps[n] - share * bump[n])
                .toArray();
    }

    private double excess(double[] taps, double deviation) {
        FrequencyResponse response = FrequencyResponse.of(taps);
        double leak = response.highest(0, LOWER_STOP * low) / idealGain(low);
        if (UPPER_STOP * high < 0.5) {
            leak = Math.max(leak, response.highest(UPPER_STOP * high, 0.5) / idealGain(high));
        }
        if (leak > deviation && deviation < PASS_ERROR) {
            // Scanning the pass band takes longest, and this window has failed already.
            return leak / deviation;
        }
        int points = 16 + (int) (32 * (high - low) * taps.length);
        double passError = IntStream.rangeClosed(0, points)
                .mapToDouble(i -> low + (high - low) * i / points)
                .map(frequency -> Math.abs(response.gainAt(frequency) / idealGain(frequency) - 1))
                .max()
                .orElseThrow();
        // The 1% margin allows for a peak between two of the sampled points.
        return Math.max(passError / (0.99 * PASS_ERROR), leak / deviation);
    }

    private double idealGain(double frequency) {
        return Math.pow(2 * Math.PI * frequency, -times);
    }
}
