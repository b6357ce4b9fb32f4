package io.tapline.kafka.source;

import java.io.Serializable;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.jspecify.annotations.Nullable;

/** Which topics a source reads: those with the given names, or else all that match a pattern as a whole. */
public record Subscription(List<String> names, @Nullable Pattern pattern) implements Serializable {
    public static Subscription of(List<String> names) {
        return new Subscription(List.copyOf(names), null);
    }

    public static Subscription matching(Pattern pattern) {
        return new Subscription(List.of(), pattern);
    }

    /** A pattern never matches Kafka's internal topics, whose names start with two underscores. */
    public boolean includes(String topic) {
        return pattern == null
                ? names.contains(topic)
                : !topic.startsWith("__") && pattern.matcher(topic).matches();
    }

    CompletableFuture<List<String>> topics(Admin admin) {
        if (pattern == null) {
            return CompletableFuture.completedFuture(names);
        }
        return admin.listTopics()
                .names()
                .toCompletionStage()
                .toCompletableFuture()
                .thenApply(all -> all.stream().filter(this::includes).toList());
    }

    @Override
    public String toString() {
        if (pattern != null) {
            return "topics that match " + pattern;
        }
        return (names.size() == 1 ? "topic " : "topics ") + String.join(", ", names);
    }
}
