package io.tapline.kafka;

import io.tapline.design.FirFilter;
import io.tapline.kafka.source.IfReplaced;
import io.tapline.kafka.source.Subscription;
import io.tapline.messages.MessageFormat;
import io.tapline.messages.MessageFormat.Kind;
import io.tapline.pipeline.Destination;
import io.tapline.pipeline.Job;
import io.tapline.pipeline.OutputRecords;
import io.tapline.pipeline.TimeSpan;
import io.tapline.rules.yaml.Secrets;
import io.tapline.signal.FilterRules;
import io.tapline.signal.Stages;
import io.tapline.signal.StreamOptions;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.jspecify.annotations.Nullable;

/** A job that filters a {@link Feed} from one topic to another. A test changes the fields that matter to it. */
public final class TestJob {
    public Subscription subscription;
    public Kind inputFormat = Kind.JSON;
    public OffsetsInitializer start = OffsetsInitializer.earliest();
    public boolean isBounded;
    public ControlTopic control;

    public boolean isKeyed = true;
    public IfReplaced ifReplaced = IfReplaced.STOP;
    public final Map<String, String> consumerProperties = new HashMap<>();

    public Stages stages = Stages.of(FirFilter.of(1000, Feed.TAPS));
    public final StreamOptions.Builder options =
            StreamOptions.builder().timeUnit(TimeUnit.MILLISECONDS).maxDisorder(Duration.ofMillis(5));

    public String outputServers;
    public String outputTopic;
    public OutputRecords records = OutputRecords.SAMPLES;
    public DeliveryGuarantee delivery = DeliveryGuarantee.EXACTLY_ONCE;
    public String transactionPrefix;
    public boolean continuesAfterLoss;
    public final Map<String, String> producerProperties = new HashMap<>();
    public @Nullable String rejectsTopic;

    public final Configuration flink = new Configuration();

    private final String servers;

    TestJob(String servers, String input, String output) {
        this.servers = servers;
        subscription = Subscription.of(List.of(input));
        outputServers = servers;
        outputTopic = output;
        transactionPrefix = "tapline-" + output;
    }

    public TestJob checkpointEvery(Duration interval) {
        flink.set(CheckpointingOptions.CHECKPOINTING_INTERVAL, interval);
        return this;
    }

    /** A later run with the same folder resumes from this one. */
    public TestJob checkpointIn(Path folder) {
        flink.set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, folder.toUri().toString());
        return this;
    }

    Job build() {
        String name = subscription.names().stream().findFirst().orElse("topic-pattern");
        KafkaInput source = new KafkaInput(
                new KafkaTopic(servers, name, Map.copyOf(consumerProperties)),
                subscription,
                MessageFormat.of(inputFormat, TimeUnit.MILLISECONDS),
                new KafkaInput.Position("the test's offsets", start),
                isBounded ? KafkaInput.Position.PRESENT_END : null,
                isKeyed,
                ifReplaced);
        FilterRules rules =
                FilterRules.builder().add("s*", stages, options.build()).build();
        KafkaOutput sink =
                output(new KafkaTopic(outputServers, outputTopic, Map.copyOf(producerProperties)), transactionPrefix);
        KafkaOutput rejects = rejectsTopic == null
                ? null
                : output(new KafkaTopic(servers, rejectsTopic, Map.of()), "tapline-" + rejectsTopic);
        return new Job(
                source,
                rules,
                control,
                List.of(Destination.of(sink, records)),
                TimeSpan.ALL,
                rejects,
                new Configuration(flink),
                new Secrets(),
                List.of());
    }

    private KafkaOutput output(KafkaTopic topic, String prefix) {
        return new KafkaOutput(
                topic,
                MessageFormat.of(Kind.JSON, TimeUnit.MILLISECONDS).output(),
                delivery,
                prefix,
                continuesAfterLoss);
    }
}
