package io.tapline.messages;

import static io.tapline.messages.Received.fields;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapline.formats.RecordLimits;
import io.tapline.messages.MessageFormat.Kind;
import io.tapline.signal.Reading;
import io.tapline.signal.RejectReason;
import io.tapline.signal.Sample;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What paths mean, shown on JSON. The messages have apostrophes for quotes. */
class PathsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            *.id  | *.t    | *.v       | [{'id':'a','t':1,'v':2},{'v':[3,4],'t':5,'id':'b'}] | a@1=2.0 b@5=[3.0, 4.0]
            n g.h | t      | f.*       | {'f':{'x':2,'y':null},'n':'a','g':{'h':7},'t':1}    | a/7/x@1=2.0 a/7/y@1=NaN
            ``    | *.*.t  | *.*.v.*   | {'a':[{'t':1,'v':{'x':2}},{'t':3,'v':{'y':4}}]}     | a/x@1=2.0 a/y@3=4.0
            id    | t      | *         | {'id':5,'t':1,'x':2,'s':'3','b':true,'o':{},'l':['u'],'e':[]} | 5/x@1=2.0
            m.id  | t      | *         | {'m':{'id':'a'},'t':1,'x':2}                        | a/x@1=2.0
            m.id  | t      | *.v       | {'m':{'id':'a'},'t':1,'x':{'v':2},'note':'hi'}      | a/x@1=2.0
            $key  | r.0.t  | r.*.v     | {'r':[{'t':1,'v':2}]}                               | key-7@1=2.0
            id    | *.t    | *.x *.y   | {'id':'a','k':{'t':1,'x':2,'y':3}}                  | a/k/x@1=2.0 a/k/y@1=3.0
            id    | t      | x f.*     | {'id':'a','t':1,'x':2,'f':{'y':3}}                  | a/x@1=2.0 a/y@1=3.0
            ``    | t      | x         | {'t':1,'x':2}                                       | x@1=2.0
            *.0   | *.1    | *.2       | [['a',1,'2'],['b',1,'off'],['c',1,false]]           | a@1=2.0
            0     | 1      | 2         | ['a',1,2]                                           | a@1=2.0
            id    | t      | a.b.*     | {'id':'a','t':1,'a.b':{'x':2}}                      | a/x@1=2.0
            $topic $header.site | $timestamp | v | {'v':2}                                   | readings/north@1234000000=2.0
            id    | t      | d.*       | {'id':'a','t':1,'d':[[2,3],[4,5]]}                  | a/0@1=[2.0, 3.0] a/1@1=[4.0, 5.0]
            id    | t      | d.* e.*   | {'id':'a','t':1,'d':[[2,3]],'e':[[4,5]]}            | a/d.0@1=[2.0, 3.0] a/e.0@1=[4.0, 5.0]
            *.id  | *.t    | *.v       | []                                                  | ``
            id    | t      | f.*       | {'f':{'mode':'auto'}}                               | ``
            id    | t      | f.*       | {'id':'a','t':1}                  | malformed: the field 'f.*' is missing
            *.id  | *.t    | *.v       | {'id':'a','t':1,'v':2}            | malformed: the field '*.v' is missing
            $header.id | t | v         | {'t':1,'v':2}                     | malformed: the field '$header.id' is missing
            id    | *.t    | *.v       | {'a':{'t':1,'v':2},'b':{'t':1,'v':2}} | malformed: the field 'id' is missing
            id    | t      | x y       | {'id':'a','t':1,'x':2,'y':'oops'} | malformed: the value 'oops' is not a number
            *.id  | *.t    | *.v       | [{'id':'a','t':1,'v':2},          | malformed: not valid JSON: Unexpected end-of-input within/between Array entries
            """)
    void reads(String sensor, String time, String values, String message, String expected) {
        assertThat(read(fields(sensor, time, values), message)).hasToString(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'s':2,'r':[{'o':5,'v':1},{'o':'-0.5','v':2}]} | a@2000005000=1.0 a@1999999500=2.0
            {'r':[{'v':1},{'o':null,'v':2}],'s':2}         | a@2000000000=1.0 a@2000000000=2.0
            {'s':'1970-01-01T00:00:02Z','r':[{'o':5,'v':1}]} | a@2000005000=1.0
            {'s':2,'r':[{'o':'soon','v':1},{'o':1,'v':2}]} | a@2000001000=2.0 malformed: the time offset 'soon' is not a number
            {'s':9e9,'r':[{'o':9e15,'v':1}]}               | malformed: the time offset '9e15' in us leads outside the years 1678 to 2261; check time-offset-unit
            """)
    void addsTheOffsetToTheTime(String message, String expected) {
        FieldPaths fields = new FieldPaths(
                List.of("id"), "s", new TimeOffset("r.*.o", TimeUnit.MICROSECONDS), List.of("r.*.v"), null, List.of());
        MessageFormat format = new MessageFormat(MessageFormat.Kind.JSON, TimeUnit.SECONDS, fields);

        assertThat(Received.from(
                        format, message.replaceFirst("\\{", "{'id':'a',").replace('\'', '"')))
                .hasToString(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'t':1,'v':2}                    | the field '1.id' is missing
            {'id':'','t':1,'v':2}            | the sensor's name is empty
            {'id':{'x':[1]},'t':1,'v':2}     | the field '1.id' must be text or a number
            {'id':'b','t':'noon','v':2}      | the time 'noon' is not a number or a date
            {'id':'b','t':1}                 | the field '1.v' is missing
            {'id':'b','t':1,'v':{'x':1}}     | a value must be a number, but starts with '{'
            {'id':'b','t':1,'v':[1,[2],3]}   | a value must be a number, but starts with '['
            {'id':'b','t':1,'v':[]}          | the array '1.v' is empty
            {'id':'b','t':1,'v':1,'v':2}     | the field '1.v' is given twice
            null                             | the field '1.id' is missing
            """)
    void oneBadReadingCostsItselfAlone(String bad, String fault) {
        String batch = "[{'id':'a','t':1,'v':2}," + bad + ",{'id':'c','t':3,'v':[4,5]}]";

        assertThat(read(fields("*.id", "*.t", "*.v"), batch)).hasToString("a@1=2.0 c@3=[4.0, 5.0] malformed: " + fault);
    }

    @Test
    void aBadQualityMakesAnInvalidValue() {
        FieldPaths fields = new FieldPaths(List.of("$key"), "*.t", List.of("*.v"), "*.q", List.of("True", "192", "OK"));
        Received received = read(fields, """
                [{'t':1,'v':1,'q':true}, {'t':2,'v':2,'q':192.0}, {'t':3,'v':3,'q':'OK'}, {'t':4,'v':4},
                 {'t':5,'v':5,'q':null}, {'t':6,'v':6,'q':false}, {'t':7,'v':[7,8],'q':0}]""");

        assertThat(received.toString())
                .startsWith("key-7@1=1.0 key-7@2=2.0 key-7@3=3.0 key-7@4=4.0 key-7@5=5.0 key-7@7=[NaN, NaN] ");
        assertThat(received.rejects).singleElement().satisfies(reject -> {
            assertThat(reject.reason()).isEqualTo(RejectReason.INVALID_VALUE);
            assertThat(reject.detail()).contains("quality 'false'");
            assertThat(reject.sample()).isEqualTo(new Sample("key-7", 6, 6));
            assertThat(reject.origin()).isEqualTo(Received.ORIGIN);
        });
    }

    @Test
    void tellsARegistrysHeaderFromUtf16() {
        String message = "{\"sensor\":\"a\",\"time\":1,\"value\":2}";
        MessageFormat format = MessageFormat.of(Kind.JSON, NANOSECONDS);

        assertThat(Received.from(format, Received.framed('{', message.getBytes(UTF_8))))
                .hasToString("a@1=2.0");
        assertThat(Received.from(format, ("{  " + message.substring(1)).getBytes(UTF_16BE)))
                .hasToString("a@1=2.0");
    }

    @Test
    void tellsTheRepeatedHourApartForEachSensor() {
        MessageFormat berlin = json(fields("*.0", "*.1", "*.2")).withZone(ZoneId.of("Europe/Berlin"));
        String batch = """
                [["a","2024-10-27 02:50",0], ["b","2024-10-27 02:10",0], ["a","2024-10-27 02:10",0],
                 ["b","2024-10-27T02:20:00Z",0]]""";

        assertThat(Received.from(berlin, batch).readings)
                .extracting(Reading::timeNanos)
                .extracting(nanos -> Instant.EPOCH.plusNanos(nanos).toString().substring(11, 16))
                .containsExactly("00:50", "00:10", "01:10", "02:20");
    }

    @Test
    void placesAFirstTimeInTheRepeatedHourByItsKafkaStamp() {
        Decoder decoder =
                json(fields("0", "1", "2")).withZone(ZoneId.of("Europe/Berlin")).newDecoder();
        long secondPass = Instant.parse("2024-10-27T01:10:00Z").toEpochMilli();
        Received received = new Received();
        decoder.decode("[1,\"2024-10-27 02:10\",0]".getBytes(UTF_8), null, secondPass + 300, null, received);

        assertThat(received).hasToString("1@" + secondPass + "000000=0.0");
    }

    @Test
    void warnsOnceOfPathsThatMatchNothing() {
        List<String> warnings = new ArrayList<>();
        Decoder decoder = json(fields("r.*.id", "ts", "r.*.val")).newDecoder(warnings::add);
        for (int i = 0; i < 50; i++) {
            new Received().add(decoder, "{\"t\":1,\"r\":[{\"id\":1,\"v\":2},{\"id\":2,\"v\":3}]}".getBytes(UTF_8));
        }

        assertThat(warnings)
                .singleElement()
                .asString()
                .startsWith("fields: nothing matches 'ts', 'r.*.val' in the first")
                .endsWith("the paths there are t, r.*.id, r.*.v");
    }

    @Test
    void warnsAtTheEndOfAShortInputButNotOfARarePath() {
        List<String> warnings = new ArrayList<>();
        Decoder decoder = json(fields("$key", "$timestamp", "x y z")).newDecoder(warnings::add);
        new Received().add(decoder, "{\"x\":1}".getBytes(UTF_8)).add(decoder, "{\"y\":1}".getBytes(UTF_8));
        decoder.finish();

        assertThat(warnings)
                .containsExactly("fields: nothing matches 'z' in the first 2 messages; the paths there are x, y");
    }

    @Test
    void rejectsAMessageBeyondALimitWhole() {
        FieldPaths flat = fields("id", "t", "v.*");
        String start = "{'t':1,'id':'a','v':[";
        String keys = IntStream.range(0, 20_000).mapToObj(i -> "'" + i + "':0").collect(Collectors.joining(","));

        assertThat(read(flat, start + "0,".repeat(RecordLimits.READINGS - 1) + "0]}").readings)
                .hasSize(RecordLimits.READINGS);
        assertThat(read(flat, start + "0,".repeat(RecordLimits.READINGS) + "0]}"))
                .hasToString("malformed: beyond the limit of 131072 readings in a message");
        assertThat(read(flat, start + "'',".repeat(2_000_000) + "0]}"))
                .hasToString("malformed: beyond the limit of 262144 matches of a * in a message");
        assertThat(read(flat, "{'t':1,'id':'" + "a".repeat(1000) + "','v':{" + keys + "}}")
                        .toString())
                .startsWith("malformed: beyond the limit of 16777216 characters");
        assertThat(read(flat, "{'t':1,'id':'a','v':{'x':1,'" + "k".repeat(1023) + "':2}}"))
                .hasToString("a/x@1=1.0 malformed: beyond the limit of 1024 characters in a sensor's name");
    }

    @Test
    void keepsTheFaultsOfALargeBatchShort() {
        Received received = read(fields("*.id", "*.t", "*.v"), "[" + "{},".repeat(99_999) + "{}]");

        assertThat(received.rejects).singleElement().satisfies(reject -> assertThat(reject.detail())
                .hasSizeLessThan(2 * RecordLimits.REJECT_CHARS)
                .endsWith(" more"));
    }

    @Test
    void refusesPathsThatDoNotFitTogether() {
        assertThatThrownBy(() -> json(fields("id", "ts.*", "v.*"))).hasMessageContaining("'ts.*' matches many");
        assertThatThrownBy(() -> fields("id", "t", "$header.v")).hasMessageContaining("no value");
        assertThatThrownBy(() -> new FieldPaths(null, null, List.of(), "q", List.of()))
                .hasMessageContaining("'good'");
    }

    private static MessageFormat json(FieldPaths fields) {
        return new MessageFormat(Kind.JSON, NANOSECONDS, fields);
    }

    private static Received read(FieldPaths fields, String message) {
        return Received.from(json(fields), message.replace('\'', '"'));
    }
}
