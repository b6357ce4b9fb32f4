package io.tapline.flink.internal;

import io.tapline.signal.SampleBlock;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.UncheckedIOException;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/** The Flink serializer for a {@link Codec}. Only the codec's name is sent with the job graph. */
public final class CodecSerializer<T> extends TypeSerializer<T> {
    private static final long serialVersionUID = 1L;

    private final String name;
    private transient Codec<T> codec;

    public CodecSerializer(Codec<T> codec) {
        this.name = codec.name();
        this.codec = codec;
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        in.defaultReadObject();
        codec = Codecs.named(name);
    }

    @Override
    public void serialize(T value, DataOutputView out) throws IOException {
        codec.writer().write(out, value);
    }

    @Override
    public T deserialize(DataInputView in) throws IOException {
        return codec.reader().read(in);
    }

    @Override
    public T deserialize(T reuse, DataInputView in) throws IOException {
        return deserialize(in);
    }

    @Override
    public T copy(T value) {
        if (codec.immutable()) {
            return value;
        }
        if (value instanceof SampleBlock block) {
            return codec.type()
                    .cast(new SampleBlock(
                            block.sensor(),
                            block.timeNanos(),
                            block.values().clone(),
                            block.periodNanos(),
                            block.edge(),
                            block.filled()));
        }
        try {
            DataOutputSerializer out = new DataOutputSerializer(256);
            serialize(value, out);
            return deserialize(new DataInputDeserializer(out.wrapAsByteBuffer()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public T copy(T value, T reuse) {
        return copy(value);
    }

    @Override
    public void copy(DataInputView in, DataOutputView out) throws IOException {
        serialize(deserialize(in), out);
    }

    @Override
    public boolean isImmutableType() {
        return codec.immutable();
    }

    @Override
    public TypeSerializer<T> duplicate() {
        return this;
    }

    /** Returns null, since this serializer never deserializes into an existing instance. */
    @Override
    public @Nullable T createInstance() {
        return null;
    }

    @Override
    public int getLength() {
        return -1;
    }

    @Override
    public TypeSerializerSnapshot<T> snapshotConfiguration() {
        return new CodecSnapshot<>(codec);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof CodecSerializer<?> that && name.equals(that.name);
    }

    @Override
    public int hashCode() {
        return name.hashCode();
    }
}
