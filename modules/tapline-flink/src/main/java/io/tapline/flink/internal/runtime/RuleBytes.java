package io.tapline.flink.internal.runtime;

import io.tapline.signal.FilterRules;
import java.io.IOException;
import org.apache.flink.util.InstantiationUtil;

/** A set of rules in Java's serialization, in which Flink also ships fixed rules with a job. */
public final class RuleBytes {
    private RuleBytes() {}

    public static byte[] of(FilterRules rules) throws IOException {
        return InstantiationUtil.serializeObject(rules);
    }

    public static FilterRules read(byte[] bytes) throws IOException {
        try {
            return InstantiationUtil.deserializeObject(bytes, FilterRules.class.getClassLoader());
        } catch (ClassNotFoundException e) {
            throw new IOException("the rules are from another release of Tapline", e);
        }
    }
}
