package io.tapline.inspect.proposal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Finds few patterns that match one group's names, and none of another's. */
final class PatternChoice {
    /** Beyond so many tries, the names have no pattern, and the rest is listed. */
    private static final int MOST_TRIES = 100;

    private static final int MOST_CUTS = 6;

    /** The names with this start and this end. */
    private record Ends(String start, String end) {
        boolean matches(String name) {
            return name.startsWith(start) && name.endsWith(end) && name.length() >= start.length() + end.length();
        }
    }

    private PatternChoice() {}

    static List<String> of(List<String> own, List<String> others) {
        List<String> patterns = new ArrayList<>();
        List<String> left = new ArrayList<>(own);
        Set<Ends> taken = new HashSet<>();
        for (int tries = 0; tries < MOST_TRIES && !left.isEmpty(); tries++) {
            Ends best = null;
            long most = 1;
            for (Ends ends : candidates(left.get(0))) {
                if (taken.contains(ends) || others.stream().anyMatch(ends::matches)) {
                    taken.add(ends);
                    continue;
                }
                long count = left.stream().filter(ends::matches).count();
                if (count > most) {
                    best = ends;
                    most = count;
                }
            }
            if (best == null) {
                patterns.add(literal(left.remove(0)));
            } else {
                patterns.add(best.start + "*" + best.end);
                left.removeIf(best::matches);
            }
        }
        left.forEach(name -> patterns.add(literal(name)));
        return patterns;
    }

    /** Cuts between the name's words and numbers, the plainest patterns first, and of those the narrowest. */
    private static List<Ends> candidates(String name) {
        int[] cuts = IntStream.rangeClosed(0, name.length())
                .filter(at -> at == 0 || at == name.length() || isCut(name.charAt(at - 1), name.charAt(at)))
                .toArray();
        List<Ends> all = new ArrayList<>();
        for (int start = Math.min(cuts.length - 1, MOST_CUTS); start >= 0; start--) {
            for (int end = Math.max(start, cuts.length - MOST_CUTS); end < cuts.length; end++) {
                all.add(new Ends(name.substring(0, cuts[start]), name.substring(cuts[end])));
            }
        }
        all.removeIf(ends -> (ends.start + ends.end).matches("(?s)|.*[*?\\p{Cs}].*"));
        all.sort(Comparator.comparing((Ends ends) -> !ends.start.isEmpty() && !ends.end.isEmpty())
                .thenComparingInt(ends -> -ends.start.length() - ends.end.length()));
        return all;
    }

    private static boolean isCut(char before, char after) {
        boolean sameWord = (Character.isLetter(before) && Character.isLetter(after))
                || (Character.isDigit(before) && Character.isDigit(after));
        return !sameWord && !Character.isSurrogatePair(before, after);
    }

    /** A pattern cannot spell a star, or be blank. The nearest is any one character. */
    private static String literal(String name) {
        return name.isBlank() ? "?".repeat(name.length()) : name.replaceAll("[*\\p{Cs}]", "?");
    }
}
