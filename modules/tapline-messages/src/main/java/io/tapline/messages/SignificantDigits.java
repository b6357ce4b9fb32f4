package io.tapline.messages;

import io.tapline.formats.text.PowersOfTen;
import io.tapline.signal.Reading;
import io.tapline.signal.Sample;
import io.tapline.signal.SampleBlock;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;

/** Rounds values to the doubles that are written with no more than a number of significant digits. */
final class SignificantDigits {
    /** Up to this many digits, the error of scaling a value is far below {@link #NEAR_TIE}. */
    private static final int MOST_SCALED_DIGITS = 9;

    private static final double NEAR_TIE = 1e-5;

    private final MathContext precision;

    SignificantDigits(int digits) {
        precision = new MathContext(digits, RoundingMode.HALF_EVEN);
    }

    Reading round(Reading reading) {
        if (reading instanceof SampleBlock block) {
            double[] values = new double[block.values().length];
            Arrays.setAll(values, i -> round(block.values()[i]));
            return new SampleBlock(
                    block.sensor(), block.timeNanos(), values, block.periodNanos(), block.edge(), block.filled());
        }
        Sample sample = (Sample) reading;
        return new Sample(sample.sensor(), sample.timeNanos(), round(sample.value()), sample.edge(), sample.filled());
    }

    double round(double value) {
        if (value == 0 || !Double.isFinite(value)) {
            return value;
        }
        int decimals = decimalsToKeep(value);
        if (precision.getPrecision() <= MOST_SCALED_DIGITS && decimals >= 0 && decimals <= PowersOfTen.MAX_EXPONENT) {
            double scaled = value * PowersOfTen.of(decimals);
            if (Math.abs(scaled - Math.rint(scaled)) < 0.5 - NEAR_TIE) {
                return Math.rint(scaled) / PowersOfTen.of(decimals);
            }
        }
        double rounded = new BigDecimal(value).round(precision).doubleValue();
        return Double.isFinite(rounded) ? rounded : value;
    }

    /**
     * How many decimals give the value its significant digits. A logarithm would be slow, so this converts the binary exponent
     * (1233/4096 is close to log10(2)), and corrects that if it gives one digit too many.
     */
    private int decimalsToKeep(double value) {
        int estimate = precision.getPrecision() - 1 - ((Math.getExponent(value) * 1233) >> 12);
        boolean isTooMany = estimate >= 0
                && estimate <= PowersOfTen.MAX_EXPONENT
                && Math.abs(value) * PowersOfTen.of(estimate) >= PowersOfTen.of(precision.getPrecision());
        return estimate - (isTooMany ? 1 : 0);
    }
}
