package io.tapline.inspect.proposal;

import java.util.LinkedHashMap;
import java.util.Map;

/** One stage or option of a proposed rule, with the evidence for it in the sample. */
public record ProposedSetting(Map<String, Object> keys, String evidence) {
    static ProposedSetting of(String evidence, Object... keysAndValues) {
        Map<String, Object> keys = new LinkedHashMap<>();
        for (int i = 0; i < keysAndValues.length; i += 2) {
            keys.put(keysAndValues[i].toString(), keysAndValues[i + 1]);
        }
        return new ProposedSetting(keys, evidence);
    }

    /** The keys on one line, without braces. */
    public String words() {
        String flow = YamlWriter.flow(keys);
        return flow.substring(1, flow.length() - 1);
    }
}
