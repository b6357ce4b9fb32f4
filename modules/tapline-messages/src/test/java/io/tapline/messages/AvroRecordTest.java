package io.tapline.messages;

import static io.tapline.messages.Received.fields;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapline.messages.syntax.AvroSyntax;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Random;
import org.apache.avro.Conversions;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Reads what Avro's own writer makes of users' schemas. Schemas and records have apostrophes for quotes. */
class AvroRecordTest {
    private static final String BATCH = record("""
            {'name':'skipped','type':{'type':'map','values':{'type':'array','items':['null','string','bytes']}}},
            {'name':'site','type':{'type':'enum','name':'Site','symbols':['NORTH','SOUTH']}},
            {'name':'items','type':{'type':'array','items':{'type':'record','name':'Item','fields':[
              {'name':'v','type':{'type':'map','values':'double'}}, {'name':'t','type':'long'}]}}}""");
    private static final String BATCH_RECORD = """
            {'skipped':{'k':[null,{'string':'long enough to fill more than one run of the writer'},{'bytes':'y'}]},
             'site':'SOUTH', 'items':[{'v':{'x':1.5},'t':1},{'v':{},'t':2},{'v':{'y':2.5},'t':3}]}""";

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'int'                                                         | -3             | -3.0
            'float'                                                       | 0.25           | 0.25
            'string'                                                      | '1.5'          | 1.5
            ['null','double']                                             | null           | NaN
            ['long','null']                                               | {'long':7}     | 7.0
            {'type':'array','items':['null','float']}                     | [null,{'float':2}] | [NaN, 2.0]
            {'type':'bytes','logicalType':'decimal','precision':5,'scale':2} | '\\u00cf\\u00c7' | -123.45
            {'type':'fixed','name':'F','size':2,'logicalType':'decimal','precision':4,'scale':3} | '\\u0001\\u0000' | 0.256
            """)
    void readsAValueByItsMeaning(String type, String value, String expected) throws IOException {
        String schema = record("{'name':'v','type':" + type + "}");

        assertThat(Received.from(
                        format(schema, fields("$key", "$timestamp", "v")), write(schema, "{'v':" + value + "}")))
                .hasToString("key-7@1234000000=" + expected);
    }

    @Test
    void readsADecimalThatCarriesItsScale() throws IOException {
        String schema = record("{'name':'v','type':{'type':'bytes','logicalType':'big-decimal'}}");
        GenericData.Record record = new GenericData.Record(new Schema.Parser().parse(schema));
        record.put("v", new Conversions.BigDecimalConversion().toBytes(new BigDecimal("-1.25"), null, null));

        assertThat(Received.from(format(schema, fields("$key", "$timestamp", "v")), write(record.getSchema(), record)))
                .hasToString("key-7@1234000000=-1.25");

        Rewritten out = new Rewritten(format(schema, fields("$key", "$timestamp", "v")), value -> 1234.567)
                .add(write(record.getSchema(), record));
        record.put("v", new Conversions.BigDecimalConversion().toBytes(new BigDecimal("1234.57"), null, null));
        assertThat(out.messages).containsExactly(write(record.getSchema(), record));
    }

    @ParameterizedTest
    @CsvSource({
        "timestamp-millis, -1500, -1500000000",
        "timestamp-micros, 1700000000123456, 1700000000123456000",
        "timestamp-nanos, 1700000000123456789, 1700000000123456789",
        "local-timestamp-millis, 7200000, 3600000000000",
        "local-timestamp-micros, 7200000001, 3600000001000",
        "unheard-of, 5, 5"
    })
    void readsATimeByItsMeaning(String type, long time, long nanos) throws IOException {
        String schema = record(
                "{'name':'t','type':['null',{'type':'long','logicalType':'" + type + "'}]},{'name':'v','type':'int'}");
        MessageFormat format = format(schema, fields("$key", "t", "v")).withZone(ZoneId.of("+01:00"));

        assertThat(Received.from(format, write(schema, "{'t':{'long':" + time + "},'v':1}")))
                .hasToString("key-7@" + nanos + "=1.0");
    }

    @Test
    void aStarTakesOnlyWhatCanBeANumber() throws IOException {
        String schema = record("""
                {'name':'note','type':['null','string']}, {'name':'x','type':['null','double']},
                {'name':'at','type':{'type':'long','logicalType':'timestamp-millis'}}, {'name':'y','type':'long'}""");

        assertThat(Received.from(
                        format(schema, fields("", "$timestamp", "*")),
                        write(schema, "{'note':null,'x':null,'at':5,'y':6}")))
                .hasToString("x@1234000000=NaN y@1234000000=6.0");
    }

    @Test
    void followsArraysAndMapsAndSurvivesDamage() throws IOException {
        Decoder decoder =
                format(BATCH, fields("site", "items.*.t", "items.*.v.*")).newDecoder(warning -> {});
        byte[] message = write(BATCH, BATCH_RECORD);
        Random random = new Random(5);
        for (int length = 0; length < message.length; length++) {
            assertThat(new Received()
                            .add(decoder, Arrays.copyOf(message, length))
                            .toString())
                    .startsWith("malformed: not an Avro record of its schema");
        }
        for (int i = 0; i < 5000; i++) {
            byte[] damaged = message.clone();
            damaged[random.nextInt(damaged.length)] = (byte) random.nextInt(256);
            assertThat(new Received().add(decoder, damaged).rejects).hasSizeLessThan(2);
        }

        assertThat(new Received().add(decoder, message)).hasToString("SOUTH/x@1=1.5 SOUTH/y@3=2.5");
    }

    /** Each value is multiplied by -1000.6, within an array whose run states its size. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'double'          | 2, 0                | -2001.2, -0.0
            'float'           | 1, 3e38             | -1000.6, -3.4028235e38
            'int'             | 1, -2147483648      | -1001, 2147483647
            ['null','long']   | null, {'long':-1}   | null, {'long':1001}
            'string'          | '1'                 | '-1000.6'
            {'type':'array','items':'int'} | [0, 1] | [0, -1001]
            {'type':'bytes','logicalType':'decimal','precision':5,'scale':1} | '\\u0001', '\\u007f' | '\\u00fc\\u0017', '\\u00fe\\u0079\\u0061'
            {'type':'fixed','name':'F','size':3,'logicalType':'decimal','precision':6,'scale':1} | '\\u0000\\u0000\\u0001' | '\\u00ff\\u00fc\\u0017'
            """)
    void rewritesValuesAsAvrosOwnWriterWould(String type, String before, String after) throws IOException {
        String schema = record("{'name':'m','type':{'type':'map','values':{'type':'record','name':'I','fields':["
                + "{'name':'v','type':{'type':'array','items':" + type + "}}]}}},{'name':'last','type':'string'}");
        FieldPaths fields = fields("$key", "$timestamp", before.startsWith("[") ? "m.*.v.0" : "m.*.v");
        Rewritten out = new Rewritten(format(schema, fields), value -> -1000.6 * value);

        assertThat(out.add(write(schema, "{'m':{'k':{'v':[" + before + "]}},'last':'z'}")).messages)
                .containsExactly(write(schema, "{'m':{'k':{'v':[" + after + "]}},'last':'z'}"));
    }

    @Test
    void rejectsSmallMessagesThatClaimMuch() {
        FieldPaths fields = fields("$key", "$timestamp", "v");
        byte[] huge = {-2, -1, -1, -1, -1, -1, -1, -1, 127};
        byte[] deep = new byte[100_000];
        Arrays.fill(deep, (byte) 2);

        assertThat(Received.from(format(record("{'name':'x','type':'string'}"), fields), huge)
                        .toString())
                .contains("ends too early");
        assertThat(Received.from(format(record("{'name':'x','type':{'type':'array','items':'null'}}"), fields), huge)
                        .toString())
                .contains("8388608 values");
        assertThat(Received.from(format(record("{'name':'x','type':['null','R']}"), fields), deep)
                        .toString())
                .contains("64 levels");
    }

    @Test
    void refusesWhatIsNoSchema() {
        assertThatThrownBy(() -> AvroSyntax.of("{")).hasMessageContaining("not a valid Avro schema");
        assertThatThrownBy(() -> AvroSyntax.of(record("{'name':'x','type':'Unknown'}")))
                .hasMessageContaining("Unknown");
    }

    static String record(String fields) {
        return ("{'type':'record','name':'R','fields':[" + fields + "]}").replace('\'', '"');
    }

    static byte[] write(String schemaText, String json) throws IOException {
        Schema schema = new Schema.Parser().parse(schemaText);
        return write(
                schema,
                new GenericDatumReader<>(schema)
                        .read(null, DecoderFactory.get().jsonDecoder(schema, json.replace('\'', '"'))));
    }

    private static byte[] write(Schema schema, Object record) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        BinaryEncoder inRuns = new EncoderFactory().configureBlockSize(64).blockingBinaryEncoder(bytes, null);
        new GenericDatumWriter<>(schema).write(record, inRuns);
        inRuns.flush();
        return bytes.toByteArray();
    }

    private static MessageFormat format(String schema, FieldPaths fields) {
        return MessageFormat.of(new MessageLayout(AvroSyntax.of(schema), fields), NANOSECONDS);
    }
}
