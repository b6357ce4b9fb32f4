package io.tapline.inspect;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapline.inspect.fields.DetectedFormat;
import io.tapline.inspect.fields.FieldHints;
import io.tapline.inspect.fields.MessageEnvelope;
import io.tapline.inspect.proposal.YamlWriter;
import io.tapline.inspect.sample.SampledMessages;
import io.tapline.inspect.sample.SampledSensor;
import io.tapline.messages.FieldPaths;
import io.tapline.messages.Message;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Tests the manual's table of envelopes against what inspect does with each example. */
class EnvelopeTest {
    static List<String[]> rows() throws IOException {
        return Files.readAllLines(Path.of("../../docs/envelopes.md")).stream()
                .filter(line -> line.matches("\\| [^|]+ \\| `[\\[{].*"))
                .map(line -> line.replace("`", "").substring(2).split(" \\| ?"))
                .toList();
    }

    static Stream<Arguments> examples() throws IOException {
        return rows().stream().map(row -> Arguments.of((Object[]) row));
    }

    /** Sends the example once a second, with a value that varies. */
    private static InspectedInput inspected(String example) {
        List<Message> sent = IntStream.range(0, 10)
                .mapToObj(n -> example.replace("1750000000", "175000000" + n)
                        .replace("06:40", "06:4" + n)
                        .replace("21.5", "2" + n * 7 % 10 + ".5"))
                .map(text -> new Message(text.getBytes(UTF_8), null, -1, null, Message.Headers.NONE))
                .toList();
        SampledMessages messages = new SampledMessages(
                List.of(new SampledMessages.Partition(sent, false, false)), Set.of(), false, "", Long.MAX_VALUE);
        return InspectedInput.candidates(
                        "",
                        Map.of(),
                        messages,
                        DetectedFormat.JSON,
                        new FieldHints(FieldPaths.DEFAULT, null, null, null))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void theManualHasARowForEachEntry() throws IOException {
        assertThat(rows().stream().map(row -> row[0]))
                .containsExactlyInAnyOrderElementsOf(MessageEnvelope.KNOWN.stream()
                        .map(MessageEnvelope::name)
                        .toList());
    }

    @ParameterizedTest
    @MethodSource("examples")
    void readsEachExampleAsTheManualSays(String name, String example, String keys, String sensor) {
        InspectedInput input = inspected(example);
        Map<String, Object> source = new LinkedHashMap<>(input.source());
        source.remove("format");
        source.remove("time-unit", "ms");

        assertThat(input.facts()).contains("format: json, in the envelope of " + name);
        assertThat(YamlWriter.flow(source)).isEqualTo("{" + keys + "}");
        assertThat(input.readings().firstReject()).isNull();
        assertThat(input.readings().all()).singleElement().satisfies(read -> {
            assertThat(read.sensor()).isEqualTo(sensor);
            assertThat(read.records().time(0)).isEqualTo(1_750_000_000_000_000_000L);
            assertThat(read.records().value(0, 0)).isEqualTo(20.5);
        });
    }

    @Test
    void readsABaseNameThatEachRecordHas() {
        assertThat(inspected("[{\"bn\":\"a\",\"bt\":1750000000,\"v\":21.5},{\"bn\":\"b\",\"t\":0.5,\"v\":1}]")
                        .readings()
                        .all())
                .extracting(SampledSensor::sensor)
                .containsExactly("a", "b");
    }

    @Test
    void refusesABaseNameThatChangesWithinAPack() {
        assertThatThrownBy(() -> inspected(
                        "[{\"bn\":\"a\",\"bt\":1750000000,\"v\":21.5},{\"bn\":\"b\",\"v\":1},{\"t\":0.5,\"v\":1}]"))
                .hasMessageContaining("only some of these SenML readings have '*.bn'");
    }

    @Test
    void refusesABaseValue() {
        assertThatThrownBy(
                        () -> inspected("[{\"bn\":\"a\",\"bt\":1750000000,\"bv\":100,\"v\":21.5},{\"t\":0.5,\"v\":1}]"))
                .hasMessageContaining("SenML messages have '*.bv'");
    }
}
