package io.tapline.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.tapline.design.InvalidInputException;
import io.tapline.kafka.KafkaInput;
import io.tapline.kafka.KafkaOutput;
import io.tapline.kafka.KafkaTopic;
import io.tapline.kafka.source.IfReplaced;
import io.tapline.messages.OutputFormat;
import io.tapline.pipeline.Job;
import io.tapline.pipeline.OutputRecords;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.graph.StreamNode;
import org.apache.flink.util.ExceptionUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class JobFileTest {
    private static final String SECRET = "hunter2";
    private static final String LOGIN = "org.apache.kafka.common.security.scram.ScramLoginModule required ";
    private static final String JOB = """
            source:
              type: kafka
              servers: localhost:9092
              topic: readings
            filters:
              - sensors: "ecg-*"
                type: lowpass
                rate: 1000
                pass: 100
                stop: 200
            sink:
              type: kafka
              servers: localhost:9092
              topic: filtered
            """;

    @TempDir
    Path folder;

    static Stream<Arguments> mistakes() {
        return Stream.of(
                mistake("topic: readings", "topci: readings", "line 4, source.topci", "did you mean 'topic'?"),
                mistake("type: kafka", "tpye: kafka", "line 2, source.tpye", "did you mean 'type'?"),
                mistake("type: kafka", "type: kafak", "line 2, source.type", "did you mean 'kafka'?"),
                mistake("filters:", "filter:", "line 5, filter", "did you mean 'filters'?"),
                mistake("topic: readings", "zzz: 1", "line 4, source.zzz", "the keys here are type, servers"),
                mistake("topic: readings", "path: in", "line 4, source.path", "for type file, not kafka"),
                mistake("  topic: readings\n", "", "line 1, source", "'topic' is missing"),
                mistake("topic: readings", "topic: a b", "line 4, source.topic", "letters, digits"),
                mistake("readings", "a\n  bounded: maybe", "line 5, source.bounded", "true, false"),
                mistake("readings", "a\n  start: soon", "line 5, source.start", "earliest, latest, or a time"),
                mistake("readings", "a\n  time-unit: weeks", "line 5, source.time-unit", "ms"),
                mistake("readings", "a\n  format: avro\n  fields: {time: t}", "line 6, source.fields", "avro"),
                mistake("localhost:9092", "localhost", "line 3, source.servers", "HOST:PORT"),
                mistake("stop: 200", "stop: 600", "line 10, filters[1].stop", "Nyquist"),
                mistake("filtered", "readings", "line 14, sink.topic", "a topic of their own"),
                mistake("filtered", "a\n  properties: {acks: some}", "line 15, sink.properties.acks", "all"),
                mistake("filtered", "a\ncheckpoints: {interval: 20min}", "line 15", "transaction.timeout.ms"),
                mistake("filtered", "a\ncheckpoints: {interval: 10}", "line 15, checkpoints.interval", "10"),
                mistake("filtered", "a\nflink: {parallelism.default: two}", "flink.parallelism.default", "two"),
                mistake("filtered", "a\nflink: {state.backend.type: rocks}", "line 15", "hashmap or rocksdb"),
                mistake(
                        "filtered",
                        "a\nrejects: {type: file, path: out}\ncheckpoints: {dir: out/state}",
                        "line 16, checkpoints.dir",
                        "a path of their own"));
    }

    @ParameterizedTest(name = "{2}: {3}")
    @MethodSource("mistakes")
    void namesThePlaceAndTheRule(String right, String wrong, String place, String rule) {
        int at = JOB.indexOf(right);
        String text = JOB.substring(0, at) + wrong + JOB.substring(at + right.length());

        assertThatThrownBy(() -> read(text))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageStartingWith(folder.resolve("job.yaml") + ", line ")
                .hasMessageContainingAll(place, rule)
                .hasMessageNotContaining("\n");
    }

    @Test
    void refusesWhatIsNoJobFile() {
        assertThatThrownBy(() -> read("time,v\n0,1\n")).hasMessageContaining("use 'tapline filter'");
    }

    @Test
    void runsAMinimumPhaseFilterCausally() throws IOException {
        Job job = read(JOB.replace("stop: 200", "stop: 200\n    phase: minimum"));

        assertThat(String.join("\n", DryRunReport.of(job))).contains("minimum phase", "causal", "bytes per sensor");
    }

    @Test
    void warnsOfWhatIsProbablyNotMeant() throws IOException {
        Job job = read(JOB.replace("sink:", "  - {sensors: 'ecg-*', type: taps, rate: 1, taps: [1]}\nsink:")
                + "  properties: {linger.sm: 5, some.plugin.key: x}\nflink: {paralelism.default: 2}\n");

        assertThat(job.warnings()).hasSize(3);
        assertThat(String.join("\n", job.warnings())).contains("never applies", "'linger.ms'", "'parallelism.default'");
    }

    @Test
    void givesTheKafkaKeysToTheSourceAndTheSink() throws IOException {
        Job job = read("""
                source: {type: kafka, servers: 'localhost:1', topic: in, start: latest, bounded: true,
                  if-replaced: earliest, properties: {group.id: "${SECRET}", a: "${file:/p:k}"}}
                filters: [{type: taps, rate: 1, taps: [1]}]
                sink: {type: kafka, servers: 'localhost:2', topic: out, records: blocks, delivery: at-least-once,
                  transactional-id-prefix: mine, if-lost: continue, properties: {max.request.size: 1000}}
                """);

        var source = (KafkaInput) job.source();
        assertThat(source.start().offsets()).hasSameClassAs(OffsetsInitializer.latest());
        assertThat(source.isBounded()).isTrue();
        assertThat(source.ifReplaced()).isEqualTo(IfReplaced.EARLIEST);
        assertThat(source.topic().properties()).isEqualTo(Map.of("group.id", SECRET, "a", "${file:/p:k}"));
        assertThat(job.sinks().get(0).records()).isEqualTo(OutputRecords.BLOCKS);
        assertThat(job.sinks().get(0).output())
                .isEqualTo(new KafkaOutput(
                        new KafkaTopic("localhost:2", "out", Map.of("max.request.size", "1000")),
                        OutputFormat.of(OutputFormat.Syntax.JSON, TimeUnit.MILLISECONDS),
                        DeliveryGuarantee.AT_LEAST_ONCE,
                        "mine",
                        true));
        assertThat(job.rules().entries().get(0).options().timeUnit()).isEqualTo(TimeUnit.MILLISECONDS);
    }

    @Test
    void byDefaultStopsForAReplacedTopicAndForLostOutput() throws IOException {
        Job job = read(JOB);

        assertThat(((KafkaInput) job.source()).ifReplaced()).isEqualTo(IfReplaced.STOP);
        assertThat(((KafkaOutput) job.sinks().get(0).output()).continuesAfterLoss())
                .isFalse();
        assertThat(((KafkaOutput) job.sinks().get(0).output()).delivery()).isEqualTo(DeliveryGuarantee.EXACTLY_ONCE);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "sasl.jaas.config: " + LOGIN + "password=a " + SECRET + ";",
                "sasl.jaas.config: " + SECRET,
                "linger.ms: ${SECRET}"
            })
    void keepsSecretsOutOfErrors(String property) {
        Throwable error = catchThrowable(() -> read(JOB + "  properties:\n    " + property + "\n"));

        assertThat(error).isInstanceOf(InvalidInputException.class).hasMessageContaining("line ");
        assertThat(ExceptionUtils.stringifyException(error)).doesNotContain(SECRET);
    }

    @Test
    void knowsThePasswordInsideALogin() throws IOException {
        Job job =
                read(JOB + "  properties:\n    sasl.jaas.config: " + LOGIN + "username=\"u\" password=\"s3 cret\";\n");

        assertThat(job.secrets().hide("user u sent 's3 cret'")).isEqualTo("user u sent '******'");
        assertThat(job.sinks().get(0).output().toString() + DryRunReport.of(job))
                .doesNotContain("s3 cret");
    }

    /** Savepoints find their state by these. */
    @Test
    void keepsItsUids() throws IOException {
        Job job = read(JOB + "rejects: {type: file, path: rejects}\n");
        StreamExecutionEnvironment env = new StreamExecutionEnvironment(job.flink());
        job.addTo(env);

        assertThat(env.getStreamGraph().getStreamNodes())
                .extracting(StreamNode::getTransformationUID)
                .containsExactlyInAnyOrder(
                        "tapline-source-kafka-readings",
                        "tapline-pack",
                        "tapline",
                        "tapline-samples",
                        "tapline-cut",
                        "tapline-sink-kafka",
                        "Sink Committer: tapline-sink-kafka",
                        "tapline-rejects-file",
                        "Sink Committer: tapline-rejects-file");
    }

    private static Arguments mistake(String right, String wrong, String place, String rule) {
        return Arguments.of(right, wrong, place, rule);
    }

    private Job read(String text) throws IOException {
        return JobFile.read(Files.writeString(folder.resolve("job.yaml"), text), Map.of("SECRET", SECRET));
    }
}
