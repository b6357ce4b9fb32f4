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

/** The topic that a sink writes, and the properties of its producer. */
public record SinkTopic(String topic, Properties producer) implements Serializable {
    private static final Logger LOG = LoggerFactory.getLogger(SinkTopic.class);

    /** One or more blocking calls of the admin client. */
    interface AdminRequest<T> {
        T send(Admin admin) throws ExecutionException, InterruptedException;
    }

    /** Sends the request through an admin client that is opened for it and then closed. */
    <T> T withAdmin(AdminRequest<T> request) throws ExecutionException, InterruptedException {
        Admin admin = Admin.create(producer);
        try {
            return request.send(admin);
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    /**
     * Reads the topic's limits from the brokers. Each start of a task does so, and thereby picks up changed settings.
     */
    TopicLimits limits() throws ExecutionException, InterruptedException {
        long producerBytes =
                Math.min(setting(ProducerConfig.MAX_REQUEST_SIZE_CONFIG), setting(ProducerConfig.BUFFER_MEMORY_CONFIG));
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
        try {
            return TopicLimits.of(
                    withAdmin(admin -> admin.describeConfigs(List.of(resource))
                            .all()
                            .get()
                            .values()
                            .iterator()
                            .next()),
                    producerBytes);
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
                        RootCause.message(e),
                        producerBytes);
            }
            return TopicLimits.assumed(producerBytes);
        }
    }

    /** Returns the producer's properties, with {@code batch.size} lowered to {@code maxBytes} if it is larger. */
    Properties producerWithBatchLimit(int maxBytes) {
        Properties settings = new Properties();
        settings.putAll(producer);
        long batch = Math.min(maxBytes, setting(ProducerConfig.BATCH_SIZE_CONFIG));
        settings.put(ProducerConfig.BATCH_SIZE_CONFIG, String.valueOf(batch));
        return settings;
    }

    /** Returns Kafka's default if the property is not set, or if a config provider will fill it in later. */
    private long setting(String key) {
        String text = producer.getProperty(key, "").strip();
        return text.matches("\\d+")
                ? Long.parseLong(text)
                : Long.parseLong(String.valueOf(
                        ProducerConfig.configDef().defaultValues().get(key)));
    }

    /** Leaves out the producer's properties, which may hold passwords. */
    @Override
    public String toString() {
        return "topic " + topic;
    }
}
