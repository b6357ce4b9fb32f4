package io.tapline.messages;

import static io.tapline.messages.Received.fields;
import static io.tapline.messages.Received.framed;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapline.messages.MessageFormat.Kind;
import io.tapline.messages.rewrite.WaitingMessageCodec;
import io.tapline.messages.rewrite.WholeMessage;
import io.tapline.signal.Origin;
import io.tapline.signal.SampleBlock;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Messages of text, with each value raised by a quarter. JSON has apostrophes for quotes. */
class RewriteTest {
    private static final MessageFormat INFLUX = MessageFormat.of(MessageLayout.influx(FieldPaths.DEFAULT), NANOSECONDS);

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            v     | { 'n':1.50e0, 'é':[1], 'v' : -2 }        | { 'n':1.50e0, 'é':[1], 'v' : -1.75 }
            v     | {'v':[1, null,'2',NaN,'\\u0033']}        | {'v':[1.25, null,'2.25',NaN,'3.25']}
            y x   | {'x':1,'y':2.000}                        | {'x':1.25,'y':2.25}
            x y z | {'x':'oops','z':1}                       | {'x':'oops','z':1.25}
            d.*   | {'d':{'x':1,'s':'2','b':true,'y':[3]}}   | {'d':{'x':1.25,'s':'2','b':true,'y':[3.25]}}
            d.*   | {'other':1}                              | {'other':1}
            """)
    void replacesOnlyTheValuesOfJson(String values, String message, String expected) {
        byte[] bytes = message.replace('\'', '"').getBytes(UTF_8);
        String text = expected.replace('\'', '"');
        String large = "{\"pad\":\"" + "x".repeat(20_000) + "\",";

        Rewritten out = quarter(json(fields("$key", "$timestamp", values)))
                .add(bytes)
                .add(framed(7, bytes))
                .add((new String(bytes, UTF_8) + "\r\n").getBytes(UTF_8))
                .add((large + new String(bytes, UTF_8).substring(1)).getBytes(UTF_8))
                .add(("\ufeff " + new String(bytes, UTF_8)).getBytes(UTF_8))
                .add(bytes);

        assertThat(texts(out))
                .containsExactly(
                        text, "\0\0\0\0\7" + text, text + "\r\n", large + text.substring(1), "\ufeff " + text, text);
        assertThat(out.faults).isEmpty();
    }

    @Test
    void namesFieldsAsAPlainJobDoes() {
        byte[] message = "{\"id\":\"a\",\"t\":1,\"x\":2,\"d\":{\"y\":3}}".getBytes(UTF_8);

        assertThat(quarter(json(fields("id", "t", "x"))).add(message).names).containsExactly("a|");
        assertThat(quarter(json(fields("id", "t", "x d.*"))).add(message).names).containsExactly("a|x", "a|y");
        assertThat(quarter(json(fields("", "t", "d.*"))).add(message).names).containsExactly("|y");
    }

    @Test
    void leavesAValueOfBadQualityAndASecondOfTheSameName() {
        FieldPaths fields = new FieldPaths(List.of("$key"), "$timestamp", List.of("*.v"), "*.q", List.of("1"));
        Rewritten out = quarter(json(fields))
                .add("{\"a\":{\"v\":1,\"q\":0},\"b\":{\"v\":[1],\"q\":0},\"c\":{\"v\":1,\"q\":1}}".getBytes(UTF_8))
                .add("[{\"v\":1},{\"v\":2}]".getBytes(UTF_8));

        assertThat(texts(out))
                .containsExactly(
                        "{\"a\":{\"v\":1,\"q\":0},\"b\":{\"v\":[1],\"q\":0},\"c\":{\"v\":1.25,\"q\":1}}",
                        "[{\"v\":1.25},{\"v\":2}]");
        assertThat(out.faults).singleElement().asString().contains("several values for 'k'");
    }

    @Test
    void rejectsWholeWhatHasNoSensorOrTimeOrCannotBeRewritten() {
        String good = "{\"sensor\":\"a\",\"time\":1,\"value\":2}";
        Rewritten out = quarter(json(FieldPaths.DEFAULT))
                .add("{\"time\":1,\"value\":2}".getBytes(UTF_8))
                .add((good + "x").getBytes(UTF_8))
                .add(good.getBytes(UTF_16LE));

        assertThat(out.messages).isEmpty();
        assertThat(out.faults).hasSize(3).last().asString().contains("not in UTF-8");
    }

    @Test
    void refusesMessagesOfSeveralSensorsOrTimes() {
        assertThatThrownBy(json(fields("*.id", "t", "*.v"))::checkWhole).hasMessageContaining("'*.id' matches several");
        assertThatThrownBy(json(fields("id", "*.t", "*.v"))::checkWhole).hasMessageContaining("'*.t' matches several");
        INFLUX.checkWhole();
    }

    @Test
    void keepsTheQuotesAndBlanksOfCsv() {
        MessageFormat mapped = new MessageFormat(Kind.CSV, NANOSECONDS, fields("2", "3", "5 1"));

        assertThat(texts(quarter(MessageFormat.of(Kind.CSV, NANOSECONDS))
                        .add("a,1, 2 ,,\"3\",edge\r\n".getBytes(UTF_8))))
                .containsExactly("a,1, 2.25 ,,\"3.25\",edge\r\n");
        assertThat(texts(quarter(mapped).add("\ufeff1,\"a,\"\",b\",7,5\" é,2,0.10".getBytes(UTF_8))))
                .containsExactly("\ufeff1.25,\"a,\"\",b\",7,5\" é,2.25,0.10");
    }

    @Test
    void keepsTheTypesOfLineProtocolAndMakesAMessageOfEachLine() {
        Rewritten out = new Rewritten(INFLUX, value -> value - 2.4)
                .add("# note\nm,z=1,a=2 f=2.4,i=1i,u=1u,s=\"x y\",b=t 5\n".getBytes(UTF_8))
                .add("m f=3.4 6\nbroken\nn i=100i".getBytes(UTF_8));

        assertThat(texts(out))
                .containsExactly("# note\nm,z=1,a=2 f=0.0,i=-1i,u=0u,s=\"x y\",b=t 5\n", "m f=1.0 6\n", "n i=98i");
        assertThat(out.faults).singleElement().asString().contains("no field=value");
    }

    @Test
    void rewritesTaplinesOwnAvroBehindItsHeader() {
        MessageFormat avro = MessageFormat.of(Kind.AVRO, NANOSECONDS);
        Encoder encoder = avro.newEncoder();

        assertThat(quarter(avro).add(framed(3, encoder.encode(new SampleBlock("a", 5, new double[] {1, 2})))).messages)
                .containsExactly(framed(3, encoder.encode(new SampleBlock("a", 5, new double[] {1.25, 2.25}))));
    }

    /** As savepoints hold it. */
    @Test
    void opensATemplateOfVersionOne() {
        byte[] template = HexFormat.of()
                .parseHex("01" + "d204000000000000" + "61000000" + "0174" + "02000000" + "0900000000000000" + "01016b"
                        + "02" + "0168010137" + "016e00" + "035b315d" + "08" + "0101000000000100");

        WholeMessage message = WaitingMessageCodec.fill(template, new double[][] {{2.5}});

        assertThat(message)
                .usingRecursiveComparison()
                .isEqualTo(new WholeMessage(
                        "[2.5]".getBytes(UTF_8),
                        new byte[] {'k'},
                        1234,
                        new String[] {"h", "n"},
                        new byte[][] {{'7'}, null},
                        Origin.offset("t", 2, 9),
                        'a'));
        assertThat(WaitingMessageCodec.fill(WaitingMessageCodec.pack(message, List.of()), new double[0][]))
                .usingRecursiveComparison()
                .isEqualTo(message);
    }

    private static MessageFormat json(FieldPaths fields) {
        return new MessageFormat(Kind.JSON, NANOSECONDS, fields);
    }

    private static Rewritten quarter(MessageFormat format) {
        return new Rewritten(format, value -> value + 0.25);
    }

    private static List<String> texts(Rewritten out) {
        return out.messages.stream().map(bytes -> new String(bytes, UTF_8)).toList();
    }
}
