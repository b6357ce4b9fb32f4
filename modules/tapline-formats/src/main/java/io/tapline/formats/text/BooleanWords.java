package io.tapline.formats.text;

/** The words {@code true} and {@code false} as the samples 1 and 0. Python and spreadsheets capitalise them. */
public final class BooleanWords {
    private BooleanWords() {}

    /** Whether the text is one of the two words, in any case and with any blanks around it. */
    public static boolean matches(String text) {
        String word = text.trim();
        return word.equalsIgnoreCase("true") || word.equalsIgnoreCase("false");
    }

    /** The value of text that {@link #matches}. */
    public static double valueOf(String text) {
        return Boolean.parseBoolean(text.trim()) ? 1 : 0;
    }
}
