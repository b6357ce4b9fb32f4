package io.tapline.rules;

import io.tapline.rules.parse.CoefficientKeys;
import io.tapline.rules.parse.StageParser;
import io.tapline.signal.internal.stages.Stage;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the stages of the latest set of rules, so that the next set designs only what has changed. The stages of
 * one set may be asked for from several threads.
 */
public final class StageDesigns implements Serializable {
    private static final long serialVersionUID = 1L;

    /** Hears how many of a set's rules are designed. It is called from several threads. */
    public interface Progress {
        void designed(int rules, int total);
    }

    private record Request(double rateHz, String type, Map<String, List<String>> words) implements Serializable {}

    private final transient @Nullable Progress progress;
    private Map<Request, Stage> previous = Map.of();
    private Map<Request, Stage> current = new ConcurrentHashMap<>();

    public StageDesigns() {
        progress = null;
    }

    public StageDesigns(Progress progress) {
        this.progress = progress;
    }

    Progress progress() {
        return progress != null ? progress : (rules, total) -> {};
    }

    void startSet() {
        // A set that was refused at once must not displace the designs of the one in force.
        if (!current.isEmpty()) {
            previous = current;
            current = new ConcurrentHashMap<>();
        }
    }

    Stage design(double rateHz, String type, Map<String, List<String>> words, Path folder) {
        // A file may have changed under the same name.
        boolean readsFile =
                words.entrySet().stream().anyMatch(word -> CoefficientKeys.namesFile(word.getKey(), word.getValue()));
        Map<String, List<String>> copy = new HashMap<>();
        words.forEach((key, values) -> copy.put(key, List.copyOf(values)));
        return current.computeIfAbsent(new Request(rateHz, type, copy), request -> {
            Stage known = readsFile ? null : previous.get(request);
            return known != null ? known : StageParser.design(rateHz, type, words, folder);
        });
    }
}
