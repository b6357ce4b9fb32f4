package io.tapline.flink.internal.runtime;

import java.io.IOException;
import org.apache.flink.api.common.ExecutionConfig;
import org.apache.flink.api.common.serialization.SerializerConfig;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.api.dag.Transformation;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.KeyedStream;
import org.apache.flink.streaming.api.transformations.PartitionTransformation;
import org.jspecify.annotations.Nullable;

/**
 * The input type of an operator that neither keeps nor changes a record. Flink copies each record for a chained
 * operator, by reflection for a POJO, and that costs more than packing it.
 */
final class NoCopyType<T> extends TypeInformation<T> {
    private static final long serialVersionUID = 1L;

    private final TypeInformation<T> type;

    private NoCopyType(TypeInformation<T> type) {
        this.type = type;
    }

    /** The same stream under this type. A keyed stream is not chained, and so not copied anyway. */
    static <T> DataStream<T> view(DataStream<T> input) {
        if (input instanceof KeyedStream) {
            return input;
        }
        // With no partitioner, this leaves no trace in the job's graph.
        Transformation<T> view = new PartitionTransformation<>(input.getTransformation(), null);
        view.setOutputType(new NoCopyType<>(input.getType()));
        return new DataStream<>(input.getExecutionEnvironment(), view);
    }

    @Override
    public TypeSerializer<T> createSerializer(SerializerConfig config) {
        return new Serializer<>(type.createSerializer(config));
    }

    /** Flink 1.20 has this form too. */
    public TypeSerializer<T> createSerializer(ExecutionConfig config) {
        return createSerializer(config.getSerializerConfig());
    }

    @Override
    public boolean isBasicType() {
        return type.isBasicType();
    }

    @Override
    public boolean isTupleType() {
        return false;
    }

    @Override
    public int getArity() {
        return type.getArity();
    }

    @Override
    public int getTotalFields() {
        return type.getTotalFields();
    }

    @Override
    public Class<T> getTypeClass() {
        return type.getTypeClass();
    }

    @Override
    public boolean isKeyType() {
        return false;
    }

    @Override
    public boolean canEqual(Object other) {
        return other instanceof NoCopyType;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof NoCopyType<?> that && type.equals(that.type);
    }

    @Override
    public int hashCode() {
        return type.hashCode();
    }

    @Override
    public String toString() {
        return type.toString();
    }

    /** The type's own serializer in all but copying, since the operator may have to read from the network. */
    private static final class Serializer<T> extends TypeSerializer<T> {
        private static final long serialVersionUID = 1L;

        private final TypeSerializer<T> own;

        Serializer(TypeSerializer<T> own) {
            this.own = own;
        }

        @Override
        public T copy(T value) {
            return value;
        }

        @Override
        public T copy(T value, T reuse) {
            return value;
        }

        @Override
        public void copy(DataInputView in, DataOutputView out) throws IOException {
            own.copy(in, out);
        }

        @Override
        public void serialize(T value, DataOutputView out) throws IOException {
            own.serialize(value, out);
        }

        @Override
        public T deserialize(DataInputView in) throws IOException {
            return own.deserialize(in);
        }

        @Override
        public T deserialize(T reuse, DataInputView in) throws IOException {
            return own.deserialize(reuse, in);
        }

        @Override
        public boolean isImmutableType() {
            return own.isImmutableType();
        }

        @Override
        public TypeSerializer<T> duplicate() {
            return new Serializer<>(own.duplicate());
        }

        @Override
        public T createInstance() {
            return own.createInstance();
        }

        @Override
        public int getLength() {
            return own.getLength();
        }

        @Override
        public TypeSerializerSnapshot<T> snapshotConfiguration() {
            return own.snapshotConfiguration();
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Serializer<?> that && own.equals(that.own);
        }

        @Override
        public int hashCode() {
            return own.hashCode();
        }
    }
}
