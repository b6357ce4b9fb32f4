package io.tapline.design.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/**
 * Formats numbers for this module's error messages. Other modules use {@code tapline-text}, which depends on this one.
 */
public final class NumberText {
    private NumberText() {}

    /** A number rounded to {@code digits} significant digits, without trailing zeros. */
    public static String rounded(double value, int digits) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        BigDecimal number = new BigDecimal(value, new MathContext(digits)).stripTrailingZeros();
        int exponent = number.precision() - number.scale() - 1;
        return exponent >= -6 && exponent < 12
                ? number.toPlainString()
                : number.toString().replace("E", "e");
    }

    public static String count(long value) {
        return String.format(Locale.ROOT, "%,d", value);
    }

    public static String hertz(double hz) {
        return rounded(hz, 6) + " Hz";
    }
}
