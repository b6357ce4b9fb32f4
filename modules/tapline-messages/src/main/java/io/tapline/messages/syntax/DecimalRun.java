package io.tapline.messages.syntax;

import io.tapline.formats.BadRecordException;
import io.tapline.formats.text.PowersOfTen;
import io.tapline.formats.text.SampleBuffer;

/**
 * Reads the short decimals at the start of a JSON array, several times as fast as a parser's tokens give them. It stops
 * at the first element that is anything else, and at the last one, so the parser still reads all that can be wrong.
 */
final class DecimalRun {
    /** With this many, the digits and their power of ten are exact doubles, so their quotient is correctly rounded. */
    private static final int MOST_DIGITS = 15;

    private DecimalRun() {}

    /**
     * Adds the decimals from {@code from} on to {@code samples}, and returns where the first unread element starts. A closing
     * bracket or brace must follow somewhere, since only that ends the search.
     */
    static int read(byte[] json, int from, SampleBuffer samples) throws BadRecordException {
        int start = afterSpace(json, from);
        while (true) {
            long sign = json[start] == '-' ? 1 : 0;
            int first = start + (int) sign;
            int at = first;
            long digits = 0;
            for (; isDigit(json[at]); at++) {
                digits = 10 * digits + (json[at] - '0');
            }
            int before = at - first;
            boolean hasPoint = json[at] == '.';
            if (hasPoint) {
                for (at++; isDigit(json[at]); at++) {
                    digits = 10 * digits + (json[at] - '0');
                }
            }
            int after = hasPoint ? at - first - before - 1 : 0;
            boolean isValid = (before == 1 || (before > 1 && json[first] != '0')) && hasPoint == (after > 0);
            if (!isValid || before + after > MOST_DIGITS || json[at] != ',') {
                return start;
            }
            int next = afterSpace(json, at + 1);
            if (json[next] < '-' || json[next] > '9') {
                return start;
            }

            samples.add(valueOf(sign, digits, after));
            start = next;
        }
    }

    /** The sign is 1 or 0, since a branch on it would be unpredictable. The parser, too, reads -0 as 0, but keeps -0.0. */
    private static double valueOf(long sign, long digits, int decimals) {
        long signBit = decimals > 0 || digits != 0 ? sign << 63 : 0;
        return Double.longBitsToDouble(Double.doubleToRawLongBits(digits / PowersOfTen.of(decimals)) | signBit);
    }

    private static int afterSpace(byte[] json, int from) {
        int at = from;
        while (json[at] == ' ') {
            at++;
        }
        return at;
    }

    private static boolean isDigit(byte character) {
        return character >= '0' && character <= '9';
    }
}
