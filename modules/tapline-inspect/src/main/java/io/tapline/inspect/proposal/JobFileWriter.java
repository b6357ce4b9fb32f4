package io.tapline.inspect.proposal;

import io.tapline.rules.FiltersSection;
import io.tapline.rules.yaml.YamlFile;
import io.tapline.signal.internal.rules.RuleLookup;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The parts of a job file. */
public final class JobFileWriter {
    private static final String OUTPUT = "filtered";
    private static final String REJECTS = "rejects";
    private static final String STATE = "state";

    private JobFileWriter() {}

    /** {@code notes} become comments at the top. */
    public static String of(List<String> notes, Map<String, Object> source, List<ProposedRule> proposals) {
        YamlWriter yaml = new YamlWriter();
        notes.forEach(note -> yaml.comment(0, note));
        yaml.entry(0, "source", source).line(0, "");
        boolean hasOffers = proposals.stream().anyMatch(rule -> !rule.offers().isEmpty());
        String offers =
                " To take an offer, remove the # before its rule. To take two for one sensor, merge their rules.";
        filters(yaml.comment(0, "The first match wins." + (hasOffers ? offers : "")), proposals);
        boolean isTopic = source.containsKey("topic");
        yaml.line(0, "")
                .entry(
                        0,
                        "sink",
                        isTopic
                                ? topicBeside(source)
                                : ProposedSetting.of("", "type", "file", "path", OUTPUT)
                                        .keys());
        yaml.line(0, "rejects: {type: file, path: " + REJECTS + "}");
        return (isTopic ? yaml.line(0, "checkpoints: {dir: " + STATE + ", interval: 10s}") : yaml).toString();
    }

    public static String source(Map<String, Object> source) {
        return new YamlWriter().entry(0, "source", source).toString();
    }

    /** The job's folders that hold files already: it would refuse them, or resume another job's progress. */
    public static List<Path> usedFolders(Map<String, Object> source, Path job) {
        return Stream.of(source.containsKey("topic") ? STATE : OUTPUT, REJECTS)
                .map(job::resolveSibling)
                .filter(folder -> {
                    String[] files = folder.toFile().list();
                    return files != null && files.length > 0;
                })
                .toList();
    }

    /** The rules as a job reads them from this text. */
    public static RuleLookup rules(List<ProposedRule> proposals, TimeUnit stampUnit) {
        String text = filters(new YamlWriter(), proposals).toString();
        var filters = new YamlFile(Path.of("the proposed job"), Map.of())
                .root(text)
                .section()
                .placeOf("filters");
        return new RuleLookup(FiltersSection.read(filters, stampUnit), stampUnit);
    }

    /** A file as the job at {@code job} names it: relative if the two can be moved together. */
    public static String pathOf(Path file, Path job) {
        Path whole = file.toAbsolutePath().normalize();
        Path folder = job.toAbsolutePath().normalize().resolveSibling("");
        return (whole.startsWith(folder) ? folder.relativize(whole) : whole).toString();
    }

    private static YamlWriter filters(YamlWriter yaml, List<ProposedRule> proposals) {
        yaml.line(0, "filters:");
        proposals.forEach(proposal -> proposal.write(yaml));
        return yaml;
    }

    private static Map<String, Object> topicBeside(Map<String, Object> source) {
        Object topics = source.get("topic");
        String topic = OUTPUT;
        while (topic.equals(topics) || (topics instanceof List<?> list && list.contains(topic))) {
            topic += "-again";
        }
        Map<String, Object> sink = new LinkedHashMap<>(source);
        sink.keySet().retainAll(List.of("type", "servers", "topic"));
        sink.put("topic", topic);
        if (source.get("properties") instanceof Map<?, ?> all) {
            Map<?, ?> properties = new LinkedHashMap<>(all);
            properties.keySet().removeIf(key -> !SecretExtractor.concernsConnection(key.toString()));
            if (!properties.isEmpty()) {
                sink.put("properties", properties);
            }
        }
        return sink;
    }
}
