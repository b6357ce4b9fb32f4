package io.tapline.job;

import io.tapline.kafka.ControlTopic;
import io.tapline.kafka.KafkaTopic;
import io.tapline.pipeline.Destination;
import io.tapline.pipeline.EncodedOutput;
import io.tapline.pipeline.Input;
import io.tapline.pipeline.Job;
import io.tapline.pipeline.OutputRecords;
import io.tapline.pipeline.RuleSource;
import io.tapline.pipeline.TimeSpan;
import io.tapline.pipeline.file.FileInput;
import io.tapline.pipeline.file.FilePaths;
import io.tapline.rules.FiltersSection;
import io.tapline.rules.RuleMessages;
import io.tapline.rules.StageDesigns;
import io.tapline.rules.yaml.YamlFile;
import io.tapline.rules.yaml.YamlSection;
import io.tapline.rules.yaml.YamlValue;
import io.tapline.signal.FilterRules;
import io.tapline.signal.internal.records.RecordRules;
import io.tapline.text.Units;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;

/**
 * Reads a job file into a {@link Job}. A mistake is reported in one line that names the file, the line, the key and the
 * rule.
 */
public final class JobFile {
    private static final Duration SHORTEST_INTERVAL = Duration.ofMillis(10);

    private final YamlSection root;
    private final Locations locations = new Locations();

    private JobFile(YamlSection root) {
        this.root = root.allowOnly(
                "name", "source", "filters", "control", "sink", "keep", "rejects", "checkpoints", "flink");
    }

    /** Checks the file and designs its filters. It contacts no server and writes nothing. */
    public static Job read(Path path, Map<String, String> environment) {
        return read(path, environment, new StageDesigns());
    }

    /** The same, with the designs of an earlier reading, or with a listener for the progress of this one. */
    public static Job read(Path path, Map<String, String> environment, StageDesigns designs) {
        YamlFile file = new YamlFile(path, environment);
        String fileName = String.valueOf(path.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
        YamlValue root = file.root();
        if (!root.isSection()) {
            throw root.error("this is no job file, which has the sections source, filters and sink;"
                    + " for a recording, use 'tapline filter'");
        }
        return new JobFile(root.section()).read(file, fileName, designs);
    }

    private Job read(YamlFile file, String defaultName, StageDesigns designs) {
        String name = root.optional("name").map(YamlValue::text).orElse(defaultName);
        Configuration flink = new Configuration().set(PipelineOptions.NAME, name);
        root.optional("flink").ifPresent(options -> FlinkSection.read(options.section(), flink));

        YamlSection sourceKeys =
                root.required("source", "where the readings come from").section();
        YamlValue filters = root.required("filters", "a list of rules that give each sensor its filter");
        YamlValue sinkKeys = root.required("sink", "where the filtered samples go");

        Input source = SourceSection.read(sourceKeys);
        if (source instanceof FileInput files) {
            locations.claim(files.path(), "source", sourceKeys.placeOf("path"));
        }
        SinkSection outputs = new SinkSection(name, source, locations);
        List<Destination> sinks = outputs.sinks(sinkKeys);
        EncodedOutput rejects = root.optional("rejects")
                .map(YamlValue::section)
                .map(outputs::rejects)
                .orElse(null);
        TimeSpan kept =
                root.optional("keep").map(keys -> readKeep(keys, source)).orElse(TimeSpan.ALL);
        root.optional("checkpoints").ifPresent(keys -> readCheckpoints(keys.section(), flink));

        RuleMessages messages =
                new RuleMessages(source.stampUnit(), sinks.get(0).records() == OutputRecords.MESSAGES);
        RuleSource control = root.optional("control")
                .map(keys -> readControl(keys.section(), source, messages, designs))
                .orElse(null);
        // The filters come last, since a design can take seconds, and a mistake elsewhere should be reported at once.
        FilterRules rules = FiltersSection.read(filters.items(), source.stampUnit(), designs, Long.MAX_VALUE);
        Job job = new Job(
                source, rules, control, sinks, kept, rejects, flink, file.secrets(), List.copyOf(file.warnings()));
        if (job.writesMessages()) {
            root.refuse(
                    List.of("keep"),
                    "with records: messages, every message is written; source.start and source.end limit what is read");
            (sinkKeys.isList() ? sinkKeys.items().get(0) : sinkKeys)
                    .section()
                    .placeOf("records")
                    .blame(() -> new RecordRules(rules, source.stampUnit()));
        }
        return root.placeOf("checkpoints").blame(() -> {
            job.outputs().forEach(output -> output.checkCheckpoints(Job.betweenCheckpoints(flink)));
            return job;
        });
    }

    private void readCheckpoints(YamlSection keys, Configuration flink) {
        keys.allowOnly("dir", "interval");
        keys.optional("dir").ifPresent(dir -> {
            var folder = dir.parse(text -> FilePaths.resolve(dir.folder(), text));
            locations.claim(folder, "checkpoints", dir);
            flink.set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, folder.toString());
        });
        keys.optional("interval").ifPresent(value -> {
            Duration interval = value.parse(Units::duration);
            if (interval.compareTo(SHORTEST_INTERVAL) < 0) {
                throw value.error("must be " + Units.format(SHORTEST_INTERVAL) + " or more");
            }
            flink.set(CheckpointingOptions.CHECKPOINTING_INTERVAL, interval);
        });
    }

    private ControlTopic readControl(YamlSection keys, Input source, RuleMessages messages, StageDesigns designs) {
        KafkaTopic topic = KafkaKeys.read(keys.allowOnly("servers", "topic", "properties"), ConsumerConfig.configDef());
        locations.claim(topic, "control", keys.placeOf("topic"), source);
        return new ControlTopic(topic, messages, designs);
    }

    private static TimeSpan readKeep(YamlValue place, Input source) {
        YamlSection keys = place.section().allowOnly("from", "until");
        Function<String, Optional<Long>> nanos = key ->
                keys.optional(key).map(value -> value.parse(text -> SourceSection.nanos(text, source.format(), "")));
        TimeSpan kept = new TimeSpan(
                nanos.apply("from").orElse(Long.MIN_VALUE), nanos.apply("until").orElse(Long.MAX_VALUE));
        if (kept.fromNanos() >= kept.untilNanos()) {
            throw keys.placeOf("until").error("must be later than 'from'");
        }
        return kept;
    }
}
