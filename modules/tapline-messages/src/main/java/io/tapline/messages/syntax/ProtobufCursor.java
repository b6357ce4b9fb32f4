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

    /** Decodes to the default value of any scalar type, for fields that the message omits. */
    private static final byte[] ZEROS = new byte[Long.BYTES];

    /** Visits the members of the current object or array. */
    private interface Members {
        void visit(Visitor visitor) throws IOException, BadRecordException;
    }

    private record Scalar(ProtobufFields fields, FieldDescriptor field, int occurrence) {}

    private final Descriptor type;
    private @Nullable Scalar currentScalar;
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
            // No field has the number 0, so a bare message cannot be mistaken for a registry header.
            int start = SchemaIdHeader.starts(message) ? afterIndexes() : 0;
            ProtobufFields fields = new ProtobufFields(type, message);
            fields.scan(start, message.length - start);
            setMembers(Kind.OBJECT, each -> visitFields(fields, each));
            visitor.visit(null, 0);
        } catch (IOException e) {
            String why = String.valueOf(e.getMessage());
            throw new BadRecordException("not a Protobuf message of " + type.getFullName() + ": "
                    + (why.contains("ended unexpectedly") ? "it ends too early" : why));
        }
    }

    /**
     * Checks and skips the message indexes that follow the schema id. They are the path to the message's type in its
     * .proto file: a count and that many indexes, all in zigzag encoding, where a count of 0 means the first type. The
     * producer's file may differ from ours, so a path that leads to no type is accepted.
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
    public @Nullable ValueSpan span() throws IOException {
        return currentScalar == null
                ? null
                : currentScalar.fields().span(currentScalar.field(), currentScalar.occurrence());
    }

    private void visitFields(ProtobufFields fields, Visitor visitor) throws IOException, BadRecordException {
        for (FieldDescriptor field : fields.type.getFields()) {
            if (field.isRepeated()) {
                setMembers(field.isMapField() ? Kind.OBJECT : Kind.ARRAY, each -> visitItems(fields, field, each));
            } else if (fields.count(field) == 0 && field.hasPresence()) {
                setValue(Kind.UNSET);
            } else {
                moveTo(fields, field);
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
                moveTo(entry, entry.type.findFieldByNumber(1));
                key = text();
                moveTo(entry, entry.type.findFieldByNumber(2));
            } else {
                moveTo(fields, field, index, index + 1);
            }
            visitor.visit(key, index);
        }
    }

    private void moveTo(ProtobufFields fields, FieldDescriptor field) throws IOException {
        moveTo(fields, field, 0, fields.count(field));
    }

    /**
     * As Protobuf specifies, the last occurrence of a scalar wins, messages are merged, and an omitted scalar is zero.
     */
    private void moveTo(ProtobufFields fields, FieldDescriptor field, int from, int to) throws IOException {
        if (field.getType() != FieldDescriptor.Type.MESSAGE) {
            currentScalar = new Scalar(fields, field, from == to ? -1 : to - 1);
            if (from == to) {
                setScalar(field, CodedInputStream.newInstance(ZEROS), 0);
            } else {
                setScalar(field, fields.open(field, to - 1), fields.offset(field, to - 1));
            }
        } else if (field.getMessageType().getFullName().equals(TIMESTAMP)) {
            ProtobufFields stamp = fields.child(field, from, to);
            moveTo(stamp, stamp.type.findFieldByNumber(Timestamp.SECONDS_FIELD_NUMBER));
            long seconds = whole();
            moveTo(stamp, stamp.type.findFieldByNumber(Timestamp.NANOS_FIELD_NUMBER));
            setInstant(seconds, whole());
        } else if (field.getMessageType().getFile().getName().equals(WRAPPERS)) {
            ProtobufFields wrapper = fields.child(field, from, to);
            moveTo(wrapper, wrapper.type.findFieldByNumber(1));
        } else {
            setMembers(Kind.OBJECT, each -> visitFields(fields.child(field, from, to), each));
        }
    }

    private void setScalar(FieldDescriptor field, CodedInputStream in, int offset) throws IOException {
        switch (field.getType()) {
            case DOUBLE -> setNumber(in.readDouble());
            case FLOAT -> setNumber(in.readFloat());
            case INT32 -> setWhole(in.readInt32());
            case INT64 -> setWhole(in.readInt64());
            case SINT32 -> setWhole(in.readSInt32());
            case SINT64 -> setWhole(in.readSInt64());
            case SFIXED32 -> setWhole(in.readSFixed32());
            case SFIXED64 -> setWhole(in.readSFixed64());
            case UINT32 -> setWhole(Integer.toUnsignedLong(in.readUInt32()));
            case FIXED32 -> setWhole(Integer.toUnsignedLong(in.readFixed32()));
            case UINT64 -> setUnsigned(in.readUInt64());
            case FIXED64 -> setUnsigned(in.readFixed64());
            case BOOL -> setBoolean(in.readBool());
            case ENUM -> {
                int number = in.readEnum();
                EnumValueDescriptor constant = field.getEnumType().findValueByNumber(number);
                setValue(Kind.TEXT, constant == null ? Integer.toString(number) : constant.getName());
            }
            case STRING -> {
                int length = in.readRawVarint32();
                int start = length == 0 ? 0 : offset + in.getTotalBytesRead();
                setText(start, start + length);
            }
            default -> setValue(Kind.BYTES);
        }
    }

    private void setUnsigned(long value) {
        if (value >= 0) {
            setWhole(value);
        } else {
            setDecimal(Long.toUnsignedString(value));
        }
    }

    private void setMembers(Kind kind, Members visitMembers) {
        setValue(kind);
        members = visitMembers;
    }
}
