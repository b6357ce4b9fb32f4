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
    private static final Duration PATIENCE = Duration.ofSeconds(15);
    private static final Duration CREATION = Duration.ofSeconds(5);
    private static final Pattern SERVER = Pattern.compile("(\\w+://)?[\\w.%:\\[\\]-]+:\\d{1,5}");
    private static final Pattern NAME = Pattern.compile("(?!\\.\\.?$)[A-Za-z0-9._-]{1,249}");

    /** What {@link #visit} found. */
    public enum Found {
        CREATED,
        EMPTY,
        WITH_RECORDS
    }

    /** Returns {@code servers}, if it is a list of addresses. */
    public static String checkServers(String servers) {
        for (String server : servers.split(",", -1)) {
            if (!SERVER.matcher(server.strip()).matches()) {
                throw new InvalidInputException("a server is HOST:PORT, such as localhost:9092, but one is '"
                        + Text.printable(server.replaceFirst(".*@", "...@")) + "'");
            }
        }
        return servers;
    }

    /** Returns {@code name}, if Kafka allows it. */
    public static String checkName(String name) {
        if (!NAME.matcher(name).matches()) {
            throw new InvalidInputException("a topic's name has up to 249 letters, digits, dots, hyphens and"
                    + " underscores, but this is '" + Text.printable(name) + "'");
        }
        return name;
    }

    /** Returns {@code jaas}, if it is a login. Kafka's own complaint would quote pieces of the password. */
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

    /** Another topic of the same brokers. */
    public KafkaTopic named(String other) {
        return new KafkaTopic(servers, other, properties);
    }

    /** The settings for a client: the user's properties over these defaults. */
    public Properties settings(Map<String, String> defaults) {
        Properties settings = new Properties();
        settings.putAll(defaults);
        settings.putAll(properties);
        settings.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, servers);
        return settings;
    }

    /**
     * Looks the topic up, as the job will, and says in plain words why that fails.
     *
     * @param mayCreate lets the broker create a missing topic, if it is set to
     */
    public Found visit(boolean mayCreate) throws IOException {
        try (var consumer = consumer(mayCreate)) {
            Set<String> topics = consumer.listTopics(PATIENCE).keySet();
            if (topics.contains(name)) {
                return hasRecords(consumer) ? Found.WITH_RECORDS : Found.EMPTY;
            }
            if (mayCreate && appears(consumer)) {
                return Found.CREATED;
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
            return consumer.listTopics(PATIENCE).keySet();
        } catch (KafkaException e) {
            throw new IOException(explain(e), e);
        }
    }

    /** The id that the broker gave the topic when it was created; empty if the broker does not tell. */
    Optional<String> id() throws InterruptedException {
        Admin admin = Admin.create(visitor(false));
        try {
            Uuid id = admin.describeTopics(
                            List.of(name), new DescribeTopicsOptions().timeoutMs((int) PATIENCE.toMillis()))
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

    private KafkaConsumer<byte[], byte[]> consumer(boolean mayCreate) {
        return new KafkaConsumer<>(visitor(mayCreate), new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    private Map<String, Object> visitor(boolean mayCreate) {
        Map<String, Object> settings = new HashMap<>(properties);
        // Only what concerns the connection: the rest may be meant for a producer.
        settings.keySet()
                .removeIf(key -> !AdminClientConfig.configNames().contains(key)
                        && (ProducerConfig.configNames().contains(key)
                                || ConsumerConfig.configNames().contains(key)));
        settings.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, servers);
        settings.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, mayCreate);
        return settings;
    }

    private boolean hasRecords(KafkaConsumer<?, ?> consumer) {
        List<TopicPartition> partitions = consumer.partitionsFor(name, PATIENCE).stream()
                .map(partition -> new TopicPartition(name, partition.partition()))
                .toList();
        return !consumer.beginningOffsets(partitions, PATIENCE).equals(consumer.endOffsets(partitions, PATIENCE));
    }

    private boolean appears(KafkaConsumer<?, ?> consumer) throws IOException {
        long deadline = System.nanoTime() + CREATION.toNanos();
        try {
            while (consumer.partitionsFor(name, PATIENCE).isEmpty()) {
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

    private String explain(KafkaException failure) {
        String kafka = "Kafka at " + servers;
        if (failure instanceof SaslAuthenticationException) {
            return kafka + " refused the login: wrong user name or password, or wrong sasl.mechanism";
        }
        if (failure instanceof SslAuthenticationException) {
            return "no TLS connection to " + kafka + ": " + RootCause.root(failure);
        }
        if (failure instanceof TimeoutException) {
            return "cannot reach " + kafka + ": no answer in " + PATIENCE.toSeconds()
                    + " s; check that the broker runs, and its address and security.protocol";
        }
        return "cannot connect to " + kafka + ": " + RootCause.root(failure);
    }

    /** Leaves the properties out, for their secrets. */
    @Override
    public String toString() {
        return "topic " + name + " at " + servers;
    }
}
