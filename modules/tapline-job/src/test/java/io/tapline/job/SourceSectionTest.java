package io.tapline.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapline.design.InvalidInputException;
import io.tapline.kafka.KafkaInput;
import io.tapline.kafka.KafkaOutput;
import io.tapline.messages.MessageFormat;
import io.tapline.pipeline.Job;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SourceSectionTest {
    private static final String SECRET = "hunter2";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            topic: a, topic-pattern: a                          | source.topic: give 'topic' or 'topic-pattern'
            topic: [a, 'b c']                                   | source.topic[2]: a topic's name
            topic-pattern: '*'                                  | must be a regular expression
            topic-pattern: 'o.*'                                | each need a topic of their own
            topic: [a, out]                                     | each need a topic of their own
            topic: a, keyed: no                                 | source.keyed: must be one of true, false
            topic: a, time-zone: Berlin                         | Europe/Berlin
            topic: a, format: proto                             | must be one of json, csv, avro, influx, protobuf
            topic: a, fields: {time: 't.*', values: 'v.*'}      | source.fields: fields: 't.*' matches many
            topic: a, fields: {quality: q}                      | 'quality' and 'good' together
            topic: a, schema: job.yaml                          | source.schema: this key is for format avro
            topic: a, format: avro, schema: none.avsc           | source.schema: there is no file
            topic: a, format: avro, schema: job.yaml            | source.schema: not a valid Avro schema
            topic: a, format: avro, fields: {time: t}           | unless 'registry' or 'schema'
            topic: a, format: protobuf                          | the key 'descriptor' is missing
            topic: a, format: protobuf, descriptor: job.yaml    | source.descriptor: not a FileDescriptorSet
            """)
    void namesTheMistake(String keys, String complaint) {
        assertThatThrownBy(() -> read(keys))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(complaint);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            url: 'localhost:8081'                                        | must be a URL
            url: 'https://me:hunter2@localhost'                          | not in the URL
            url: 'http://localhost', password: hunter2                   | 'username' is missing
            url: 'http://localhost', token: hunter2, username: me        | not both
            url: 'http://localhost', token: 'hunter2 é'                  | printable ASCII
            url: 'http://localhost', certificate: job.yaml               | not a file of certificates
            url: 'http://localhost', keystore: job.yaml, keystore-password: hunter2 | not a PKCS #12
            """)
    void namesAMistakeInTheRegistryButNoSecret(String keys, String complaint) {
        assertThatThrownBy(() -> read("topic: a, format: avro, registry: {" + keys + "}"))
                .hasMessageContaining(complaint)
                .hasMessageNotContaining(SECRET);
    }

    @ParameterizedTest
    @CsvSource({"UTF-8", "UTF-16LE", "UTF-16BE"})
    void readsASchemaAsWindowsSavesIt(Charset encoding) throws IOException {
        Files.writeString(folder.resolve("a.avsc"), "\ufeff{\"type\":\"map\",\r\n\"values\":\"int\"}", encoding);

        assertThat(read("topic: a, format: avro, schema: a.avsc")
                        .source()
                        .format()
                        .layout())
                .isNotNull();
    }

    @Test
    void masksTheRegistrysPassword() throws IOException {
        Job job = read("topic: a, format: avro, registry: {url: 'http://localhost', username: me, password: hunter2}");

        assertThat(job.secrets().hide("it is " + SECRET)).isEqualTo("it is ******");
        assertThat(job.source().toString()).doesNotContain(SECRET);
    }

    @Test
    void lineProtocolCountsNanosecondsAndComesOutAsJson() throws IOException {
        MessageFormat format = read("topic: a, format: influx").source().format();

        assertThat(format.timeUnit()).isEqualTo(TimeUnit.NANOSECONDS);
        assertThat(format.kind()).isEqualTo(MessageFormat.Kind.JSON);
    }

    @Test
    void readsTheStartInTheSourcesZone() throws IOException {
        KafkaInput source = (KafkaInput) read("topic: a, time-zone: Europe/Berlin, start: '2024-07-01 12:00'")
                .source();

        assertThat(source.start().description()).isEqualTo("2024-07-01T10:00:00Z");
    }

    @Test
    void jobsOfOneNameWithOtherPatternsShareNoTransactions() throws IOException {
        assertThat(((KafkaOutput)
                                read("topic-pattern: 'north-.*'").sinks().get(0).output())
                        .transactionPrefix())
                .isNotEqualTo(((KafkaOutput)
                                read("topic-pattern: 'south-.*'").sinks().get(0).output())
                        .transactionPrefix());
    }

    @Test
    void keepsTheStateOfOneTopicWhenOthersJoinItOrAreMerged() throws IOException {
        StreamExecutionEnvironment env = new StreamExecutionEnvironment().setParallelism(4);

        var source = read("topic: [a, b], keyed: false").source().read(env).getTransformation();

        assertThat(source.getUid()).isEqualTo("tapline-source-kafka-a");
        assertThat(source.getParallelism()).isOne();
    }

    private Job read(String sourceKeys) throws IOException {
        String text = "source: {type: kafka, servers: 'localhost:1', " + sourceKeys + "}\n"
                + "filters: [{type: taps, taps: [1], rate: 1}]\n"
                + "sink: {type: kafka, servers: 'localhost:1', topic: out}\n";
        return JobFile.read(Files.writeString(folder.resolve("job.yaml"), text), Map.of());
    }
}
