package io.tapline.pipeline;

import io.tapline.flink.FilteredRecords;
import io.tapline.flink.FilteredStream;
import io.tapline.flink.internal.RuleFeed;
import io.tapline.flink.internal.SamplePipeline;
import io.tapline.flink.internal.records.RecordPipeline;
import io.tapline.flink.internal.runtime.StreamGraphs;
import io.tapline.messages.rewrite.WaitingMessageCodec;
import io.tapline.messages.rewrite.WholeMessage;
import io.tapline.rules.yaml.Secrets;
import io.tapline.signal.FilterRules;
import io.tapline.signal.Reject;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.configuration.ExternalizedCheckpointRetention;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.core.fs.Path;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;

/**
 * Everything that a job needs to run: its source, its designed filters and its sinks. It is usually read from a job
 * file, and {@link #addTo} turns it into Flink operators.
 *
 * @param control null if the rules are fixed
 * @param kept the period whose results are written
 * @param rejects null to log rejects instead of writing them
 * @param flink the Flink options that the job sets, including those for checkpoints
 * @param secrets the passwords to hide in every message to the user
 * @param warnings settings that are allowed, but probably not meant
 */
public record Job(
        Input source,
        FilterRules rules,
        @Nullable RuleSource control,
        List<Destination> sinks,
        TimeSpan kept,
        @Nullable EncodedOutput rejects,
        Configuration flink,
        Secrets secrets,
        List<String> warnings) {
    public static final Duration DEFAULT_INTERVAL = Duration.ofSeconds(10);

    public Job {
        boolean prompt = asksForNoBatching(rules);
        sinks = sinks.stream()
                .map(sink -> prompt && sink.output().linger().isPresent() ? sink.withoutLinger() : sink)
                .toList();
    }

    /** Whether the job asks for no batching on the whole way: {@code max-latency: 0s}, and a sink that waits for no commit. */
    public boolean isLowLatency() {
        return asksForNoBatching(rules)
                && sinks.stream().anyMatch(sink -> sink.output().linger().isPresent());
    }

    private static boolean asksForNoBatching(FilterRules rules) {
        return rules.stagedEntries().stream()
                .anyMatch(rule -> rule.options().maxLatency().isZero());
    }

    /** Whether the sinks write the source's own messages. Either all do or none. */
    public boolean writesMessages() {
        return sinks.get(0).records() == OutputRecords.MESSAGES;
    }

    /** Describes where the results go, in one line. */
    public String describeSinks() {
        return sinks.stream().map(sink -> sink.output().describe()).collect(Collectors.joining("; "));
    }

    public List<Output> outputs() {
        return Stream.concat(sinks.stream().map(Destination::output), Stream.ofNullable(rejects))
                .toList();
    }

    public @Nullable Path checkpointFolder() {
        return flink.getOptional(CheckpointingOptions.CHECKPOINTS_DIRECTORY)
                .map(Path::new)
                .orElse(null);
    }

    /** Adds the pipeline to an environment that was made with {@link #flink}. With a {@link #control}, this reads it first. */
    public void addTo(StreamExecutionEnvironment env) throws IOException {
        Configuration unset = defaults();
        env.getConfiguration().toMap().keySet().forEach(unset::removeKey);
        // Asked as an option, so that Flink's older key for it counts too.
        if (isLowLatency()
                && env.getConfiguration()
                        .getOptional(ExecutionOptions.BUFFER_TIMEOUT)
                        .isEmpty()) {
            unset.set(ExecutionOptions.BUFFER_TIMEOUT, Duration.ZERO);
        }
        env.configure(unset);
        outputs().forEach(output -> output.checkCheckpoints(betweenCheckpoints(env.getConfiguration())));

        RuleFeed feed = control == null ? RuleFeed.fixed(rules) : control.addTo(env, rules, !source.isBounded());
        DataStream<Reject> rejected = writesMessages() ? filterMessages(env, feed) : filterReadings(env, feed);
        if (rejects == null) {
            rejected.sinkTo(new RejectLogSink()).name("log").uid("tapline-rejects-log");
        } else {
            rejects.write(rejected, new OutputContent.Rejects());
        }
    }

    /** The checkpoint interval, or the minimum pause between checkpoints if that is longer. */
    public static Duration betweenCheckpoints(ReadableConfig flink) {
        Duration interval =
                flink.getOptional(CheckpointingOptions.CHECKPOINTING_INTERVAL).orElse(DEFAULT_INTERVAL);
        Duration pause = flink.get(CheckpointingOptions.MIN_PAUSE_BETWEEN_CHECKPOINTS);
        return pause.compareTo(interval) > 0 ? pause : interval;
    }

    /** Adds the source, the filter and the sinks for samples or blocks, and returns the stream of rejects. */
    private DataStream<Reject> filterReadings(StreamExecutionEnvironment env, RuleFeed feed) {
        FilteredStream filtered = SamplePipeline.ofSource(source.read(env), feed);
        return sinks.stream()
                .flatMap(sink -> sink.write(filtered, kept).stream())
                .reduce(filtered.rejects(), StreamGraphs::union);
    }

    /** The same as {@link #filterReadings}, for {@code records: messages}. */
    private DataStream<Reject> filterMessages(StreamExecutionEnvironment env, RuleFeed feed) {
        FilteredRecords<WholeMessage> filtered = RecordPipeline.of(
                source.readMessages(env),
                MessageOrReject::handTo,
                PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO,
                WaitingMessageCodec::fill,
                TypeInformation.of(WholeMessage.class),
                feed,
                null);
        return sinks.stream()
                .map(sink -> ((EncodedOutput) sink.output()).writeMessages(filtered, sink.name()))
                .reduce(filtered.rejects(), StreamGraphs::union);
    }

    /** The Flink options that apply unless the job or the cluster sets them. */
    private Configuration defaults() {
        Configuration defaults = new Configuration()
                .set(PipelineOptions.OBJECT_REUSE, true)
                .set(PipelineOptions.AUTO_GENERATE_UIDS, false)
                .set(CheckpointingOptions.CHECKPOINTING_INTERVAL, DEFAULT_INTERVAL)
                .set(
                        CheckpointingOptions.EXTERNALIZED_CHECKPOINT_RETENTION,
                        ExternalizedCheckpointRetention.RETAIN_ON_CANCELLATION);
        Path folder = checkpointFolder();
        if (folder != null) {
            defaults.set(CheckpointingOptions.SAVEPOINT_DIRECTORY, new Path(folder, "savepoints").toString());
        }
        return defaults;
    }
}
