package io.tapline.messages;

import static io.tapline.messages.Received.fields;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.google.protobuf.DescriptorProtos.FileDescriptorSet;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FileDescriptor;
import com.google.protobuf.DynamicMessage;
import com.google.protobuf.TextFormat;
import io.tapline.messages.MessageFormat.Kind;
import io.tapline.messages.syntax.AvroSyntax;
import io.tapline.messages.syntax.ProtobufSyntax;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.EncoderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Booleans are read as 1 and 0, and written back as booleans. JSON has apostrophes for quotes. */
class BooleanValuesTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            json   | v        | {'v':true}                | 1.0             | {'v':false}
            json   | v        | {'v': false ,'w':true}    | 0.0             | {'v': true ,'w':true}
            json   | v        | {'v':[true,null,'False']} | [1.0, NaN, 0.0] | {'v':[false,null,'True']}
            json   | * v      | {'v':true,'w':false}      | 1.0             | {'v':false,'w':false}
            csv    | 2        | true, 'TRUE' ,1           | 1.0             | true, 'FALSE' ,1
            csv    | 1        | false                     | 0.0             | true
            influx | fields.v | m w=t,v=F 5               | 0.0             | m w=t,v=true 5
            influx | fields.v | m v='true' 5              | 1.0             | m v='false' 5
            """)
    void aNamedFieldOfTextIsReadAndInverted(String kind, String values, String text, String read, String inverted) {
        MessageFormat format = textFormat(kind, values);
        byte[] message = text.replace('\'', '"').getBytes(UTF_8);

        Received received = Received.from(format, message);

        assertThat(received.readings).hasSize(1);
        assertThat(received.toString()).endsWith("=" + read);
        assertThat(new String(invert(format, message), UTF_8)).isEqualTo(inverted.replace('\'', '"'));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            json   | *        | {'a':true,'b':[false],'c':'true','n':7}
            json   | *.v      | [{'v':true},{'v':'true'},{'v':7}]
            influx | fields.* | m a=t,n=7 5
            """)
    void aWildcardPassesOverThem(String kind, String values, String text) {
        Received received = Received.from(textFormat(kind, values), text.replace('\'', '"'));

        assertThat(received.readings).hasSize(1);
        assertThat(received.toString()).endsWith("=7.0");
    }

    @ParameterizedTest
    @CsvSource({"-3, false", "0.5, false", "0.51, true", "1e300, true"})
    void aResultAboveOneHalfIsTrue(double result, boolean expected) throws IOException {
        Rewritten json = new Rewritten(textFormat("json", "v"), value -> result).add("{\"v\":true}".getBytes(UTF_8));
        Rewritten avro = new Rewritten(avroFormat(), value -> result).add(avro(true, false));

        assertThat(json.messages).containsExactly(("{\"v\":" + expected + "}").getBytes(UTF_8));
        assertThat(avro.messages).containsExactly(avro(expected, expected));
    }

    @Test
    void avroHasThemInFieldsAndUnions() throws IOException {
        assertThat(Received.from(avroFormat(), avro(true, false)))
                .hasToString("key-7/a@1234000000=1.0 key-7/b@1234000000=0.0");
        assertThat(invert(avroFormat(), avro(true, false))).isEqualTo(avro(false, true));
    }

    @Test
    void protobufLeavesFalseOutAndPacksArrays() throws Exception {
        FileDescriptorProto file = TextFormat.parse("""
                name: "valve.proto" syntax: "proto3"
                message_type { name: "Valve"
                  field { number: 1 name: "a" type: TYPE_BOOL }
                  field { number: 2 name: "b" type: TYPE_BOOL label: LABEL_REPEATED }
                  field { number: 3 name: "in" type: TYPE_MESSAGE type_name: "Valve" } }""", FileDescriptorProto.class);
        Descriptor type = FileDescriptor.buildFrom(file, new FileDescriptor[0]).findMessageTypeByName("Valve");
        byte[] set = FileDescriptorSet.newBuilder().addFile(file).build().toByteArray();
        MessageFormat format = MessageFormat.of(
                new MessageLayout(ProtobufSyntax.of(set, "Valve"), fields("$key", "$timestamp", "a b in.a")),
                NANOSECONDS);
        byte[] message = protobuf(type, "a: true b: [true, false] in {}").toByteArray();

        assertThat(Received.from(format, message))
                .hasToString("key-7/a@1234000000=1.0 key-7/b@1234000000=[1.0, 0.0] key-7/in.a@1234000000=0.0");
        assertThat(DynamicMessage.parseFrom(type, invert(format, message)).toByteArray())
                .isEqualTo(protobuf(type, "b: [false, true] in {a: true}").toByteArray());
    }

    private static MessageFormat textFormat(String kind, String values) {
        return kind.equals("influx")
                ? MessageFormat.of(MessageLayout.influx(new FieldPaths("series", null, List.of(values))), NANOSECONDS)
                : new MessageFormat(
                        kind.equals("csv") ? Kind.CSV : Kind.JSON, NANOSECONDS, fields("$key", "$timestamp", values));
    }

    private static MessageFormat avroFormat() {
        String schema = """
                {"type": "record", "name": "Valve", "fields": [
                  {"name": "a", "type": "boolean"}, {"name": "b", "type": ["null", "boolean"]}]}""";
        return MessageFormat.of(
                new MessageLayout(AvroSyntax.of(schema), fields("$key", "$timestamp", "a b")), NANOSECONDS);
    }

    private static byte[] avro(boolean a, boolean b) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        BinaryEncoder out = EncoderFactory.get().directBinaryEncoder(bytes, null);
        out.writeBoolean(a);
        out.writeIndex(1);
        out.writeBoolean(b);
        return bytes.toByteArray();
    }

    private static DynamicMessage protobuf(Descriptor type, String text) throws IOException {
        DynamicMessage.Builder message = DynamicMessage.newBuilder(type);
        TextFormat.merge(text, message);
        return message.build();
    }

    private static byte[] invert(MessageFormat format, byte[] message) {
        return new Rewritten(format, value -> 1 - value).add(message).messages.get(0);
    }
}
