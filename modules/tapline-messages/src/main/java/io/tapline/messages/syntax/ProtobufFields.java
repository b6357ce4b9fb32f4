package io.tapline.messages.syntax;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Descriptors.OneofDescriptor;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.WireFormat;
import io.tapline.formats.RecordLimits;
import io.tapline.messages.rewrite.NumberEncoding;
import io.tapline.messages.rewrite.ValueSpan;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An index of where each field of one Protobuf message is in its bytes. Fields may come in any order, repeat, or be
 * omitted, so all must be found before any is visited. Building the message instead could take a hundred times its
 * size.
 */
final class ProtobufFields {
    private static final int MOST_VALUES = 2 * RecordLimits.SAMPLES;

    final Descriptor type;

    private final byte[] bytes;
    private final @Nullable Place place;
    private final int[][] offsets;

    /** For each entry of {@link #offsets}, the offset of its packed run's length prefix, or 0 if it is not packed. */
    private final int[][] runs;

    private final int[] counts;
    private int values;

    /** Where a nested message is in the enclosing one: the occurrences of a field that are merged to form it. */
    private record Place(ProtobufFields outer, FieldDescriptor field, int from, int to) {}

    ProtobufFields(Descriptor type, byte[] bytes) {
        this(type, bytes, null);
    }

    private ProtobufFields(Descriptor type, byte[] bytes, @Nullable Place place) {
        this.place = place;
        this.type = type;
        this.bytes = bytes;
        counts = new int[type.getFields().size()];
        offsets = new int[counts.length][];
        runs = new int[counts.length][];
    }

    /** The occurrences of a field; each number of a packed run is one. */
    int count(FieldDescriptor field) {
        return counts[field.getIndex()];
    }

    /** A stream whose next item is the occurrence's value. */
    CodedInputStream open(FieldDescriptor field, int occurrence) {
        int offset = offset(field, occurrence);
        return CodedInputStream.newInstance(bytes, offset, bytes.length - offset);
    }

    int offset(FieldDescriptor field, int occurrence) {
        return offsets[field.getIndex()][occurrence];
    }

    /** The message that a run of a field's occurrences merge into. */
    ProtobufFields child(FieldDescriptor field, int from, int to) throws IOException {
        ProtobufFields child = new ProtobufFields(field.getMessageType(), bytes, new Place(this, field, from, to));
        for (int occurrence = from; occurrence < to; occurrence++) {
            CodedInputStream in = open(field, occurrence);
            int length = in.readRawVarint32();
            child.scan(offset(field, occurrence) + in.getTotalBytesRead(), length);
        }
        return child;
    }

    /** The span of an occurrence's number. For occurrence -1, it is where an omitted field would be inserted. */
    @Nullable
    ValueSpan span(FieldDescriptor field, int occurrence) throws IOException {
        NumberEncoding encoding = encodingOf(field);
        int bits = field.getJavaType() == FieldDescriptor.JavaType.INT ? Integer.SIZE : Long.SIZE;
        int tag = field.getNumber() << 3 | field.getLiteType().getWireType();
        if (occurrence < 0) {
            if (place != null && place.from() == place.to()) {
                return null;
            }
            ValueSpan frame = frameAt(bytes.length);
            int end = frame == null ? bytes.length : frame.end() + frame.size();
            return new ValueSpan(end, end, encoding, bits, 0, tag, frame);
        }
        int start = offset(field, occurrence);
        int run = runs[field.getIndex()][occurrence];
        ValueSpan frame = run == 0 ? frameAt(start) : length(run);
        if (field.getType() == FieldDescriptor.Type.STRING) {
            frame = length(start);
            return ValueSpan.of(frame.end(), frame.end() + frame.size(), encoding, 0, frame);
        }
        CodedInputStream in = open(field, occurrence);
        in.skipField(tag);
        return ValueSpan.of(start, start + in.getTotalBytesRead(), encoding, bits, frame);
    }

    private static NumberEncoding encodingOf(FieldDescriptor field) {
        return switch (field.getType()) {
            case DOUBLE -> NumberEncoding.DOUBLE;
            case FLOAT -> NumberEncoding.FLOAT;
            case SINT32, SINT64 -> NumberEncoding.ZIGZAG;
            case UINT32, UINT64 -> NumberEncoding.UNSIGNED_VARINT;
            case FIXED32, FIXED64 -> NumberEncoding.UNSIGNED_FIXED;
            case SFIXED32, SFIXED64 -> NumberEncoding.SIGNED_FIXED;
            case STRING -> NumberEncoding.TEXT;
            default -> NumberEncoding.SIGNED_VARINT;
        };
    }

    /**
     * The length prefix of the last part of this message that starts before the offset, or null if it is not nested.
     */
    private @Nullable ValueSpan frameAt(int offset) throws IOException {
        if (place == null) {
            return null;
        }
        int[] starts = place.outer().offsets[place.field().getIndex()];
        int after = -Arrays.binarySearch(starts, place.from(), place.to(), offset) - 1;
        return place.outer().length(starts[after - 1]);
    }

    /** The span of the length prefix at this offset, which must be directly inside this message. */
    private ValueSpan length(int offset) throws IOException {
        CodedInputStream in = CodedInputStream.newInstance(bytes, offset, bytes.length - offset);
        int counted = in.readRawVarint32();
        return ValueSpan.of(
                offset, offset + in.getTotalBytesRead(), NumberEncoding.UNSIGNED_VARINT, counted, frameAt(offset));
    }

    void scan(int start, int length) throws IOException {
        CodedInputStream in = CodedInputStream.newInstance(bytes, start, length);
        for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
            FieldDescriptor field = type.findFieldByNumber(WireFormat.getTagFieldNumber(tag));
            int wireType = WireFormat.getTagWireType(tag);
            if (field == null || wireType == field.getLiteType().getWireType()) {
                if (field != null) {
                    add(field, start + in.getTotalBytesRead(), 0);
                }
                if (!in.skipField(tag)) {
                    throw new InvalidProtocolBufferException("a group ends that never began");
                }
            } else if (field.isPackable() && wireType == WireFormat.WIRETYPE_LENGTH_DELIMITED) {
                scanPacked(field, in, start);
            } else {
                // Treating the field as absent would invent a zero.
                throw new InvalidProtocolBufferException("the field '" + field.getName() + "' has another type");
            }
        }
    }

    private void scanPacked(FieldDescriptor field, CodedInputStream in, int start) throws IOException {
        int tagOfOne = field.getNumber() << 3 | field.getLiteType().getWireType();
        int run = start + in.getTotalBytesRead();
        int outer = in.pushLimit(in.readRawVarint32());
        while (!in.isAtEnd()) {
            add(field, start + in.getTotalBytesRead(), run);
            in.skipField(tagOfOne);
        }
        in.popLimit(outer);
    }

    private void add(FieldDescriptor field, int offset, int run) throws IOException {
        if (++values > MOST_VALUES) {
            throw new InvalidProtocolBufferException(
                    RecordLimits.beyond(MOST_VALUES, "values in one message").detail());
        }
        int index = field.getIndex();
        int count = counts[index];
        OneofDescriptor choice = field.getContainingOneof();
        if (choice != null) {
            choice.getFields().forEach(other -> counts[other.getIndex()] = 0);
        }
        if (offsets[index] == null) {
            offsets[index] = new int[1];
            runs[index] = new int[1];
        } else if (count == offsets[index].length) {
            offsets[index] = Arrays.copyOf(offsets[index], 2 * count);
            runs[index] = Arrays.copyOf(runs[index], 2 * count);
        }
        offsets[index][count] = offset;
        runs[index][count] = run;
        counts[index] = count + 1;
    }
}
