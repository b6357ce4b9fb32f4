package io.tapline.signal.internal.rules;

import io.tapline.text.Text;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** The names that one rule is for. In a pattern, {@code *} is any text and {@code ?} any one character. */
public final class SensorPatterns {
    private static final int MOST_SHOWN = 8;

    private final Set<String> all = new LinkedHashSet<>();
    private final List<String> wild = new ArrayList<>();

    SensorPatterns() {}

    public static SensorPatterns of(List<String> patterns) {
        SensorPatterns all = new SensorPatterns();
        patterns.forEach(all::add);
        return all;
    }

    void add(String pattern) {
        if (all.add(pattern) && (pattern.contains("*") || pattern.contains("?"))) {
            wild.add(pattern);
        }
    }

    public boolean match(String name) {
        for (String pattern : wild) {
            if (matches(pattern, name)) {
                return true;
            }
        }
        return all.contains(name);
    }

    @Override
    public String toString() {
        return all.stream().limit(MOST_SHOWN).map(Text::printable).collect(Collectors.joining(", "))
                + (all.size() > MOST_SHOWN ? " and " + Text.count(all.size() - MOST_SHOWN) + " more" : "");
    }

    /** Backs up to the last star only, so no name can make a match slow, as it could a regular expression. */
    private static boolean matches(String pattern, String name) {
        int inPattern = 0;
        int inName = 0;
        int afterStar = -1;
        int starEnd = 0;
        while (inName < name.length()) {
            int wanted = inPattern < pattern.length() ? pattern.codePointAt(inPattern) : -1;
            int found = name.codePointAt(inName);
            if (wanted == '*') {
                afterStar = ++inPattern;
                starEnd = inName;
            } else if (wanted == '?' || wanted == found) {
                inPattern += Character.charCount(wanted);
                inName += Character.charCount(found);
            } else if (afterStar >= 0) {
                inPattern = afterStar;
                inName = ++starEnd;
            } else {
                return false;
            }
        }
        while (inPattern < pattern.length() && pattern.charAt(inPattern) == '*') {
            inPattern++;
        }
        return inPattern == pattern.length();
    }
}
