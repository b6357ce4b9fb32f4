package io.tapline.kafka.sink;

import io.tapline.pipeline.RootCause;
import java.io.Serializable;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.errors.UnsupportedVersionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A topic to write, and the producer's settings. */
public record SinkTopic(String topic, Properties producer) implements Serializable {
    private static final Logger LOG = LoggerFactory.getLogger(SinkTopic.class);

    /** Some questions to the brokers. */
    interface Inquiry<T> {
        T ask(Admin admin) throws ExecutionException, InterruptedException;
    }

    <T> T ask(Inquiry<T> inquiry) throws ExecutionException, InterruptedException {
        Admin admin = Admin.create(producer);
        try {
            return inquiry.ask(admin);
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    /** What the topic and the producer refuse. It is asked for at each start of a task. */
    TopicLimits limits() throws ExecutionException, InterruptedException {
        long own =
                Math.min(setting(ProducerConfig.MAX_REQUEST_SIZE_CONFIG), setting(ProducerConfig.BUFFER_MEMORY_CONFIG));
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
        try {
            return TopicLimits.of(
                    ask(admin -> admin.describeConfigs(List.of(resource))
                            .all()
                            .get()
                            .values()
                            .iterator()
                            .next()),
                    own);
        } catch (ExecutionException e) {
            Throwable cause = e.getCause();
            if (!(cause instanceof AuthorizationException
                    || cause instanceof UnknownTopicOrPartitionException
                    || cause instanceof UnsupportedVersionException)) {
                throw e;
            }
            if (!producer.containsKey(ProducerConfig.MAX_REQUEST_SIZE_CONFIG)) {
                LOG.warn(
                        "cannot read the settings of topic {} ({}), so the job assumes Kafka's defaults. If the topic"
                                + " is stricter, allow DescribeConfigs on it; if its max.message.bytes is below {},"
                                + " you can also give that as the property max.request.size",
                        topic,
                        RootCause.root(e),
                        own);
            }
            return TopicLimits.assumed(own);
        }
    }

    /** The producer's settings, with batches of at most this size. */
    Properties within(int mostBytes) {
        Properties settings = new Properties();
        settings.putAll(producer);
        long batch = Math.min(mostBytes, setting(ProducerConfig.BATCH_SIZE_CONFIG));
        settings.put(ProducerConfig.BATCH_SIZE_CONFIG, String.valueOf(batch));
        return settings;
    }

    /** Kafka's default also stands in for a value that a config provider fills in later. */
    private long setting(String key) {
        String text = producer.getProperty(key, "").strip();
        return text.matches("\\d+")
                ? Long.parseLong(text)
                : Long.parseLong(String.valueOf(
                        ProducerConfig.configDef().defaultValues().get(key)));
    }

    /** Leaves the settings out, for their secrets. */
    @Override
    public String toString() {
        return "topic " + topic;
    }
}
