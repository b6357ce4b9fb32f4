package io.tapline.job;

import io.tapline.pipeline.Destination;
import io.tapline.pipeline.EncodedOutput;
import io.tapline.pipeline.Input;
import io.tapline.pipeline.Output;
import io.tapline.pipeline.OutputRecords;
import io.tapline.pipeline.PrintOutput;
import io.tapline.rules.yaml.YamlSection;
import io.tapline.rules.yaml.YamlValue;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads the {@code sink} and {@code rejects} sections of a job file. */
record SinkSection(String jobName, Input source, Locations locations) {
    /** A type of sink: its own keys, those that only a sink of results has, and the reader of them. */
    private record Type(List<String> keys, List<String> resultKeys, Function<SinkEntry, Output> reader) {}

    private static final Map<String, Type> TYPES = Map.of(
            "kafka", new Type(KafkaSinkKeys.KEYS, SinkEntry.FORMAT_KEYS, KafkaSinkKeys::read),
            "file", new Type(FileSinkKeys.KEYS, FileSinkKeys.RESULT_KEYS, FileSinkKeys::read),
            "jdbc", new Type(JdbcSinkKeys.KEYS, List.of(), JdbcSinkKeys::read),
            "print",
                    new Type(
                            List.of("time-unit"),
                            SinkEntry.FORMAT_KEYS,
                            entry -> new PrintOutput(entry.textFormat(), entry.isRejects())));

    /** Reads one sink, or a list of them. */
    List<Destination> sinks(YamlValue place) {
        List<Destination> sinks = new ArrayList<>();
        for (YamlValue item : place.isList() ? place.items() : List.of(place)) {
            YamlSection keys = item.section();
            Destination sink = sink(keys, place.isList());
            if (sinks.stream().anyMatch(other -> other.name().equals(sink.name()))) {
                throw keys.placeOf("name").error("another sink has this name too");
            }
            if (!sinks.isEmpty()
                    && (sink.records() == OutputRecords.MESSAGES)
                            != (sinks.get(0).records() == OutputRecords.MESSAGES)) {
                throw keys.placeOf("records").error("either all sinks of a job have records: messages, or none");
            }
            sinks.add(sink);
        }
        return sinks;
    }

    EncodedOutput rejects(YamlSection keys) {
        if (keys.optional("type")
                .filter(type -> type.text().equalsIgnoreCase("jdbc"))
                .isPresent()) {
            throw keys.placeOf("type").error("rejects are JSON, so they go to kafka, file or print");
        }
        return (EncodedOutput)
                typeOf(keys, Type::keys, List.of()).reader().apply(new SinkEntry(keys, SinkEntry.REJECTS, this));
    }

    private Destination sink(YamlSection keys, boolean needsName) {
        Type type = typeOf(
                keys,
                each -> Stream.concat(each.keys().stream(), each.resultKeys().stream())
                        .toList(),
                List.of("name", "sensors"));
        Optional<YamlValue> name = needsName
                ? Optional.of(keys.required(
                        "name",
                        "the name under which this sink's state is saved; a sink that was alone has the name "
                                + Destination.DEFAULT_NAME))
                : keys.optional("name");
        SinkEntry entry = new SinkEntry(keys, name.map(SinkSection::name).orElse(Destination.DEFAULT_NAME), this);
        if (entry.records() == OutputRecords.MESSAGES) {
            keys.refuse(
                    List.of("format", "time-unit", "digits", "measurement", "sensors", "partition-by"),
                    "with records: messages, each message stays as the source has it");
            keys.placeOf("records").blame(() -> {
                source.checkWhole();
                return source;
            });
        }
        return new Destination(
                entry.name(),
                keys.optional("sensors").map(YamlValue::texts).orElse(List.of()),
                entry.records(),
                type.reader().apply(entry));
    }

    private static Type typeOf(YamlSection keys, Function<Type, List<String>> allowed, List<String> common) {
        Map<String, List<String>> keysByType = new TreeMap<>();
        TYPES.forEach((word, type) -> keysByType.put(word, allowed.apply(type)));
        return Objects.requireNonNull(TYPES.get(keys.type(keysByType, common)));
    }

    private static String name(YamlValue value) {
        if (!value.text().matches("[\\w-]{1,64}") || value.text().equals(SinkEntry.REJECTS)) {
            throw value.error("must be up to 64 letters, digits, - and _, and not '" + SinkEntry.REJECTS + "'");
        }
        return value.text();
    }
}
