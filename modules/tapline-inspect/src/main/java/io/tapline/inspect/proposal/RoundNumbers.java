package io.tapline.inspect.proposal;

import io.tapline.text.Text;
import io.tapline.text.Units;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Duration;

/** Measured numbers, as a person would write them into a job file. */
public final class RoundNumbers {
    private static final int MOST_DIGITS = 12;

    private RoundNumbers() {}

    /** Returns the shortest text whose relative error is at most {@code share}, such as 500, 31.25 or 1/5min. */
    public static String rate(double hz, double share) {
        for (int digits = 1; digits < MOST_DIGITS; digits++) {
            String period = Units.seconds(Double.parseDouble(Text.rounded(1 / hz, digits)));
            String text = hz < 1 ? "1/" + period : Text.rounded(hz, digits);
            if (Math.abs(Units.frequencyHz(text) / hz - 1) <= share) {
                return text;
            }
        }
        return Text.rounded(hz, MOST_DIGITS);
    }

    /** A frequency for a reader: 50 Hz, or 1/1d. */
    public static String hertz(double hz) {
        return hz < 0.1 ? rate(hz, 1e-3) : Text.rounded(hz, hz < 1e4 ? 4 : 6) + " Hz";
    }

    /** Rounds a duration up to two significant digits. */
    static String atLeast(double nanos) {
        String exact = Units.format(Duration.ofNanos((long) Math.ceil(nanos)));
        String number = exact.replaceFirst("\\p{Alpha}+$", "");
        return new BigDecimal(number, new MathContext(2, RoundingMode.UP))
                        .stripTrailingZeros()
                        .toPlainString()
                + exact.substring(number.length());
    }

    /** Returns a number of few digits between the two, nearer to the lower one. */
    static String between(double low, double high) {
        double aim = low > 0 ? Math.min(2 * low, Math.sqrt(low * high)) : high / 2;
        for (int digits = 1; digits < MOST_DIGITS; digits++) {
            double rounded = Double.parseDouble(Text.rounded(aim, digits));
            if (rounded > (low + aim) / 2 && rounded < (aim + high) / 2) {
                return Text.rounded(aim, digits);
            }
        }
        return Text.rounded(aim, MOST_DIGITS);
    }
}
