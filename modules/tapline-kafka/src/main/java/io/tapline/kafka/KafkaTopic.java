package io.tapline.kafka;

import io.tapline.design.InvalidInputException;
import io.tapline.pipeline.RootCause;
import io.tapline.rules.yaml.SpellingHints;
import io.tapline.text.Text;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.regex.Pattern;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.config.SaslConfigs;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.errors.SaslAuthenticationException;
import org.apache.kafka.common.errors.SslAuthenticationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.security.JaasContext;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** A topic, and how to reach its brokers. */
public record KafkaTopic(String servers, String name, Map<String, String> properties) {
    static final Duration REQUEST_TIMEOUT = Duration.ofSeconds(15);
    private static final Duration CREATION_TIMEOUT = Duration.ofSeconds(5);
    private static final Pattern SERVER = Pattern.compile("(\\w+://)?[\\w.%:\\[\\]-]+:\\d{1,5}");
    private static final Pattern NAME = Pattern.compile("(?!\\.\\.?$)[A-Za-z0-9._-]{1,249}");

    /** The state in which {@link #lookUp} found the topic. */
    public enum Status {
        CREATED,
        EMPTY,
        WITH_RECORDS
    }

    /** Returns {@code servers} if it is a list of addresses, and throws otherwise. */
    public static String checkServers(String servers) {
        for (String server : servers.split(",", -1)) {
            if (!SERVER.matcher(server.strip()).matches()) {
                throw new InvalidInputException("a server is HOST:PORT, such as localhost:9092, but one is '"
                        + Text.printable(server.replaceFirst(".*@", "...@")) + "'");
            }
        }
        return servers;
    }

    /** Returns {@code name} if Kafka allows it for a topic, and throws otherwise. */
    public static String checkName(String name) {
        if (!NAME.matcher(name).matches()) {
            throw new InvalidInputException("a topic's name has up to 249 letters, digits, dots, hyphens and"
                    + " underscores, but this is '" + Text.printable(name) + "'");
        }
        return name;
    }

    /**
     * Returns {@code jaas} if it is a valid JAAS configuration. Kafka's own error message would quote parts of the
     * password.
     */
    public static String checkLogin(String jaas) {
        try {
            // Kafka's config providers fill in ${provider:...} later.
            if (!jaas.startsWith("${")) {
                JaasContext.loadClientContext(Map.of(SaslConfigs.SASL_JAAS_CONFIG, new Password(jaas)));
            }
            return jaas;
        } catch (RuntimeException e) {
            throw new InvalidInputException(SaslConfigs.SASL_JAAS_CONFIG + " should look like: org.apache.kafka.common"
                    + ".security.scram.ScramLoginModule required username=\"NAME\" password=\"...\";");
        }
    }

    /** Returns another topic on the same brokers. */
    public KafkaTopic named(String other) {
        return new KafkaTopic(servers, other, properties);
    }

    /** Returns the properties for a client. The user's override the given defaults. */
    public Properties settings(Map<String, String> defaults) {
        Properties settings = new Properties();
        settings.putAll(defaults);
        settings.putAll(properties);
        settings.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, servers);
        return settings;
    }

    /**
     * Connects with the job's properties and looks the topic up. A failure is explained in terms that the user can act
     * on.
     *
     * @param mayCreate lets the broker create a missing topic, if it is set to do so
     */
    public Status lookUp(boolean mayCreate) throws IOException {
        try (var consumer = consumer(mayCreate)) {
            Set<String> topics = consumer.listTopics(REQUEST_TIMEOUT).keySet();
            if (topics.contains(name)) {
                return hasRecords(consumer) ? Status.WITH_RECORDS : Status.EMPTY;
            }
            if (mayCreate && awaitCreation(consumer)) {
                return Status.CREATED;
            }
            throw new InvalidInputException("there is no topic " + name + " at " + servers
                    + SpellingHints.slipFor(name, topics)
                            .map(nearest -> "; did you mean '" + nearest + "'?")
                            .orElse(""));
        } catch (KafkaException e) {
            throw new IOException(explain(e), e);
        }
    }

    /** The names of all the brokers' topics. */
    Set<String> allNames() throws IOException {
        try (var consumer = consumer(false)) {
            return consumer.listTopics(REQUEST_TIMEOUT).keySet();
        } catch (KafkaException e) {
            throw new IOException(explain(e), e);
        }
    }

    /**
     * Returns the id that the broker gave the topic when it was created, or nothing if the broker does not report one.
     */
    Optional<String> id() throws InterruptedException {
        Admin admin = Admin.create(lookupSettings(false));
        try {
            Uuid id = admin.describeTopics(
                            List.of(name), new DescribeTopicsOptions().timeoutMs((int) REQUEST_TIMEOUT.toMillis()))
                    .allTopicNames()
                    .get()
                    .values()
                    .iterator()
                    .next()
                    .topicId();
            return id.equals(Uuid.ZERO_UUID) ? Optional.empty() : Optional.of(id.toString());
        } catch (ExecutionException e) {
            return Optional.empty();
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    KafkaConsumer<byte[], byte[]> consumer(boolean mayCreate) {
        return new KafkaConsumer<>(lookupSettings(mayCreate), new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    Map<String, Object> lookupSettings(boolean mayCreate) {
        Map<String, Object> settings = new HashMap<>(properties);
        // Only the connection's properties are kept, since the others may be meant for a producer.
        settings.keySet()
                .removeIf(key -> !AdminClientConfig.configNames().contains(key)
                        && (ProducerConfig.configNames().contains(key)
                                || ConsumerConfig.configNames().contains(key)));
        settings.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, servers);
        settings.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, mayCreate);
        return settings;
    }

    private boolean hasRecords(KafkaConsumer<?, ?> consumer) {
        List<TopicPartition> partitions = consumer.partitionsFor(name, REQUEST_TIMEOUT).stream()
                .map(partition -> new TopicPartition(name, partition.partition()))
                .toList();
        return !consumer.beginningOffsets(partitions, REQUEST_TIMEOUT)
                .equals(consumer.endOffsets(partitions, REQUEST_TIMEOUT));
    }

    private boolean awaitCreation(KafkaConsumer<?, ?> consumer) throws IOException {
        long deadline = System.nanoTime() + CREATION_TIMEOUT.toNanos();
        try {
            while (consumer.partitionsFor(name, REQUEST_TIMEOUT).isEmpty()) {
                if (System.nanoTime() - deadline > 0) {
                    return false;
                }
                Thread.sleep(50);
            }
            return true;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("interrupted while waiting for topic " + name, e);
        }
    }

    String explain(KafkaException failure) {
        String kafka = "Kafka at " + servers;
        if (failure instanceof SaslAuthenticationException) {
            return kafka + " refused the login: wrong user name or password, or wrong sasl.mechanism";
        }
        if (failure instanceof SslAuthenticationException) {
            return "no TLS connection to " + kafka + ": " + RootCause.message(failure);
        }
        if (failure instanceof TimeoutException) {
            return "cannot reach " + kafka + ": no answer in " + REQUEST_TIMEOUT.toSeconds()
                    + " s; check that the broker runs, and its address and security.protocol";
        }
        return "cannot connect to " + kafka + ": " + RootCause.message(failure);
    }

    /** Leaves out the properties, which may hold passwords. */
    @Override
    public String toString() {
        return "topic " + name + " at " + servers;
    }
}
