package io.tapline.job;

import io.tapline.formats.text.Times;
import io.tapline.job.connect.FolderOutput;
import io.tapline.job.connect.Input;
import io.tapline.job.connect.KafkaOutput;
import io.tapline.job.connect.KafkaTopic;
import io.tapline.job.connect.Locations;
import io.tapline.job.connect.Output;
import io.tapline.job.connect.PrintOutput;
import io.tapline.messages.MessageFormat;
import io.tapline.messages.MessageFormat.Kind;
import io.tapline.rules.yaml.Section;
import io.tapline.rules.yaml.Value;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.kafka.clients.producer.ProducerConfig;

/** Reads {@code sink} and {@code rejects}. */
record OutputSection(String jobName, Input source) {
    private static final Map<String, List<String>> KEYS_BY_TYPE = Map.of(
            "kafka", List.of("servers", "topic", "properties", "delivery", "transactional-id-prefix", "if-lost"),
            "file", List.of("path", "header"),
            "print", List.of());

    Output sink(Section keys) {
        String type = keys.type(KEYS_BY_TYPE, List.of("format", "time-unit", "records"));
        if (records(keys) == Records.MESSAGES) {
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

    Output rejects(Section keys) {
        return read(keys, keys.type(KEYS_BY_TYPE, List.of("time-unit")), Kind.JSON, true);
    }

    static Records records(Section sink) {
        return sink.optional("records").map(value -> value.oneOf(Records.class)).orElse(Records.SAMPLES);
    }

    private void checkWhole(Section keys, String type) {
        Value place = keys.placeOf("records");
        keys.refuse(List.of("format", "time-unit"), "with records: messages, each message stays as the source has it");
        if (!type.equals("kafka") && !source.format().readsText()) {
            throw place.error("the source's messages are binary, so only a kafka sink takes them");
        }
        place.blame(() -> {
            source.checkWhole();
            return source;
        });
    }

    private static boolean wantsHeader(Section keys, Kind kind) {
        boolean header = keys.optional("header").filter(Value::isTrue).isPresent();
        if (header && (kind != Kind.CSV || records(keys) != Records.SAMPLES)) {
            throw keys.placeOf("header").error("only format csv with records samples has fixed columns to name");
        }
        return header;
    }

    private Output read(Section keys, String type, Kind kind, boolean rejects) {
        TimeUnit unit = keys.optional("time-unit")
                .map(value -> value.parse(Times::unit))
                .orElse(source.format().timeUnit());
        MessageFormat format = MessageFormat.of(kind, unit);
        return switch (type) {
            case "kafka" -> kafka(keys, format);
            case "file" -> {
                Value path = keys.required("path", "the folder to write into");
                yield new FolderOutput(
                        path.parse(text -> Locations.resolve(path.folder(), text)), format, wantsHeader(keys, kind));
            }
            default -> new PrintOutput(format, rejects);
        };
    }

    private Output kafka(Section keys, MessageFormat format) {
        KafkaTopic topic = KafkaKeys.read(keys, ProducerConfig.configDef());
        boolean atLeastOnce = keys.optional("delivery")
                .filter(value ->
                        value.oneOf(List.of("exactly-once", "at-least-once")).equals("at-least-once"))
                .isPresent();
        // The same in every run, so that a new run aborts what a killed one left open.
        String prefix = keys.optional("transactional-id-prefix")
                .map(Value::text)
                .orElse(String.join("-", "tapline", jobName, source.name(), topic.name()));
        boolean goesOn = keys.optional("if-lost")
                .filter(value -> value.oneOf(List.of("stop", "continue")).equals("continue"))
                .isPresent();
        return new KafkaOutput(
                topic,
                format,
                atLeastOnce ? DeliveryGuarantee.AT_LEAST_ONCE : DeliveryGuarantee.EXACTLY_ONCE,
                prefix,
                goesOn);
    }
}
