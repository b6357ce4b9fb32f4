package io.tapline.messages;

import static io.tapline.messages.Received.fields;
import static io.tapline.messages.Received.framed;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.google.protobuf.DescriptorProtos.FileDescriptorSet;
import com.google.protobuf.Descriptors.FileDescriptor;
import com.google.protobuf.DynamicMessage;
import com.google.protobuf.StringValue;
import com.google.protobuf.TextFormat;
import com.google.protobuf.TimestampProto;
import com.google.protobuf.UnknownFieldSet;
import com.google.protobuf.WrappersProto;
import io.tapline.messages.syntax.MessageOutline;
import io.tapline.messages.syntax.MessageSyntax;
import io.tapline.messages.syntax.ProtobufSyntax;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Reads what protobuf-java's own writer makes. */
class ProtobufMessageTest {
    private static final String FILE = """
            name: "plant.proto" package: "plant" syntax: "proto3"
            dependency: ["google/protobuf/timestamp.proto", "google/protobuf/wrappers.proto"]
            message_type { name: "Other" }
            message_type { name: "Reading"
              field { number: 1 name: "id" type: TYPE_STRING }
              field { number: 2 name: "at" type: TYPE_MESSAGE type_name: ".google.protobuf.Timestamp" }
              field { number: 3 name: "level" type: TYPE_DOUBLE }
              field { number: 4 name: "block" type: TYPE_SINT32 label: LABEL_REPEATED }
              field { number: 5 name: "boxed" type: TYPE_MESSAGE type_name: ".google.protobuf.FloatValue" }
              field { number: 6 name: "count" type: TYPE_UINT64 oneof_index: 0 }
              field { number: 7 name: "small" type: TYPE_FIXED32 oneof_index: 0 }
              field { number: 8 name: "named" type: TYPE_MESSAGE type_name: "NamedEntry" label: LABEL_REPEATED }
              field { number: 9 name: "parts" type: TYPE_MESSAGE type_name: "Reading" label: LABEL_REPEATED }
              field { number: 10 name: "state" type: TYPE_ENUM type_name: "State" }
              field { number: 11 name: "inner" type: TYPE_MESSAGE type_name: "Reading" }
              oneof_decl { name: "choice" }
              nested_type { name: "NamedEntry" options { map_entry: true }
                field { number: 1 name: "key" type: TYPE_STRING } field { number: 2 name: "value" type: TYPE_INT32 } }
              enum_type { name: "State" value { name: "GOOD" number: 0 } value { name: "BAD" number: 1 } } }""";

    private final FileDescriptorProto file = TextFormat.parse(FILE, FileDescriptorProto.class);
    private final byte[] set =
            FileDescriptorSet.newBuilder().addFile(file).build().toByteArray();
    private final MessageSyntax syntax = ProtobufSyntax.of(set, "plant.Reading");

    ProtobufMessageTest() throws Exception {}

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            id       | level         | level: 1.5                              | a@2000000003=1.5
            id state | level         | ``                                      | a/GOOD@2000000003=0.0
            id       | block         | block: [-1, 0, 300]                     | a@2000000003=[-1.0, 0.0, 300.0]
            id       | boxed         | boxed {}                                | a@2000000003=0.0
            id       | boxed         | ``                                      | a@2000000003=NaN
            id       | count         | count: 18446744073709551615             | a@2000000003=1.8446744073709552E19
            id       | *             | small: 4294967295                       | a/level@2000000003=0.0 a/small@2000000003=4.294967295E9
            id       | named.*       | named {key:'x' value:-2} named {key:'y'} | a/x@2000000003=-2.0 a/y@2000000003=0.0
            parts.*.id | parts.*.level | parts {id:'b' level:1} parts {id:'c'} | b@2000000003=1.0 c@2000000003=0.0
            id       | inner.level   | ``                                      | malformed: the field 'inner.level' is missing
            """)
    void readsFieldsByTheirMeaning(String sensor, String values, String text, String expected) throws Exception {
        ByteString message = write("id: 'a' at {seconds: 2 nanos: 3} " + text);

        assertThat(Received.from(format(fields(sensor, "at", values)), message.toByteArray()))
                .hasToString(expected);
    }

    /** Names of odd and even length went different ways as Confluent's indexes. */
    @ParameterizedTest
    @CsvSource({"Reading", "Readings", "R"})
    void namesApicuriosFraming(String type) throws Exception {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        // Apicurio's Ref has the same single field.
        StringValue.of(type).writeDelimitedTo(body);
        write("id: 'a' at {seconds: 2} level: 1").writeTo(body);

        assertThat(Received.from(format(fields("id", "at", "level")), framed(4, body.toByteArray()))
                        .toString())
                .startsWith("malformed: the message has Apicurio's Protobuf framing, with the type's name '" + type);
    }

    @Test
    void namesGluesFraming() throws Exception {
        byte[] header = new byte[18];
        header[0] = 3;
        byte[] message = ByteString.copyFrom(header)
                .concat(write("id: 'a' at {seconds: 2}"))
                .toByteArray();

        assertThat(Received.from(format(fields("id", "at", "level")), message).toString())
                .contains("malformed", "AWS Glue");
    }

    @Test
    void mergesMessagesThatFollowEachOtherAndSkipsUnknownFields() throws Exception {
        ByteString unpackedAndUnknown = UnknownFieldSet.newBuilder()
                .mergeVarintField(4, 6)
                .mergeVarintField(99, 1)
                .build()
                .toByteString();
        ByteString message = write("level: 1 block: [1] count: 5 inner {id: 'a'}")
                .concat(unpackedAndUnknown)
                .concat(write("level: 2 block: [2] small: 6 inner {at {nanos: 7}}"));

        assertThat(Received.from(format(fields("inner.id", "inner.at", "*")), message.toByteArray()))
                .hasToString("a/level@7=2.0 a/block@7=[1.0, 3.0, 2.0] a/small@7=6.0");
    }

    /** Each value is lowered by 300.25. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            level           | level: 1 id: 'a'              | level: -299.25 id: 'a'
            level           | id: 'a'                       | level: -300.25 id: 'a'
            block           | block: [300, 0] state: BAD    | block: [0, -300] state: BAD
            count           | count: 5                      | count: 0
            small           | small: 1000                   | small: 700
            boxed           | boxed {}                      | boxed {value: -300.25}
            boxed           | id: 'a'                       | id: 'a'
            id              | id: '1'                       | id: '-299.25'
            named.*         | named {key:'x' value:1}       | named {key:'x' value:-299}
            level inner.level inner.inner.level inner.inner.block | inner {inner {block: [1]}} | level: -300.25 inner {level: -300.25 inner {level: -300.25 block: [-299]}}
            """)
    void rewritesValuesThatProtobufsOwnReaderFinds(String values, String before, String after) throws Exception {
        Rewritten out = new Rewritten(format(fields("$key", "$timestamp", values)), value -> value - 300.25);

        assertThat(normal(out.add(write(before).toByteArray()).messages.get(0))).isEqualTo(write(after));
    }

    @Test
    void rewritesMergedMessagesWhoseLengthsGrowAndKeepsUnknownFields() throws Exception {
        ByteString unknown =
                UnknownFieldSet.newBuilder().mergeVarintField(99, 1).build().toByteString();
        String many = ", 1".repeat(100);
        ByteString before =
                write("inner {block: [1" + many + "]}").concat(unknown).concat(write("inner {block: [2]}"));
        Rewritten out = new Rewritten(format(fields("$key", "$timestamp", "inner.block")), value -> 1000 * value);

        assertThat(out.add(before.toByteArray()).messages)
                .containsExactly(write("inner {block: [1000" + many.replace("1", "1000") + "]}")
                        .concat(unknown)
                        .concat(write("inner {block: [2000]}"))
                        .toByteArray());
    }

    @Test
    void readsTheIndexesOfARegistrysHeader() throws Exception {
        assertThat(behind(2, 2)).isEqualTo("a@3=1.0");
        assertThat(behind(4, 18, 2)).isEqualTo("a@3=1.0");
        assertThat(behind(0)).endsWith("its header names plant.Other");
    }

    @Test
    void rejectsWhatIsNotItsMessage() throws Exception {
        MessageFormat format = format(fields("id", "at", "level"));
        byte[] levelAsInteger = {3 << 3, 1};

        assertThat(Received.from(format, levelAsInteger).toString()).endsWith("the field 'level' has another type");
        assertThat(Received.from(format, new byte[] {10, 100, 1}).toString()).endsWith("it ends too early");
        assertThat(Received.from(
                                format,
                                write("id: 'a' at {seconds: 99999999999}").toByteArray())
                        .toString())
                .contains("outside the years");
    }

    @Test
    void rejectsMessagesBeyondTheLimits() throws Exception {
        byte[] packedZeros = Arrays.copyOf(new byte[] {4 << 3 | 2, -128, -128, -128, 3}, 5 + (3 << 21));
        byte[] emptyParts = new byte[4_000_000];
        for (int at = 0; at < emptyParts.length; at += 2) {
            emptyParts[at] = 9 << 3 | 2;
        }
        MessageFormat format = format(fields("id", "at", "parts.*.level"));

        assertThat(Received.from(format, packedZeros).toString()).contains("limit of 2097152 values");
        assertThat(Received.from(format, emptyParts).toString()).contains("limit of 262144 matches");
    }

    @Test
    void survivesDamage() throws Exception {
        Decoder decoder = format(fields("id", "at", "* named.* parts.*.*")).newDecoder(warning -> {});
        byte[] message = framed(
                1,
                ByteString.copyFrom(new byte[] {2, 2})
                        .concat(write(
                                "id: 'a' at {seconds: 2} boxed {value: 1} named {key: 'x'} parts {block: [1, 2]}"))
                        .toByteArray());
        Rewritten rewritten = new Rewritten(format(fields("id", "at", "* named.* parts.*.*")), value -> value - 300);
        Random random = new Random(6);
        for (int i = 0; i < 10_000; i++) {
            byte[] damaged = message.clone();
            damaged[random.nextInt(damaged.length)] = (byte) random.nextInt(256);
            assertThat(new Received().add(decoder, damaged).rejects).hasSizeLessThan(2);
            assertThat(rewritten.add(damaged).faults.size() + rewritten.messages.size())
                    .isGreaterThan(i);
        }

        assertThat(new Received().add(decoder, message).readings).hasSize(5);
    }

    @Test
    void outlinesAMessageWithinTheLimitOnNesting() throws Exception {
        byte[] deep = write("inner {".repeat(70) + "}".repeat(70)).toByteArray();

        Message bare = new Message(null, null, -1, null, Message.Headers.NONE);
        assertThat(MessageOutline.of(
                        syntax.newCursor(), write("at {} block: [4]").toByteArray(), bare, 4))
                .extracting(leaf -> leaf.path() + " " + leaf.kind() + " " + leaf.text())
                .containsExactly("id TEXT ", "at INSTANT 1970-01-01T00:00:00Z", "level NUMBER 0.0", "block.* NUMBER 4");
        assertThatThrownBy(() -> MessageOutline.of(syntax.newCursor(), deep, bare, 1000))
                .hasMessageContaining("64 levels");
    }

    @Test
    void explainsADescriptorThatWillNotDo() {
        byte[] lacking = FileDescriptorSet.newBuilder()
                .addFile(file.toBuilder().addDependency("units.proto"))
                .build()
                .toByteArray();

        assertThatThrownBy(() -> ProtobufSyntax.of(set, "Reading")).hasMessageEndingWith("plant.Other, plant.Reading");
        assertThatThrownBy(() -> ProtobufSyntax.of(lacking, "plant.Reading")).hasMessageContaining("--include_imports");
        assertThatThrownBy(() -> ProtobufSyntax.of(
                        ByteString.copyFromUtf8("syntax = \"proto3\";").toByteArray(), "x"))
                .hasMessageContaining("not a FileDescriptorSet");
    }

    private String behind(int... indexes) throws Exception {
        ByteString.Output bytes = ByteString.newOutput();
        for (int index : indexes) {
            bytes.write(index);
        }
        write("id: 'a' at {nanos: 3} level: 1").writeTo(bytes);
        return Received.from(
                        format(fields("id", "at", "level")),
                        framed(9, bytes.toByteString().toByteArray()))
                .toString();
    }

    private ByteString write(String text) throws Exception {
        DynamicMessage.Builder message = builder();
        TextFormat.merge(text, message);
        return message.build().toByteString();
    }

    /** With its fields in the writer's order. */
    private ByteString normal(byte[] message) throws Exception {
        return builder().mergeFrom(message).build().toByteString();
    }

    private DynamicMessage.Builder builder() throws Exception {
        FileDescriptor[] imports = {TimestampProto.getDescriptor(), WrappersProto.getDescriptor()};
        return DynamicMessage.newBuilder(FileDescriptor.buildFrom(file, imports).findMessageTypeByName("Reading"));
    }

    private MessageFormat format(FieldPaths fields) {
        return MessageFormat.of(new MessageLayout(syntax, fields), NANOSECONDS);
    }
}
