package io.tapline.cli;

import io.tapline.inspect.proposal.ClientPropertiesFile;
import io.tapline.inspect.proposal.JobFileWriter;
import io.tapline.inspect.proposal.SecretExtractor;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how to reach a topic and its schemas. Each is a key of a job's source. */
final class TopicFlags {
    private static final String LOCAL = "localhost:9092";

    @Option(
            names = "--servers",
            paramLabel = "HOST:PORT",
            description = "The brokers (default: those in --properties, or " + LOCAL + ").")
    private @Nullable String servers;

    @Option(names = "--topic", paramLabel = "NAME", split = ",", description = "The topic, or several of one format.")
    private List<String> topics = new ArrayList<>();

    @Option(
            names = "--properties",
            paramLabel = "FILE",
            description = "A Kafka client's file, for TLS and logins. The job refers to its secrets.")
    private @Nullable Path propertiesFile;

    @Option(
            names = "--property",
            paramLabel = "KEY=VALUE",
            description = "One of the source's properties. The job takes a secret one from the environment.")
    private Map<String, String> properties = new LinkedHashMap<>();

    @Option(names = "--input-format", paramLabel = "FORMAT", description = "json, csv, influx, avro or protobuf.")
    private @Nullable String format;

    @Option(names = "--registry", paramLabel = "URL", description = "The schema registry, for Avro.")
    private @Nullable String registry;

    @Option(
            names = "--registry-property",
            paramLabel = "KEY=VALUE",
            description = "Another key of the registry: username, password, token, certificate, ...")
    private Map<String, String> registryKeys = new LinkedHashMap<>();

    @Option(names = "--schema", paramLabel = "FILE", description = "The schema of Avro messages with no header.")
    private @Nullable Path schema;

    @Option(names = "--descriptor", paramLabel = "FILE", description = "The descriptor set, for Protobuf.")
    private @Nullable Path descriptor;

    @Option(names = "--message", paramLabel = "NAME", description = "The Protobuf message's type.")
    private @Nullable String message;

    boolean namesTopic() {
        return !topics.isEmpty();
    }

    /** The source's keys, for the job file at {@code job}. */
    Map<String, Object> source(SecretExtractor secrets, Path job) {
        Map<String, Object> source = new LinkedHashMap<>();
        source.put("type", "kafka");
        Optional<ClientPropertiesFile> client =
                Optional.ofNullable(propertiesFile).map(ClientPropertiesFile::new);
        source.put(
                "servers",
                servers != null
                        ? servers
                        : client.flatMap(ClientPropertiesFile::servers).orElse(LOCAL));
        source.put("topic", topics.size() == 1 ? topics.get(0) : topics);
        Map<String, Object> all =
                new LinkedHashMap<>(client.map(ClientPropertiesFile::properties).orElse(Map.of()));
        all.putAll(secrets.of("kafka", properties));
        if (!all.isEmpty()) {
            source.put("properties", all);
        }
        if (format != null) {
            source.put("format", format.toLowerCase(Locale.ROOT));
        }
        addSchema(source, secrets, job);
        return source;
    }

    private void addSchema(Map<String, Object> source, SecretExtractor secrets, Path job) {
        if (descriptor != null || message != null) {
            source.putIfAbsent("format", "protobuf");
        }
        if (descriptor != null) {
            source.put("descriptor", JobFileWriter.pathOf(descriptor, job));
        }
        if (message != null) {
            source.put("message", message);
        }
        if (schema != null) {
            source.putIfAbsent("format", "avro");
            source.put("schema", JobFileWriter.pathOf(schema, job));
        }
        if (registry != null) {
            Map<String, Object> keys = new LinkedHashMap<>(Map.of("url", registry));
            keys.putAll(secrets.of("registry", registryKeys));
            source.putIfAbsent("format", "avro");
            source.put("registry", keys);
        }
    }
}
