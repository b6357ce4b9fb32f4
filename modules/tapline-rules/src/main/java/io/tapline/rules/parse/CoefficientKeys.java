package io.tapline.rules.parse;

import io.tapline.text.Units;
import java.nio.file.Path;
import java.util.List;

/** The keys whose value may be the name of a file of coefficients. */
public final class CoefficientKeys {
    public static final List<String> ALL = List.of("taps", "sos");

    private CoefficientKeys() {}

    public static boolean namesFile(String key, List<String> values) {
        return ALL.contains(key)
                && values.size() == 1
                && !(key.equals("taps") ? Units.isNumber(values.get(0)) : SectionsFile.isList(values.get(0)));
    }

    /** Returns the file's content as the key takes it in place of the name: the taps, or the rows of the sections. */
    public static Object read(String key, Path file) {
        return key.equals("taps") ? TapsFile.read(file) : SectionsFile.read(file);
    }
}
