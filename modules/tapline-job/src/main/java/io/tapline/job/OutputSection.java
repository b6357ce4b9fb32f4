package io.tapline.job;

import io.tapline.formats.text.NumericTimes;
import io.tapline.kafka.KafkaOutput;
import io.tapline.kafka.KafkaTopic;
import io.tapline.messages.MessageFormat;
import io.tapline.messages.MessageFormat.Kind;
import io.tapline.pipeline.Input;
import io.tapline.pipeline.Output;
import io.tapline.pipeline.OutputRecords;
import io.tapline.pipeline.PrintOutput;
import io.tapline.pipeline.file.FilePaths;
import io.tapline.pipeline.file.FolderOutput;
import io.tapline.rules.yaml.YamlSection;
import io.tapline.rules.yaml.YamlValue;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.kafka.clients.producer.ProducerConfig;

/** Reads the {@code sink} and {@code rejects} sections of a job file. */
record OutputSection(String jobName, Input source) {
    private static final Map<String, List<String>> KEYS_BY_TYPE = Map.of(
            "kafka", List.of("servers", "topic", "properties", "delivery", "transactional-id-prefix", "if-lost"),
            "file", List.of("path", "header"),
            "print", List.of());

    Output sink(YamlSection keys) {
        String type = keys.type(KEYS_BY_TYPE, List.of("format", "time-unit", "records"));
        if (records(keys) == OutputRecords.MESSAGES) {
            checkWhole(keys, type);
        }
        Kind kind = keys.optional("format")
                .map(format -> format.oneOf(Kind.class))
                .orElse(source.format().kind());
        if (kind == Kind.AVRO && !type.equals("kafka")) {
            keys.refuse(List.of("format"), "avro is binary, so only a kafka sink takes it; use json or csv");
            kind = Kind.JSON;
        }
        return read(keys, type, kind, false);
    }

    Output rejects(YamlSection keys) {
        return read(keys, keys.type(KEYS_BY_TYPE, List.of("time-unit")), Kind.JSON, true);
    }

    static OutputRecords records(YamlSection sink) {
        return sink.optional("records")
                .map(value -> value.oneOf(OutputRecords.class))
                .orElse(OutputRecords.SAMPLES);
    }

    private void checkWhole(YamlSection keys, String type) {
        YamlValue place = keys.placeOf("records");
        keys.refuse(List.of("format", "time-unit"), "with records: messages, each message stays as the source has it");
        if (!type.equals("kafka") && !source.format().readsText()) {
            throw place.error("the source's messages are binary, so only a kafka sink takes them");
        }
        place.blame(() -> {
            source.checkWhole();
            return source;
        });
    }

    private static boolean wantsHeader(YamlSection keys, Kind kind) {
        boolean header = keys.optional("header").filter(YamlValue::isTrue).isPresent();
        if (header && (kind != Kind.CSV || records(keys) != OutputRecords.SAMPLES)) {
            throw keys.placeOf("header").error("only format csv with records samples has fixed columns to name");
        }
        return header;
    }

    private Output read(YamlSection keys, String type, Kind kind, boolean rejects) {
        TimeUnit unit = keys.optional("time-unit")
                .map(value -> value.parse(NumericTimes::unit))
                .orElse(source.format().timeUnit());
        MessageFormat format = MessageFormat.of(kind, unit);
        return switch (type) {
            case "kafka" -> kafka(keys, format);
            case "file" -> {
                YamlValue path = keys.required("path", "the folder to write into");
                yield new FolderOutput(
                        path.parse(text -> FilePaths.resolve(path.folder(), text)), format, wantsHeader(keys, kind));
            }
            default -> new PrintOutput(format, rejects);
        };
    }

    private Output kafka(YamlSection keys, MessageFormat format) {
        KafkaTopic topic = KafkaKeys.read(keys, ProducerConfig.configDef());
        boolean atLeastOnce = keys.optional("delivery")
                .filter(value ->
                        value.oneOf(List.of("exactly-once", "at-least-once")).equals("at-least-once"))
                .isPresent();
        // The prefix is the same in every run, so that a new run aborts the transactions that a killed one left open.
        String prefix = keys.optional("transactional-id-prefix")
                .map(YamlValue::text)
                .orElse(String.join("-", "tapline", jobName, source.name(), topic.name()));
        boolean continuesAfterLoss = keys.optional("if-lost")
                .filter(value -> value.oneOf(List.of("stop", "continue")).equals("continue"))
                .isPresent();
        return new KafkaOutput(
                topic,
                format,
                atLeastOnce ? DeliveryGuarantee.AT_LEAST_ONCE : DeliveryGuarantee.EXACTLY_ONCE,
                prefix,
                continuesAfterLoss);
    }
}
