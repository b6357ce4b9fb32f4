package io.tapline.job;

import io.tapline.kafka.KafkaInput;
import io.tapline.kafka.KafkaOutput;
import io.tapline.kafka.KafkaTopic;
import io.tapline.pipeline.Input;
import io.tapline.pipeline.Job;
import io.tapline.pipeline.Output;
import io.tapline.pipeline.OutputRecords;
import io.tapline.pipeline.file.FileInput;
import io.tapline.pipeline.file.FilePaths;
import io.tapline.pipeline.file.FolderOutput;
import io.tapline.rules.FiltersSection;
import io.tapline.rules.yaml.YamlFile;
import io.tapline.rules.yaml.YamlSection;
import io.tapline.rules.yaml.YamlValue;
import io.tapline.signal.FilterRules;
import io.tapline.signal.internal.records.RecordRules;
import io.tapline.text.Units;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.PipelineOptions;

/**
 * Reads a job file into a {@link Job}. A mistake is reported in one line that names the file, the line, the key and the
 * rule.
 */
public final class JobFile {
    private static final Duration SHORTEST_INTERVAL = Duration.ofMillis(10);

    private final YamlSection root;
    private final Map<String, String> ownerByLocation = new LinkedHashMap<>();

    private JobFile(YamlSection root) {
        this.root = root.allowOnly("name", "source", "filters", "sink", "rejects", "checkpoints", "flink");
    }

    /** Checks the file and designs its filters. It contacts no server and writes nothing. */
    public static Job read(Path path, Map<String, String> environment) {
        YamlFile file = new YamlFile(path, environment);
        String fileName = String.valueOf(path.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
        YamlValue root = file.root();
        if (!root.isSection()) {
            throw root.error("this is no job file, which has the sections source, filters and sink;"
                    + " for a recording, use 'tapline filter'");
        }
        return new JobFile(root.section()).read(file, fileName);
    }

    private Job read(YamlFile file, String defaultName) {
        String name = root.optional("name").map(YamlValue::text).orElse(defaultName);
        Configuration flink = new Configuration().set(PipelineOptions.NAME, name);
        root.optional("flink").ifPresent(options -> FlinkSection.read(options.section(), flink));

        YamlSection sourceKeys =
                root.required("source", "where the readings come from").section();
        YamlValue filters = root.required("filters", "a list of rules that give each sensor its filter");
        YamlSection sinkKeys =
                root.required("sink", "where the filtered samples go").section();

        Input source = SourceSection.read(sourceKeys);
        if (source instanceof FileInput files) {
            claim(files.path(), "source", sourceKeys.placeOf("path"));
        }
        OutputSection outputs = new OutputSection(name, source);
        Output sink = claim(outputs.sink(sinkKeys), "sink", sinkKeys, source);
        Output rejects = root.optional("rejects")
                .map(YamlValue::section)
                .map(keys -> claim(outputs.rejects(keys), "rejects", keys, source))
                .orElse(null);
        root.optional("checkpoints").ifPresent(keys -> readCheckpoints(keys.section(), flink));

        // The filters come last, since a design can take seconds, and a mistake elsewhere should be reported at once.
        FilterRules rules = FiltersSection.read(filters, source.stampUnit());
        OutputRecords records = OutputSection.records(sinkKeys);
        if (records == OutputRecords.MESSAGES) {
            sinkKeys.placeOf("records").blame(() -> new RecordRules(rules, source.stampUnit()));
        }
        Job job = new Job(source, rules, sink, records, rejects, flink, file.secrets(), List.copyOf(file.warnings()));
        return root.placeOf("checkpoints").blame(() -> {
            job.outputs().forEach(output -> output.checkCheckpoints(Job.betweenCheckpoints(flink)));
            return job;
        });
    }

    private void readCheckpoints(YamlSection keys, Configuration flink) {
        keys.allowOnly("dir", "interval");
        keys.optional("dir").ifPresent(dir -> {
            var folder = dir.parse(text -> FilePaths.resolve(dir.folder(), text));
            claim(folder, "checkpoints", dir);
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

    /** Reserves the output's topic or folder, and refuses one that another part of the job already uses. */
    private Output claim(Output output, String owner, YamlSection keys, Input source) {
        if (output instanceof KafkaOutput kafka) {
            claim(kafka.topic(), owner, keys, source);
        } else if (output instanceof FolderOutput files) {
            claim(files.folder(), owner, keys.placeOf("path"));
        }
        return output;
    }

    private void claim(KafkaTopic topic, String owner, YamlSection keys, Input source) {
        String other = source instanceof KafkaInput kafka && kafka.reads(topic)
                ? "source"
                : ownerByLocation.putIfAbsent(topic + "/", owner);
        if (other != null) {
            throw keys.placeOf("topic").error(owner + " and " + other + " each need a topic of their own");
        }
    }

    private void claim(org.apache.flink.core.fs.Path path, String owner, YamlValue key) {
        String place = path + "/";
        ownerByLocation.forEach((taken, other) -> {
            if (place.startsWith(taken) || taken.startsWith(place)) {
                throw key.error(owner + " and " + other + " each need a path of their own, neither inside the other");
            }
        });
        ownerByLocation.put(place, owner);
    }
}
