package io.tapline.kafka;

import io.tapline.flink.internal.FirstRules;
import io.tapline.flink.internal.RuleFeed;
import io.tapline.flink.internal.ShuffleRecord;
import io.tapline.flink.internal.ShuffleRecord.RuleChange;
import io.tapline.kafka.source.ConsumerSettings;
import io.tapline.kafka.source.IfReplaced;
import io.tapline.kafka.source.Subscription;
import io.tapline.kafka.source.TopicSource;
import io.tapline.messages.DecodedMessage;
import io.tapline.pipeline.RootCause;
import io.tapline.rules.RuleMessages;
import io.tapline.rules.StageDesigns;
import io.tapline.signal.FilterRules;
import io.tapline.signal.Origin;
import io.tapline.signal.Reading;
import io.tapline.signal.Reject;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple3;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.streaming.api.datastream.AsyncDataStream;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.async.ResultFuture;
import org.apache.flink.streaming.api.functions.async.RichAsyncFunction;
import org.apache.flink.types.Either;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * The operators that follow a control topic: a source, and a designer of each message's rules. A message travels as its
 * offset, its Kafka timestamp and its bytes. Checkpoints hold those that are being designed, so that is a plain tuple.
 */
final class ControlStream {
    /** With this many messages waiting for their design, the source pauses, and holds up checkpoints. */
    private static final int MOST_WAITING = 100;

    private static final long NO_TIMEOUT = 0;

    private ControlStream() {}

    static DataStream<Either<ShuffleRecord, Reject>> addTo(
            StreamExecutionEnvironment env, ControlTopic control, FirstRules first) {
        KafkaTopic topic = control.topic();
        OffsetsInitializer start = first.areFromTopic()
                ? OffsetsInitializer.offsets(Map.of(new TopicPartition(topic.name(), 0), first.offset() + 1))
                : OffsetsInitializer.earliest();
        var source = new TopicSource<>(
                ConsumerSettings.of(topic, false, true),
                Subscription.of(List.of(topic.name())),
                start,
                null,
                true,
                IfReplaced.EARLIEST,
                new Undecoded());
        TypeInformation<Tuple3<Long, Long, byte[]>> type =
                Types.TUPLE(Types.LONG, Types.LONG, Types.PRIMITIVE_ARRAY(Types.BYTE));
        DataStream<Tuple3<Long, Long, byte[]>> messages = env.fromSource(
                        source, WatermarkStrategy.noWatermarks(), topic.name(), type)
                .uid("tapline-control-" + topic.name())
                .forceNonParallel()
                // The source's reports that it has caught up would fill the designer's queue during a slow design.
                .filter(message -> message.f0 != RuleChange.NO_OFFSET)
                .name("messages")
                .uid("tapline-control-messages")
                .forceNonParallel();
        Designer designer = new Designer(control, first);
        return AsyncDataStream.orderedWait(messages, designer, NO_TIMEOUT, TimeUnit.MILLISECONDS, MOST_WAITING)
                .returns(RuleFeed.CHANGE)
                .name("design")
                .uid("tapline-control-design")
                .forceNonParallel();
    }

    /**
     * Designs on a thread of its own. On the task's thread, a slow design would hold up a checkpoint's barrier, and the
     * filter would stop to wait for that.
     */
    private static final class Designer
            extends RichAsyncFunction<Tuple3<Long, Long, byte[]>, Either<ShuffleRecord, Reject>> {
        private static final long serialVersionUID = 1L;

        private final String topic;
        private final RuleMessages messages;
        private final long firstOffset;
        private final long firstMillis;
        private final StageDesigns designs;
        private transient ExecutorService thread;

        Designer(ControlTopic control, FirstRules first) {
            topic = control.topic().name();
            messages = control.messages();
            firstOffset = first.offset();
            firstMillis = first.kafkaMillis();
            // The designs travel with the job, so that even the first change designs only what is new.
            designs = control.fileDesigns();
        }

        @Override
        public void open(OpenContext context) {
            thread = Executors.newSingleThreadExecutor();
        }

        @Override
        public void asyncInvoke(
                Tuple3<Long, Long, byte[]> message, ResultFuture<Either<ShuffleRecord, Reject>> result) {
            long offset = message.f0;
            long millis = message.f1;
            byte[] bytes = message.f2;

            thread.execute(() -> {
                try {
                    result.complete(design(offset, millis, bytes));
                } catch (RuntimeException | Error e) {
                    result.completeExceptionally(e);
                }
            });
        }

        private List<Either<ShuffleRecord, Reject>> design(long offset, long millis, byte[] bytes) {
            try {
                FilterRules rules = messages.read(ControlTopic.nameOf(offset), bytes, designs);
                // A resumed source reads the sets that came while the job was down, and the job started with the
                // newest. A later timestamp may mean a replaced topic, so such a set applies. The newest is never
                // dropped, so it comes into force again if the timestamp was only from a fast clock.
                boolean isOutdated = offset < firstOffset && millis <= firstMillis;
                return isOutdated ? List.of() : List.of(Either.Left(RuleChange.of(offset, rules)));
            } catch (RuntimeException e) {
                return List.of(Either.Right(Reject.malformed(
                        RuleFeed.REFUSAL + RootCause.message(e),
                        Origin.offset(topic, 0, offset),
                        DecodedMessage.rawText(bytes))));
            }
        }

        @Override
        public void close() {
            if (thread != null) {
                thread.shutdownNow();
            }
        }
    }

    private static final class Undecoded implements TopicSource.Decoding<Tuple3<Long, Long, byte[]>> {
        private static final long serialVersionUID = 1L;

        @Override
        public void decode(ConsumerRecord<byte[], byte[]> message, Consumer<Tuple3<Long, Long, byte[]>> out) {
            out.accept(Tuple3.of(
                    message.offset(), message.timestamp(), Objects.requireNonNullElse(message.value(), new byte[0])));
        }

        @Override
        public @Nullable String sensor(Tuple3<Long, Long, byte[]> decoded) {
            return null;
        }

        @Override
        public Tuple3<Long, Long, byte[]> caughtUp() {
            return Tuple3.of(RuleChange.NO_OFFSET, 0L, new byte[0]);
        }

        @Override
        public void finish() {}

        @Override
        public Function<ConsumerRecord<byte[], byte[]>, Optional<Reading>> newFirstReadingFinder() {
            return message -> Optional.empty();
        }
    }
}
