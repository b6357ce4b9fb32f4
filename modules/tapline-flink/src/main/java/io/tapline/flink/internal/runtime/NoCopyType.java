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
 * Wraps a type so that Flink does not copy records on their way into a chained operator. Flink's copy uses reflection
 * for a POJO, and costs more than packing the record. The operator must neither keep nor change its input.
 */
final class NoCopyType<T> extends TypeInformation<T> {
    private static final long serialVersionUID = 1L;

    private final TypeInformation<T> type;

    private NoCopyType(TypeInformation<T> type) {
        this.type = type;
    }

    /** Returns the same stream with its type wrapped. A keyed stream is not chained, so it is not copied anyway. */
    static <T> DataStream<T> view(DataStream<T> input) {
        if (input instanceof KeyedStream) {
            return input;
        }
        // A partition transformation without a partitioner adds nothing to the job graph.
        Transformation<T> view = new PartitionTransformation<>(input.getTransformation(), null);
        view.setOutputType(new NoCopyType<>(input.getType()));
        return new DataStream<>(input.getExecutionEnvironment(), view);
    }

    @Override
    public TypeSerializer<T> createSerializer(SerializerConfig config) {
        return new Serializer<>(type.createSerializer(config));
    }

    /** Implements a method that only Flink 1.20 has. */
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

    /** Skips copying, and delegates all else, since the operator may still have to read its input from the network. */
    private static final class Serializer<T> extends TypeSerializer<T> {
        private static final long serialVersionUID = 1L;

        private final TypeSerializer<T> delegate;

        Serializer(TypeSerializer<T> delegate) {
            this.delegate = delegate;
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
            delegate.copy(in, out);
        }

        @Override
        public void serialize(T value, DataOutputView out) throws IOException {
            delegate.serialize(value, out);
        }

        @Override
        public T deserialize(DataInputView in) throws IOException {
            return delegate.deserialize(in);
        }

        @Override
        public T deserialize(T reuse, DataInputView in) throws IOException {
            return delegate.deserialize(reuse, in);
        }

        @Override
        public boolean isImmutableType() {
            return delegate.isImmutableType();
        }

        @Override
        public TypeSerializer<T> duplicate() {
            return new Serializer<>(delegate.duplicate());
        }

        @Override
        public T createInstance() {
            return delegate.createInstance();
        }

        @Override
        public int getLength() {
            return delegate.getLength();
        }

        @Override
        public TypeSerializerSnapshot<T> snapshotConfiguration() {
            return delegate.snapshotConfiguration();
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Serializer<?> that && delegate.equals(that.delegate);
        }

        @Override
        public int hashCode() {
            return delegate.hashCode();
        }
    }
}
