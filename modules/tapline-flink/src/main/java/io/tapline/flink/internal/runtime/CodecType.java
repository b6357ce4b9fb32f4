package io.tapline.flink.internal.runtime;

import io.tapline.flink.internal.Codec;
import io.tapline.flink.internal.CodecSerializer;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.flink.api.common.ExecutionConfig;
import org.apache.flink.api.common.serialization.SerializerConfig;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.java.typeutils.PojoField;
import org.apache.flink.api.java.typeutils.PojoTypeInfo;
import org.jspecify.annotations.Nullable;

/**
 * The type information for a {@link Codec}. It extends {@link PojoTypeInfo} so that Flink SQL sees the type's columns.
 */
public final class CodecType<T> extends PojoTypeInfo<T> {
    private static final long serialVersionUID = 1L;

    private final CodecSerializer<T> serializer;

    private CodecType(Codec<T> codec, List<PojoField> fields) {
        super(codec.type(), fields);
        serializer = new CodecSerializer<>(codec);
    }

    public static <T> TypeInformation<T> withColumns(Codec<T> codec) {
        PojoTypeInfo<T> pojo = (PojoTypeInfo<T>) TypeInformation.of(codec.type());
        return new CodecType<>(
                codec,
                IntStream.range(0, pojo.getArity())
                        .mapToObj(pojo::getPojoFieldAt)
                        .toList());
    }

    public static <T> TypeInformation<T> opaque(Codec<T> codec) {
        return new CodecType<>(codec, List.of());
    }

    @Override
    public TypeSerializer<T> createSerializer(SerializerConfig config) {
        return serializer;
    }

    /** Overrides a method that only Flink 1.20 has, which would otherwise create a POJO serializer. */
    public TypeSerializer<T> createSerializer(ExecutionConfig config) {
        return serializer;
    }

    @Override
    public boolean canEqual(Object other) {
        return other instanceof CodecType;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof CodecType<?> that && serializer.equals(that.serializer);
    }

    @Override
    public int hashCode() {
        return serializer.hashCode();
    }
}
