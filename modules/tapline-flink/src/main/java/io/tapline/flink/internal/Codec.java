package io.tapline.flink.internal;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * The binary encoding of one type. {@link CodecSerializer} turns it into a Flink serializer.
 *
 * @param name identifies the codec in savepoints, so it must never change
 * @param immutable whether Flink may share an instance instead of copying it
 */
public record Codec<T>(String name, Class<T> type, boolean immutable, Writer<T> writer, Reader<T> reader) {
    interface Writer<T> {
        void write(DataOutput out, T value) throws IOException;
    }

    interface Reader<T> {
        T read(DataInput in) throws IOException;
    }
}
