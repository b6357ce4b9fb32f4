package io.tapline.formats.text;

import com.fasterxml.jackson.core.io.NumberInput;
import com.fasterxml.jackson.core.io.NumberOutput;
import io.tapline.formats.BadRecordException;
import io.tapline.formats.RecordLimits;
import io.tapline.text.Text;
import java.util.Locale;
import java.util.Set;

/** Numbers with a decimal point, and the words that stand for a missing one. */
public final class NumberParser {
    private static final int LONGEST_WORD = 10;
    private static final Set<String> MISSING = Set.of(
            "",
            "nan",
            "-nan",
            "+nan",
            "nan(ind)",
            "-nan(ind)",
            "na",
            "n/a",
            "n.a.",
            "<na>",
            "null",
            "none",
            "nil",
            "\\n",
            "missing",
            "-",
            "--",
            "---",
            "\u2013",
            "\u2014",
            "?",
            ".",
            "#n/a",
            "#nv",
            "#value!",
            "#div/0!",
            "#num!",
            "#ref!");
    private static final Set<String> INFINITE = Set.of("inf", "+inf", "-inf", "infinity", "+infinity", "-infinity");

    private NumberParser() {}

    /** Whether the text is digits with an optional sign, point and exponent, and nothing else. */
    public static boolean isPlain(String text) {
        int start = afterSign(text, 0);
        int end = afterDigits(text, start);
        int digits = end - start;
        if (end < text.length() && text.charAt(end) == '.') {
            start = end + 1;
            end = afterDigits(text, start);
            digits += end - start;
        }
        if (digits == 0 || text.length() > RecordLimits.NUMBER_CHARS) {
            return false;
        }
        if (end < text.length() && (text.charAt(end) == 'e' || text.charAt(end) == 'E')) {
            start = afterSign(text, end + 1);
            end = afterDigits(text, start);
            return end > start && end == text.length();
        }
        return end == text.length();
    }

    /** Whether the text is empty or a word such as NaN, NA or Inf: no measurement, but no mistake either. */
    public static boolean isMissing(String text) {
        if (text.length() > LONGEST_WORD) {
            return false;
        }
        String word = text.toLowerCase(Locale.ROOT);
        return MISSING.contains(word) || INFINITE.contains(word);
    }

    /** The value of text that {@link #isPlain}. */
    public static double parsePlain(String text) {
        return NumberInput.parseDouble(text, true);
    }

    /** A number, or NaN for a missing one. */
    public static double parse(String text) throws BadRecordException {
        String trimmed = text.trim();
        if (isPlain(trimmed)) {
            return parsePlain(trimmed);
        }
        if (isMissing(trimmed)) {
            return Double.NaN;
        }
        throw new BadRecordException("the value " + Text.quoted(text) + " is not a number");
    }

    /** The shortest text that reads back as the same value. */
    public static String format(double value) {
        return NumberOutput.toString(value, true);
    }

    /** The index after the run of digits that starts at {@code from}. */
    static int afterDigits(String text, int from) {
        int at = from;
        while (at < text.length() && isDigit(text.charAt(at))) {
            at++;
        }
        return at;
    }

    static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }

    private static int afterSign(String text, int at) {
        return at < text.length() && (text.charAt(at) == '-' || text.charAt(at) == '+') ? at + 1 : at;
    }
}
