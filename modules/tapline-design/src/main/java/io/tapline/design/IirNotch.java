package io.tapline.design;

import static io.tapline.design.internal.NumberText.hertz;

import io.tapline.design.internal.Biquad;
import io.tapline.design.internal.NumberText;
import io.tapline.design.internal.ParameterException;
import java.util.ArrayList;
import java.util.List;

/** Designs one second-order notch for each harmonic. Each has the coefficients that SciPy's {@code iirnotch} gives. */
final class IirNotch {
    private IirNotch() {}

    static List<Biquad> sections(double rateHz, double atHz, double q, int harmonics) {
        SectionChecks.checkInside("at", "at", atHz, rateHz);
        if (harmonics < 1 || harmonics > IirFilter.MAX_SECTIONS) {
            throw new ParameterException(
                    "harmonics", "harmonics must be from 1 to " + IirFilter.MAX_SECTIONS + ", but is " + harmonics);
        }
        if (!(q > 0 && Double.isFinite(q))) {
            throw new ParameterException(
                    "q",
                    "q is a notch's frequency divided by its width, so it must be finite and above 0, but is "
                            + NumberText.rounded(q, 6));
        }
        List<Biquad> sections = new ArrayList<>();
        for (int harmonic = 1; harmonic <= harmonics; harmonic++) {
            double hz = harmonic * atHz;
            if (hz >= rateHz / 2) {
                throw new ParameterException(
                        "harmonics",
                        "harmonic " + harmonic + ", at " + hertz(hz) + ", is not below the Nyquist frequency, "
                                + hertz(rateHz / 2) + "; harmonics can be at most " + (harmonic - 1));
            }
            sections.add(section(rateHz, hz, q));
        }
        return sections;
    }

    private static Biquad section(double rateHz, double hz, double q) {
        String name = "the notch at " + hertz(hz) + " with q " + NumberText.rounded(q, 6);
        if (hz / q >= rateHz / 2) {
            throw new ParameterException(
                    "q",
                    name + " would be " + hertz(hz / q) + " wide, but must be narrower than the Nyquist frequency, "
                            + hertz(rateHz / 2) + "; raise q");
        }
        double gain = 1 / (1 + StrictMath.tan(Math.PI * hz / q / rateHz));
        double middle = -2 * gain * StrictMath.cos(2 * Math.PI * hz / rateHz);
        Biquad section = new Biquad(gain, middle, gain, middle, 2 * gain - 1);
        if (!SectionChecks.isStable(section)
                || new SectionResponse(List.of(section)).gain(hz / rateHz) > SectionChecks.GAIN_TOLERANCE) {
            throw SectionChecks.tooFine("at", name, hz, rateHz, "Lower q, or keep away from the Nyquist frequency");
        }
        return section;
    }
}
