package io.tapline.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Text for messages, the same in every locale. */
public final class Text {
    private static final int MAX_CHARACTERS = 200;

    private Text() {}

    /** A user's text, made safe for logs and terminals: control characters are escaped and the length is capped. */
    public static String printable(String text) {
        StringBuilder safe = new StringBuilder();
        text.codePoints().limit(MAX_CHARACTERS).forEach(character -> safe.append(escaped(character)));
        return text.codePointCount(0, text.length()) > MAX_CHARACTERS ? safe + "..." : safe.toString();
    }

    /** A user's text, printable and in single quotes. */
    public static String quoted(String text) {
        return "'" + printable(text) + "'";
    }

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

    /** A count with its thousands grouped: {@code 262,145}. */
    public static String count(long value) {
        return String.format(Locale.ROOT, "%,d", value);
    }

    /** A count with its noun, which gets an s in the plural: {@code 1 sensor}, {@code 1,000 sensors}. */
    public static String counted(long count, String noun) {
        return count(count) + " " + noun + (count == 1 ? "" : "s");
    }

    private static String escaped(int character) {
        return switch (Character.getType(character)) {
            case Character.CONTROL,
                    Character.FORMAT,
                    Character.LINE_SEPARATOR,
                    Character.PARAGRAPH_SEPARATOR,
                    Character.SURROGATE ->
                switch (character) {
                    case '\n' -> "\\n";
                    case '\r' -> "\\r";
                    case '\t' -> "\\t";
                    default -> String.format(Locale.ROOT, "\\u%04x", character);
                };
            default -> Character.toString(character);
        };
    }
}
