package io.tapline.design;

import static io.tapline.design.internal.NumberText.hertz;

import io.tapline.design.internal.Biquad;
import io.tapline.design.internal.NumberText;
import io.tapline.design.internal.ParameterException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Validates the sections of a recursive filter, and the frequencies that one is designed for. */
final class SectionChecks {
    /** A design whose gain is further than this from its formula's, once its coefficients are rounded, is refused. */
    static final double GAIN_TOLERANCE = 1e-3;

    /** A pole closer than this to the unit circle is one on the circle that rounding has moved. */
    private static final double LEAST_DECAY = 1e-12;

    private static final List<String> COLUMNS = List.of("b0", "b1", "b2", "a0", "a1", "a2");

    private SectionChecks() {}

    static boolean isStable(Biquad section) {
        return section.decay() >= LEAST_DECAY;
    }

    /** Checks a user's rows, and divides each by its a0. */
    static List<Biquad> normalized(double[][] rows) {
        if (rows.length == 0 || rows.length > IirFilter.MAX_SECTIONS) {
            throw new ParameterException(
                    "sos",
                    "sos must have from 1 to " + IirFilter.MAX_SECTIONS + " rows, but has "
                            + NumberText.count(rows.length));
        }
        List<Biquad> sections = new ArrayList<>();
        for (double[] row : rows) {
            sections.add(normalized(row, "sos row " + (sections.size() + 1)));
        }
        return sections;
    }

    private static Biquad normalized(double[] row, String name) {
        if (row.length != COLUMNS.size()) {
            throw new ParameterException(
                    "sos", name + " must have six numbers, b0 b1 b2 a0 a1 a2, but has " + row.length);
        }
        for (int i = 0; i < row.length; i++) {
            if (!Double.isFinite(row[i])) {
                throw new ParameterException(
                        "sos", name + " must be finite, but its " + COLUMNS.get(i) + " is " + row[i]);
            }
        }
        // Adding 0 turns −0 into 0, so that equal filters have equal bits.
        double[] scaled = Arrays.stream(row).map(value -> value / row[3] + 0.0).toArray();
        if (!Arrays.stream(scaled).allMatch(Double::isFinite)) {
            throw new ParameterException(
                    "sos",
                    name + " has a0 = " + NumberText.rounded(row[3], 6)
                            + ", by which it cannot be divided; a row is b0 b1 b2 a0 a1 a2, and a0 is usually 1");
        }
        if (scaled[0] == 0 && scaled[1] == 0 && scaled[2] == 0) {
            throw new ParameterException("sos", name + " has b0 = b1 = b2 = 0, so the filter would pass nothing");
        }
        Biquad section = new Biquad(scaled[0], scaled[1], scaled[2], scaled[4], scaled[5]);
        if (!isStable(section)) {
            throw new ParameterException(
                    "sos",
                    name + " is unstable: it has a pole at radius " + NumberText.rounded(1 - section.decay(), 9)
                            + ", and the output dies away only if all poles lie inside the unit circle. Check that the"
                            + " row is b0 b1 b2 a0 a1 a2, with SciPy's signs and all its digits");
        }
        return section;
    }

    /** Refuses a frequency unless it lies strictly between 0 Hz and the Nyquist frequency. */
    static void checkInside(String key, String name, double hz, double rateHz) {
        if (!(hz > 0)) {
            throw new ParameterException(key, name + " must be above 0 Hz, but is " + hertz(hz));
        }
        if (hz >= rateHz / 2) {
            throw new ParameterException(
                    key,
                    name + " " + hertz(hz) + " must be below the Nyquist frequency, " + hertz(rateHz / 2) + " (rate "
                            + hertz(rateHz) + ")");
        }
    }

    /** The error for a design that double precision cannot hold. {@code cure} is for when resampling would not help. */
    static ParameterException tooFine(String key, String design, double lowestHz, double rateHz, String cure) {
        return new ParameterException(
                key,
                design + " cannot be made accurately at a rate of " + hertz(rateHz)
                        + ": its poles are too close to the unit circle for double precision. "
                        + (lowestHz < 1e-4 * rateHz
                                ? "Put a resample stage first, and filter at a lower rate, such as "
                                        + NumberText.rounded(1000 * lowestHz, 1) + " Hz"
                                : cure));
    }
}
