package io.tapline.inspect.proposal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Finds a short list of glob patterns that match all names of one group of sensors, and none of the other groups'. */
final class PatternChoice {
    /** After this many tries the names are taken to have no pattern, and the remaining ones are listed in full. */
    private static final int MOST_TRIES = 100;

    private static final int MOST_CUTS = 6;

    /** The pattern {@code start*end}. */
    private record Glob(String start, String end) {
        boolean matches(String name) {
            return name.startsWith(start) && name.endsWith(end) && name.length() >= start.length() + end.length();
        }
    }

    private PatternChoice() {}

    static List<String> of(List<String> own, List<String> others) {
        List<String> patterns = new ArrayList<>();
        List<String> left = new ArrayList<>(own);
        Set<Glob> taken = new HashSet<>();
        for (int tries = 0; tries < MOST_TRIES && !left.isEmpty(); tries++) {
            Glob best = null;
            long most = 1;
            for (Glob glob : candidates(left.get(0))) {
                if (taken.contains(glob) || others.stream().anyMatch(glob::matches)) {
                    taken.add(glob);
                    continue;
                }
                long count = left.stream().filter(glob::matches).count();
                if (count > most) {
                    best = glob;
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

    /**
     * Returns the patterns that cut the name between its words and numbers. Plain prefixes and suffixes come first, and
     * the most specific first among equals.
     */
    private static List<Glob> candidates(String name) {
        int[] cuts = IntStream.rangeClosed(0, name.length())
                .filter(at -> at == 0 || at == name.length() || isCut(name.charAt(at - 1), name.charAt(at)))
                .toArray();
        List<Glob> all = new ArrayList<>();
        for (int start = Math.min(cuts.length - 1, MOST_CUTS); start >= 0; start--) {
            for (int end = Math.max(start, cuts.length - MOST_CUTS); end < cuts.length; end++) {
                all.add(new Glob(name.substring(0, cuts[start]), name.substring(cuts[end])));
            }
        }
        all.removeIf(glob -> (glob.start + glob.end).matches("(?s)|.*[*?\\p{Cs}].*"));
        // A pattern such as *-7 would also take unrelated sensors that appear later.
        all.removeIf(glob -> glob.start.isEmpty() && glob.end.codePoints().noneMatch(Character::isLetter));
        all.sort(Comparator.comparing((Glob glob) -> !glob.start.isEmpty() && !glob.end.isEmpty())
                .thenComparingInt(glob -> -glob.start.length() - glob.end.length()));
        return all;
    }

    private static boolean isCut(char before, char after) {
        boolean sameWord = (Character.isLetter(before) && Character.isLetter(after))
                || (Character.isDigit(before) && Character.isDigit(after));
        return !sameWord && !Character.isSurrogatePair(before, after);
    }

    /**
     * A pattern cannot contain a literal {@code *} or be blank, so {@code ?}, which matches any character, stands in.
     */
    static String literal(String name) {
        return name.isBlank() ? "?".repeat(name.length()) : name.replaceAll("[*\\p{Cs}]", "?");
    }
}
