package io.tapline.messages.syntax;

import com.google.protobuf.AnyProto;
import com.google.protobuf.DescriptorProtos;
import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.google.protobuf.DescriptorProtos.FileDescriptorSet;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.DescriptorValidationException;
import com.google.protobuf.Descriptors.FileDescriptor;
import com.google.protobuf.DurationProto;
import com.google.protobuf.EmptyProto;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.StructProto;
import com.google.protobuf.TimestampProto;
import com.google.protobuf.WrappersProto;
import io.tapline.design.InvalidInputException;
import io.tapline.text.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;

/** Protobuf messages of one type, bare or behind a registry's header. */
public final class ProtobufSyntax {
    private static final String HOW = "protoc --include_imports --descriptor_set_out=FILE";

    /** The files that a descriptor set may import without containing them. */
    private static final List<FileDescriptor> WELL_KNOWN = List.of(
            AnyProto.getDescriptor(),
            DescriptorProtos.getDescriptor(),
            DurationProto.getDescriptor(),
            EmptyProto.getDescriptor(),
            StructProto.getDescriptor(),
            TimestampProto.getDescriptor(),
            WrappersProto.getDescriptor());

    private ProtobufSyntax() {}

    /** The message with this full name, in a serialized {@code FileDescriptorSet}. */
    public static MessageSyntax of(byte[] descriptorSet, String message) {
        List<String> names = messagesIn(descriptorSet);
        if (!names.contains(message)) {
            throw new InvalidInputException("the descriptor has no message " + Text.quoted(message) + "; it has "
                    + Text.printable(String.join(", ", names)));
        }
        return () ->
                new ProtobufCursor(Objects.requireNonNull(types(descriptorSet).get(message)));
    }

    /** The full names of a set's messages. */
    public static List<String> messagesIn(byte[] descriptorSet) {
        return List.copyOf(types(descriptorSet).keySet());
    }

    private static SortedMap<String, Descriptor> types(byte[] descriptorSet) {
        SortedMap<String, Descriptor> types = new TreeMap<>();
        try {
            List<FileDescriptorProto> waiting =
                    new ArrayList<>(FileDescriptorSet.parseFrom(descriptorSet).getFileList());
            Map<String, FileDescriptor> built = new HashMap<>();
            WELL_KNOWN.forEach(file -> built.put(file.getName(), file));
            waiting.removeIf(file -> built.containsKey(file.getName()));
            while (!waiting.isEmpty()) {
                FileDescriptorProto next = waiting.stream()
                        .filter(file -> built.keySet().containsAll(file.getDependencyList()))
                        .findFirst()
                        .orElseThrow(() -> new InvalidInputException("the descriptor lacks what "
                                + Text.quoted(waiting.get(0).getName()) + " imports; make it with " + HOW));
                waiting.remove(next);
                FileDescriptor file = FileDescriptor.buildFrom(
                        next, next.getDependencyList().stream().map(built::get).toArray(FileDescriptor[]::new));
                built.put(file.getName(), file);
                addAll(file.getMessageTypes(), types);
            }
        } catch (InvalidProtocolBufferException e) {
            throw notASet();
        } catch (DescriptorValidationException e) {
            throw new InvalidInputException("the descriptor is not valid: " + Text.printable(e.getDescription()));
        }
        if (types.isEmpty()) {
            throw notASet();
        }
        return types;
    }

    private static void addAll(List<Descriptor> messages, Map<String, Descriptor> types) {
        for (Descriptor message : messages) {
            if (!message.getOptions().getMapEntry()) {
                types.put(message.getFullName(), message);
                addAll(message.getNestedTypes(), types);
            }
        }
    }

    private static InvalidInputException notASet() {
        return new InvalidInputException("not a FileDescriptorSet; make one from the .proto file with " + HOW);
    }
}
