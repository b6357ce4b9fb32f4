package io.tapline.kafka;

import io.tapline.design.InvalidInputException;
import io.tapline.flink.internal.ReadingOrReject;
import io.tapline.flink.internal.TaplineTypes;
import io.tapline.kafka.source.ConsumerSettings;
import io.tapline.kafka.source.IfReplaced;
import io.tapline.kafka.source.Subscription;
import io.tapline.kafka.source.TopicSource;
import io.tapline.messages.MessageFormat;
import io.tapline.pipeline.Input;
import io.tapline.pipeline.MessageOrReject;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;

/**
 * A job's input from Kafka. It generates no watermarks, so a partition without traffic delays nothing.
 *
 * @param end null for a source that never ends
 * @param topic the brokers and the first topic, whose name is part of the source's uid
 */
public record KafkaInput(
        KafkaTopic topic,
        Subscription subscription,
        MessageFormat format,
        Position start,
        @Nullable Position end,
        boolean isKeyed,
        IfReplaced ifReplaced)
        implements Input {

    /** Where a job without a checkpoint starts reading, or where it stops. The description is shown to the user. */
    public record Position(String description, OffsetsInitializer offsets) {
        public static final Position PRESENT_END = new Position("its present end", OffsetsInitializer.latest());
    }

    @Override
    public boolean isBounded() {
        return end != null;
    }

    @Override
    public String name() {
        // The name is part of the sink's transactional ids, which two jobs with different patterns must not share.
        return subscription.pattern() == null
                ? topic.name()
                : topic.name() + "-"
                        + Integer.toHexString(subscription.pattern().pattern().hashCode());
    }

    @Override
    public String describe() {
        return subscription + " at " + topic.servers() + (isKeyed ? "" : ", merged by Kafka stamp") + ", from "
                + start.description() + (end == null ? " on" : " to " + end.description());
    }

    @Override
    public void check(Consumer<String> warn) throws IOException {
        for (String name : subscription.names()) {
            KafkaTopic each = topic.named(name);
            if (each.lookUp(!isBounded()) == KafkaTopic.Status.CREATED) {
                warn.accept("there was no " + each + "; the broker has created it, and the job waits for input");
            }
        }
        if (subscription.pattern() != null && topic.allNames().stream().noneMatch(subscription::includes)) {
            String none = "there are no " + subscription + " at " + topic.servers() + " (it must match a whole name)";
            if (isBounded()) {
                throw new InvalidInputException(none);
            }
            warn.accept(none + "; the job waits for one");
        }
    }

    /** Whether this source reads the given topic, so that writing to it would feed the job its own output. */
    public boolean reads(KafkaTopic other) {
        return other.servers().equals(topic.servers()) && subscription.includes(other.name());
    }

    @Override
    public Optional<String> identity() throws InterruptedException {
        return topic.id();
    }

    @Override
    public DataStream<ReadingOrReject> read(StreamExecutionEnvironment env) {
        return read(env, new ReadingDecoding(format), TaplineTypes.READING_OR_REJECT);
    }

    @Override
    public DataStream<MessageOrReject> readMessages(StreamExecutionEnvironment env) {
        return read(env, new WholeMessageDecoding(format), TypeInformation.of(MessageOrReject.class));
    }

    private <T> DataStream<T> read(
            StreamExecutionEnvironment env, TopicSource.Decoding<T> decoding, TypeInformation<T> type) {

        TopicSource<T> source = new TopicSource<>(
                ConsumerSettings.of(topic, isBounded(), isKeyed),
                subscription,
                start.offsets(),
                end == null ? null : end.offsets(),
                isKeyed,
                ifReplaced,
                decoding);
        // With the topic in the uid, one topic's offsets are never restored for another.
        SingleOutputStreamOperator<T> read = env.fromSource(
                        source, WatermarkStrategy.noWatermarks(), topic.name(), type)
                .uid("tapline-source-kafka-" + topic.name());
        return isKeyed ? read : read.setParallelism(1);
    }
}
