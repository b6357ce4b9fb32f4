package io.tapline.job;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.tapline.design.FirFilter;
import io.tapline.design.InvalidInputException;
import io.tapline.kafka.KafkaInput;
import io.tapline.pipeline.Job;
import io.tapline.signal.FilterRules;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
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
                mistake("topic: readings", "topic:", "line 4, source.topic", "the value is missing"),
                mistake("topic: readings", "topic: {a: b}", "line 4, source.topic", "but found a section"),
                mistake("topic: readings", "topic: a b", "line 4, source.topic", "letters, digits"),
                mistake("topic: readings", "topic: ${NOPE}", "line 4, source.topic", "NOPE is not set"),
                mistake("topic: readings", "topic: a\n  topic: b", "line 5, source.topic", "also on line 4"),
                mistake("readings", "a\n  bounded: maybe", "line 5, source.bounded", "true, false"),
                mistake("readings", "a\n  start: soon", "line 5, source.start", "earliest, latest, or a time"),
                mistake("readings", "a\n  time-unit: weeks", "line 5, source.time-unit", "ms"),
                mistake("readings", "a\n  format: avro\n  fields: {time: t}", "line 6, source.fields", "avro"),
                mistake("localhost:9092", "localhost", "line 3, source.servers", "HOST:PORT"),
                mistake("stop: 200", "stop: 600", "line 10, filters[1].stop", "Nyquist"),
                mistake("stop: 200", "stop: 100.001", "filters[1]", "262,145"),
                mistake("rate: 1000", "rate: fast", "line 8, filters[1].rate", "fast"),
                mistake("    rate: 1000\n", "", "line 6, filters[1]", "rate is missing"),
                mistake("stop: 200", "stop: 200\n    max_fill: 1", "line 11", "did you mean 'max-fill'?"),
                mistake("stop: 200", "stop: 200\n    max-fill: -1", "line 11, filters[1].max-fill", "from 0"),
                mistake("stop: 200", "stop: 200\n    filters: [{type: taps}]", "line 7, filters[1].type", "inside"),
                mistake("\"ecg-*\"", "*", "line 6", "must be in quotes"),
                mistake("\"ecg-*\"", "!!java.io.File x", "line 6", "tags are not allowed"),
                mistake("  topic: readings", "\ttopic: readings", "line 4", "not tabs"),
                mistake("type: kafka", "type:\u00a0kafka", "line 3", "no-break space"),
                mistake("filtered", "readings", "line 14, sink.topic", "a topic of their own"),
                mistake("filtered", "a\n  properties: {acks: some}", "line 15, sink.properties.acks", "all"),
                mistake("filtered", "a\ncheckpoints: {interval: 20min}", "line 15", "transaction.timeout.ms"),
                mistake("filtered", "a\ncheckpoints: {interval: 10}", "line 15, checkpoints.interval", "10"),
                mistake("filtered", "a\nflink: {parallelism.default: two}", "flink.parallelism.default", "two"),
                mistake("filtered", "a\nflink: {state.backend.type: rocks}", "line 15", "hashmap or rocksdb"),
                mistake("filtered", "a\nflink: &loop {a: *loop}", "line 15", "nested too deeply"),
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
    void refusesWhatIsNoJobFile() throws IOException {
        assertThatThrownBy(() -> JobFile.read(folder, Map.of())).hasMessageContaining("no such file");
        assertThatThrownBy(() -> read("# nothing\n")).hasMessageContaining("empty");
        assertThatThrownBy(() -> read("time,v\n0,1\n")).hasMessageContaining("use 'tapline filter'");
        assertThatThrownBy(() -> read("[".repeat(100_000))).isInstanceOf(InvalidInputException.class);
        Path latin = Files.writeString(folder.resolve("latin.yaml"), "# 20 °C\n" + JOB, ISO_8859_1);
        assertThatThrownBy(() -> JobFile.read(latin, Map.of())).hasMessageContaining("save it as UTF-8");
    }

    @Test
    void readsAFileAsWindowsSavesIt() throws IOException {
        Path file = Files.writeString(folder.resolve("windows.yaml"), JOB.replace("\n", "\r\n"), UTF_16);

        assertThat(DryRunReport.of(JobFile.read(file, Map.of()))).isEqualTo(DryRunReport.of(read(JOB)));
    }

    @Test
    void joinsARulesFiltersAndDesignsEachOnce() throws IOException {
        Files.writeString(folder.resolve("pair.txt"), "1\n2\n1\n");
        List<FilterRules.Entry> rules = read(withRules("""
                          - sensors: [a, b]
                            rate: 10
                            filters: [{type: taps, taps: pair.txt}, {type: taps, taps: [1, 0, 1]}]
                          - &low {sensors: c, type: lowpass, rate: 10, pass: 1, stop: 2}
                          - {<<: *low, sensors: d, decimate: 2}
                        """)).rules().entries();

        assertThat(rules).extracting(FilterRules.Entry::sensors).containsExactly("a", "b", "c", "d");
        assertThat(rules.get(1).filter()).isEqualTo(FirFilter.of(10, 1, 2, 2, 2, 1));
        assertThat(rules.get(3).filter()).isSameAs(rules.get(2).filter());
        assertThat(rules.get(3).options().decimate()).isEqualTo(2);
        assertThat(rules.get(0).options().timeUnit()).isEqualTo(TimeUnit.MILLISECONDS);
    }

    @Test
    void runsAMinimumPhaseFilterCausally() throws IOException {
        Job job = read(JOB.replace("stop: 200", "stop: 200\n    phase: minimum"));

        assertThat(job.rules().entries().get(0).filter().isMinimumPhase()).isTrue();
        assertThat(String.join("\n", DryRunReport.of(job))).contains("minimum phase", "causal", "bytes per sensor");
    }

    @Test
    void warnsOfWhatIsProbablyNotMeant() throws IOException {
        Job job = read(
                withRules("""
                          - {type: taps, rate: 1, taps: [1]}
                          - {sensors: a, type: taps, rate: 1, taps: [1]}
                        """) + "  properties: {linger.sm: 5, some.plugin.key: x}\nflink: {paralelism.default: 2}\n");

        assertThat(job.warnings()).hasSize(3);
        assertThat(String.join("\n", job.warnings())).contains("never applies", "'linger.ms'", "'parallelism.default'");
    }

    @Test
    void fillsInTheEnvironment() throws IOException {
        String properties = "\n  properties: {a: \"${SECRET}$\", b: \"$${SECRET}\", c: \"${file:/p:k}\"}";
        var source = (KafkaInput)
                read(JOB.replace("readings", "${UNSET:-fallback}" + properties)).source();

        assertThat(source.name()).isEqualTo("fallback");
        assertThat(source.topic().properties())
                .isEqualTo(Map.of("a", SECRET + "$", "b", "${SECRET}", "c", "${file:/p:k}"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "sasl.jaas.config: " + LOGIN + "password=a " + SECRET + ";",
                "sasl.jaas.config: " + SECRET,
                "ssl.key.password: \"" + SECRET,
                "ssl.key.password: " + SECRET + ": x",
                "ssl.key.password: *" + SECRET,
                "ssl.key.password: !" + SECRET,
                "ssl.key.password: !" + SECRET + "!x y",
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
        assertThat(job.sink().toString() + DryRunReport.of(job)).doesNotContain("s3 cret");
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

    private static String withRules(String rules) {
        return JOB.substring(0, JOB.indexOf("  - sensors")) + rules + JOB.substring(JOB.indexOf("sink:"));
    }

    private Job read(String text) throws IOException {
        return JobFile.read(Files.writeString(folder.resolve("job.yaml"), text), Map.of("SECRET", SECRET));
    }
}
