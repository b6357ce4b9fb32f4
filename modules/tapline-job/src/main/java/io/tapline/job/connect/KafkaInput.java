package io.tapline.job.connect;

import io.tapline.design.InvalidInputException;
import io.tapline.flink.internal.ReadingOrReject;
import io.tapline.flink.internal.Types;
import io.tapline.job.connect.source.IfReplaced;
import io.tapline.job.connect.source.Subscription;
import io.tapline.job.connect.source.TopicSource;
import io.tapline.messages.MessageFormat;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.kafka.clients.consumer.ConsumerConfig;

/**
 * Reads topics. It makes no watermarks, so a partition without traffic holds nobody back.
 *
 * @param topic the brokers, and the name under which the source's state is kept: that of its first topic
 */
public record KafkaInput(
        KafkaTopic topic,
        Subscription subscription,
        MessageFormat format,
        Start start,
        boolean isBounded,
        boolean isKeyed,
        IfReplaced ifReplaced)
        implements Input {
    private static final Map<String, String> DEFAULTS = Map.of(
            ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed",
            ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, "false",
            // A topic that is deleted under the job must not come back with the broker's defaults.
            ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, "false",
            ConsumerConfig.MAX_POLL_RECORDS_CONFIG, "5000",
            // A few fetches are in memory at once, and Kafka's 50 MB each would fill a small heap.
            ConsumerConfig.FETCH_MAX_BYTES_CONFIG, String.valueOf(8 << 20));

    private static final Map<String, String> MERGING = Map.of(
            // Every partition has a fetch and a poll waiting in memory.
            ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG, String.valueOf(256 << 10),
            ConsumerConfig.MAX_POLL_RECORDS_CONFIG, "1000",
            // The partition that all wait for may be behind a fetch from idle ones.
            ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, "20");

    /** Where a job with no checkpoint starts, in words and as offsets. */
    public record Start(String words, OffsetsInitializer offsets) {}

    @Override
    public String name() {
        // It is part of the sink's transactional ids, which two jobs must not share.
        return subscription.pattern() == null
                ? topic.name()
                : topic.name() + "-"
                        + Integer.toHexString(subscription.pattern().pattern().hashCode());
    }

    @Override
    public String describe() {
        return subscription + " at " + topic.servers() + (isKeyed ? "" : ", merged by Kafka stamp") + ", from "
                + start.words() + (isBounded ? " to its present end" : " on");
    }

    @Override
    public void check(Consumer<String> warn) throws IOException {
        for (String name : subscription.names()) {
            KafkaTopic each = topic.named(name);
            if (each.visit(!isBounded) == KafkaTopic.Found.CREATED) {
                warn.accept("there was no " + each + "; the broker has created it, and the job waits for input");
            }
        }
        if (subscription.pattern() != null && topic.allNames().stream().noneMatch(subscription::includes)) {
            String none = "there are no " + subscription + " at " + topic.servers() + " (it must match a whole name)";
            if (isBounded) {
                throw new InvalidInputException(none);
            }
            warn.accept(none + "; the job waits for one");
        }
    }

    /** Whether the source would read what is written there. */
    public boolean reads(KafkaTopic other) {
        return other.servers().equals(topic.servers()) && subscription.includes(other.name());
    }

    @Override
    public Optional<String> identity() throws InterruptedException {
        return topic.id();
    }

    @Override
    public DataStream<ReadingOrReject> read(StreamExecutionEnvironment env) {
        return read(env, new AsReadings(format), Types.READING_OR_REJECT);
    }

    @Override
    public DataStream<MessageOrReject> readMessages(StreamExecutionEnvironment env) {
        return read(env, new AsMessages(format), TypeInformation.of(MessageOrReject.class));
    }

    private <T> DataStream<T> read(
            StreamExecutionEnvironment env, TopicSource.Decoding<T> decoding, TypeInformation<T> type) {
        Map<String, String> defaults = new HashMap<>(DEFAULTS);
        defaults.putAll(isKeyed ? Map.of() : MERGING);
        TopicSource<T> source = new TopicSource<>(
                topic.settings(defaults), subscription, start.offsets(), isBounded, isKeyed, ifReplaced, decoding);
        // With the topic in the uid, one topic's offsets are never restored for another.
        SingleOutputStreamOperator<T> read = env.fromSource(
                        source, WatermarkStrategy.noWatermarks(), topic.name(), type)
                .uid("tapline-source-kafka-" + topic.name());
        return isKeyed ? read : read.setParallelism(1);
    }
}
