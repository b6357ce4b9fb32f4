package io.tapline.messages.syntax;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.EnumValueDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Timestamp;
import com.google.protobuf.WrappersProto;
import io.tapline.formats.BadRecordException;
import io.tapline.formats.RecordLimits;
import io.tapline.messages.registry.ForeignFraming;
import io.tapline.messages.registry.SchemaIdHeader;
import io.tapline.messages.rewrite.ValueSpan;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Shows a Protobuf message's fields in their declared order, under their declared names. */
final class ProtobufCursor extends DecodingCursor {
    private static final String TIMESTAMP = Timestamp.getDescriptor().getFullName();
    private static final String WRAPPERS = WrappersProto.getDescriptor().getName();

    /** Every scalar type reads zeros as its own default. */
    private static final byte[] ZEROS = new byte[Long.BYTES];

    /** Visits the members of the object or array at hand. */
    private interface Members {
        void visit(Visitor visitor) throws IOException, BadRecordException;
    }

    private record Scalar(ProtobufFields fields, FieldDescriptor field, int occurrence) {}

    private final Descriptor type;
    private @Nullable Scalar held;
    private Members members = visitor -> {};
    private int depth;

    ProtobufCursor(Descriptor type) {
        this.type = type;
    }

    @Override
    public void read(byte[] message, long kafkaMillis, Visitor visitor) throws BadRecordException {
        bytes = message;
        depth = 0;
        try {
            // No field has the number 0, so no bare message starts as a header does.
            int start = SchemaIdHeader.starts(message) ? afterIndexes() : 0;
            ProtobufFields fields = new ProtobufFields(type, message);
            fields.scan(start, message.length - start);
            holdMembers(Kind.OBJECT, each -> visitFields(fields, each));
            visitor.visit(null, 0);
        } catch (IOException e) {
            String why = String.valueOf(e.getMessage());
            throw new BadRecordException("not a Protobuf message of " + type.getFullName() + ": "
                    + (why.contains("ended unexpectedly") ? "it ends too early" : why));
        }
    }

    /**
     * The header goes on with the way to the message's type in its file: a count and as many indexes, all in zigzag,
     * where a count of 0 stands for the first type. The writer's file may not be ours, so a way that leads nowhere passes.
     */
    private int afterIndexes() throws IOException, BadRecordException {
        ForeignFraming.refuseTypeName(bytes);
        CodedInputStream in =
                CodedInputStream.newInstance(bytes, SchemaIdHeader.LENGTH, bytes.length - SchemaIdHeader.LENGTH);
        int count = in.readSInt32();
        if (count < 0) {
            throw new InvalidProtocolBufferException("its header has no message indexes");
        }
        Descriptor named = null;
        List<Descriptor> choices = type.getFile().getMessageTypes();
        for (int step = 0; step < Math.max(count, 1); step++) {
            int index = count == 0 ? 0 : in.readSInt32();
            named = index >= 0 && index < choices.size() ? choices.get(index) : null;
            choices = named == null ? List.of() : named.getNestedTypes();
        }
        if (named != null && !named.equals(type)) {
            throw new InvalidProtocolBufferException("if the writer's file has the descriptor's order of messages,"
                    + " its header names " + named.getFullName());
        }
        return SchemaIdHeader.LENGTH + in.getTotalBytesRead();
    }

    @Override
    public void forEach(Visitor visitor) throws IOException, BadRecordException {
        RecordLimits.checkDepth(++depth);
        members.visit(visitor);
        depth--;
    }

    @Override
    public @Nullable ValueSpan hole() throws IOException {
        return held == null ? null : held.fields().hole(held.field(), held.occurrence());
    }

    private void visitFields(ProtobufFields fields, Visitor visitor) throws IOException, BadRecordException {
        for (FieldDescriptor field : fields.type.getFields()) {
            if (field.isRepeated()) {
                holdMembers(field.isMapField() ? Kind.OBJECT : Kind.ARRAY, each -> visitItems(fields, field, each));
            } else if (fields.count(field) == 0 && field.hasPresence()) {
                hold(Kind.UNSET);
            } else {
                arriveAt(fields, field);
            }
            visitor.visit(field.getName(), field.getIndex());
        }
    }

    private void visitItems(ProtobufFields fields, FieldDescriptor field, Visitor visitor)
            throws IOException, BadRecordException {
        for (int index = 0; index < fields.count(field); index++) {
            String key = null;
            if (field.isMapField()) {
                ProtobufFields entry = fields.child(field, index, index + 1);
                arriveAt(entry, entry.type.findFieldByNumber(1));
                key = text();
                arriveAt(entry, entry.type.findFieldByNumber(2));
            } else {
                arriveAt(fields, field, index, index + 1);
            }
            visitor.visit(key, index);
        }
    }

    private void arriveAt(ProtobufFields fields, FieldDescriptor field) throws IOException {
        arriveAt(fields, field, 0, fields.count(field));
    }

    /** Of several occurrences, the last scalar counts, and messages merge. None at all is a zero. */
    private void arriveAt(ProtobufFields fields, FieldDescriptor field, int from, int to) throws IOException {
        if (field.getType() != FieldDescriptor.Type.MESSAGE) {
            held = new Scalar(fields, field, from == to ? -1 : to - 1);
            if (from == to) {
                holdScalar(field, CodedInputStream.newInstance(ZEROS), 0);
            } else {
                holdScalar(field, fields.open(field, to - 1), fields.offset(field, to - 1));
            }
        } else if (field.getMessageType().getFullName().equals(TIMESTAMP)) {
            ProtobufFields stamp = fields.child(field, from, to);
            arriveAt(stamp, stamp.type.findFieldByNumber(Timestamp.SECONDS_FIELD_NUMBER));
            long seconds = whole();
            arriveAt(stamp, stamp.type.findFieldByNumber(Timestamp.NANOS_FIELD_NUMBER));
            holdInstant(seconds, whole());
        } else if (field.getMessageType().getFile().getName().equals(WRAPPERS)) {
            ProtobufFields wrapper = fields.child(field, from, to);
            arriveAt(wrapper, wrapper.type.findFieldByNumber(1));
        } else {
            holdMembers(Kind.OBJECT, each -> visitFields(fields.child(field, from, to), each));
        }
    }

    private void holdScalar(FieldDescriptor field, CodedInputStream in, int offset) throws IOException {
        switch (field.getType()) {
            case DOUBLE -> holdNumber(in.readDouble());
            case FLOAT -> holdNumber(in.readFloat());
            case INT32 -> holdWhole(in.readInt32());
            case INT64 -> holdWhole(in.readInt64());
            case SINT32 -> holdWhole(in.readSInt32());
            case SINT64 -> holdWhole(in.readSInt64());
            case SFIXED32 -> holdWhole(in.readSFixed32());
            case SFIXED64 -> holdWhole(in.readSFixed64());
            case UINT32 -> holdWhole(Integer.toUnsignedLong(in.readUInt32()));
            case FIXED32 -> holdWhole(Integer.toUnsignedLong(in.readFixed32()));
            case UINT64 -> holdUnsigned(in.readUInt64());
            case FIXED64 -> holdUnsigned(in.readFixed64());
            case BOOL -> holdBoolean(in.readBool());
            case ENUM -> {
                int number = in.readEnum();
                EnumValueDescriptor constant = field.getEnumType().findValueByNumber(number);
                hold(Kind.TEXT, constant == null ? Integer.toString(number) : constant.getName());
            }
            case STRING -> {
                int length = in.readRawVarint32();
                int start = length == 0 ? 0 : offset + in.getTotalBytesRead();
                holdText(start, start + length);
            }
            default -> hold(Kind.BYTES);
        }
    }

    private void holdUnsigned(long value) {
        if (value >= 0) {
            holdWhole(value);
        } else {
            holdDecimal(Long.toUnsignedString(value));
        }
    }

    private void holdMembers(Kind kind, Members held) {
        hold(kind);
        members = held;
    }
}
