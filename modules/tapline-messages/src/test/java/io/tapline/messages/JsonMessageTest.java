package io.tapline.messages;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapline.formats.RecordLimits;
import io.tapline.messages.MessageFormat.Kind;
import io.tapline.signal.Origin;
import io.tapline.signal.Reject;
import io.tapline.signal.RejectReason;
import io.tapline.signal.Sample;
import io.tapline.signal.SampleBlock;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JsonMessageTest {
    private static final MessageFormat JSON = MessageFormat.of(Kind.JSON, MILLISECONDS);

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {"sensor":"a","time":1700000000000,"value":1.5}                      | 1700000000000000000 | 1.5
            {"value":"1.5e3","x":{"value":[9]},"time":"17","sensor":"a"}         | 17000000            | 1500
            {"sensor":"a","time":1700000000000.123457,"value":2}                 | 1700000000000123457 | 2
            {"sensor":"a","time":1.7e12,"value":null}                            | 1700000000000000000 | NaN
            {"sensor":"a","time":-0.5,"value":NaN}                               | -500000             | NaN
            {"sensor":"a","time":"2023-11-14T23:13:20.000000001+01:00","value":0}| 1700000000000000001 | 0
            """)
    void readsASample(String message, long nanos, double value) {
        assertThat(Received.from(JSON, message).readings).containsExactly(new Sample("a", nanos, value));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {                                                     | ends too early
            ``                                                    | not a JSON object
            [1]                                                   | not a JSON object
            {"sensor":"a"}                                        | 'time' is missing
            {"time":1,"value":1}                                  | 'sensor' is missing
            {"sensor":"a","time":1}                               | 'value' or 'values' is missing
            {"sensor":"","time":1,"value":1}                      | name is empty
            {"sensor":null,"time":1,"value":1}                    | must be text or a number
            {"sensor":"a","time":1,"value":"1d"}                  | '1d' is not a number
            {"sensor":"a","time":1,"value":{}}                    | must be a number
            {"sensor":"a","time":1,"values":[1,[2]]}              | must be a number
            {"sensor":"a","time":1,"values":[]}                   | is empty
            {"sensor":"a","time":1,"value":1,"values":[2]}        | given twice
            {"sensor":"a","time":1,"value":1}{}                   | more text follows
            {"sensor":"a","time":1700000000000000,"value":1}      | check time-unit
            {"sensor":"a","time":1e999999999,"value":1}           | check time-unit
            {"sensor":"a","time":"12:00:00","value":1}            | not a number or a date
            {"sensor":"a","time":"03/04/2024 10:00","value":1}    | could be 2024-04-03 or 2024-03-04
            """)
    void rejectsWithTheCauseAndTheText(String message, String cause) {
        Received received = Received.from(JSON, message);

        assertThat(received.readings).isEmpty();
        assertThat(received.rejects).singleElement().satisfies(reject -> {
            assertThat(reject.detail()).contains(cause);
            assertThat(reject).isEqualTo(Reject.malformed(reject.detail(), Received.ORIGIN, message));
        });
    }

    @Test
    void mapsNestedFieldsToOneSensorEach() {
        FieldPaths fields = new FieldPaths("meta.id", "t", List.of("acc.x", "gps.1", "a.b"));
        Received received = Received.from(
                new MessageFormat(Kind.JSON, SECONDS, fields),
                "{\"meta\":{\"id\":42},\"t\":1.25,\"acc\":{\"x\":[1,\"2\",null]},\"gps\":[5,6],\"a.b\":7}");

        assertThat(received.rejects).isEmpty();
        assertThat(received.readings)
                .containsExactly(
                        new SampleBlock("42/acc.x", 1_250_000_000, new double[] {1, 2, Double.NaN}),
                        new Sample("42/gps.1", 1_250_000_000, 6),
                        new Sample("42/a.b", 1_250_000_000, 7));
    }

    @Test
    void takesSensorAndTimeFromKafkaAndReportsAnAbsentField() {
        FieldPaths fields = new FieldPaths(FieldPaths.KEY, FieldPaths.TIMESTAMP, List.of("x", "y"));
        Received received = Received.from(new MessageFormat(Kind.JSON, SECONDS, fields), "{\"x\":3}");

        assertThat(received.readings).containsExactly(new Sample("key-7/x", 1_234_000_000, 3));
        assertThat(received.rejects).extracting(Reject::detail).containsExactly("the field 'y' is missing");
    }

    @Test
    void noMessageReachesIntoTheNext() {
        String good = "{\"sensor\":\"a\",\"time\":1,\"value\":2}";
        List<String> bad =
                List.of("{\"sensor\":\"a", "{\"x\":[", good + good, good + " ".repeat(20_000) + "1", "{", "");
        Decoder decoder = JSON.newDecoder();
        for (String message : bad) {
            Received received = new Received()
                    .add(decoder, (good + "\r\n").getBytes(UTF_8))
                    .add(decoder, message.getBytes(UTF_8))
                    .add(decoder, good.getBytes(UTF_8))
                    .add(decoder, good.getBytes(StandardCharsets.UTF_16LE))
                    .add(decoder, ("\ufeff " + good).getBytes(UTF_8));

            assertThat(received.readings).hasSize(4).containsOnly(new Sample("a", 1_000_000, 2));
            assertThat(received.rejects).extracting(Reject::text).containsExactly(RecordLimits.excerpt(message));
        }
    }

    @Test
    void rejectsATombstone() {
        assertThat(Received.from(JSON, (byte[]) null).rejects.get(0).detail()).contains("tombstone");
    }

    @Test
    void namesEachLimit() {
        String start = "{\"time\":1,\"sensor\":\"a";
        assertThat(fault(start + "\",\"x\":" + "[".repeat(100_000))).contains("64 levels");
        assertThat(fault(start + "a".repeat(RecordLimits.NAME_CHARS) + "\"}")).contains("1024 characters");
        assertThat(fault(start + "\",\"values\":[" + "0,".repeat(RecordLimits.SAMPLES) + "0]}"))
                .contains("1048576 samples");
        assertThat(fault(" ".repeat(RecordLimits.RECORD_BYTES + 1))).contains("8388608 bytes");
        assertThat(fault(start + "\",\"value\":" + "9".repeat(2000) + "}")).contains("1000");
    }

    @Test
    void writesOutputInTheSourcesUnit() {
        Encoder encoder = JSON.newEncoder();

        assertThat(new String(encoder.encode(new Sample("a\"", 1_700_000_000_000_000_000L, 0.1)), UTF_8))
                .isEqualTo("{\"sensor\":\"a\\\"\",\"time\":1700000000000,\"value\":0.1}");
        assertThat(new String(
                        encoder.encode(new SampleBlock("a", -40_000, new double[] {1, 2}, 1000, true, true)), UTF_8))
                .isEqualTo("{\"sensor\":\"a\",\"time\":-0.04,\"values\":[1.0,2.0],\"flags\":[\"edge\",\"filled\"]}");
    }

    @Test
    void writesRejectsWithTheirOrigin() {
        Encoder encoder = JSON.newEncoder();
        Reject late = new Reject(RejectReason.LATE, "why", Received.ORIGIN, new Sample("a", 0, Double.NaN), null);

        assertThat(new String(encoder.encode(late), UTF_8))
                .isEqualTo(
                        "{\"reason\":\"late\",\"detail\":\"why\",\"topic\":\"readings\",\"partition\":2,\"offset\":815,"
                                + "\"sensor\":\"a\",\"time\":0,\"value\":null}");
        assertThat(new String(encoder.encode(Reject.malformed("why", Origin.line("in", 3), "{\n")), UTF_8))
                .isEqualTo(
                        "{\"reason\":\"malformed\",\"detail\":\"why\",\"file\":\"in\",\"line\":3,\"text\":\"{\\n\"}");
    }

    @Test
    void refusesFieldsThatCannotWork() {
        assertThatThrownBy(() -> new FieldPaths("a", "a", List.of())).hasMessageContaining("named twice");
        assertThatThrownBy(() -> new FieldPaths(null, FieldPaths.KEY, List.of()))
                .hasMessageContaining("only be the sensor");
    }

    private static String fault(String message) {
        Reject reject = Received.from(JSON, message).rejects.get(0);
        assertThat(reject.text()).hasSizeLessThan(RecordLimits.REJECT_CHARS + 4);
        return reject.detail();
    }
}
