package io.tapline.rules.yaml;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Suggests the known word that a misspelt one was meant to be. */
public final class SpellingHints {
    private static final int MOST_EDITS = 3;

    private SpellingHints() {}

    /**
     * The closest of {@code words} by edit distance, or else the longest that shares a prefix or suffix with
     * {@code typed}.
     */
    public static Optional<String> nearest(String typed, Collection<String> words) {
        String word = typed.toLowerCase(Locale.ROOT);
        return slipFor(word, words).or(() -> words.stream()
                .filter(known ->
                        word.length() > 2 && (known.startsWith(word) || word.startsWith(known) || word.endsWith(known)))
                .max(Comparator.comparingInt(String::length)));
    }

    /** The closest of {@code words}, if it is within a small edit distance. */
    public static Optional<String> slipFor(String word, Collection<String> words) {
        int allowed = Math.min(MOST_EDITS, Math.max(2, word.length() / 3));
        LevenshteinDistance edits = new LevenshteinDistance(Math.min(allowed, word.length() / 2));
        return words.stream()
                .filter(known -> edits.apply(word, known) >= 0)
                .min(Comparator.comparing(known -> edits.apply(word, known)));
    }
}
