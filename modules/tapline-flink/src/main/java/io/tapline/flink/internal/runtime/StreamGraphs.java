package io.tapline.flink.internal.runtime;

import io.tapline.design.InvalidInputException;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.dag.Transformation;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.operators.ChainingStrategy;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.transformations.PhysicalTransformation;
import org.apache.flink.streaming.api.transformations.UnionTransformation;

/** Helpers for adding operators to a job's graph, some of which need Flink's internal API. */
public final class StreamGraphs {
    private StreamGraphs() {}

    /**
     * Chains an operator to its input, at the same parallelism. With a different one, Flink would rebalance the records
     * and mix up their order. The operator gets no copy of a record, so it must neither keep nor change one.
     */
    public static <I, O> SingleOutputStreamOperator<O> chain(
            DataStream<I> input, String name, TypeInformation<O> type, OneInputStreamOperator<I, O> operator) {
        Transformation<I> before = input.getTransformation();
        if (before instanceof UnionTransformation<I>
                && before.getInputs().stream().anyMatch(part -> part.getParallelism() != before.getParallelism())) {
            throw new InvalidInputException("the input is a union of streams with different parallelism, which would"
                    + " mix the order of a sensor's records; give them the same, or key the union by sensor");
        }
        SingleOutputStreamOperator<O> added = NoCopyType.view(input).transform(name, type, operator);
        added.getTransformation().setParallelism(before.getParallelism(), before.isParallelismConfigured());
        // Before Flink 2, an operator starts a chain of its own by default.
        ((PhysicalTransformation<O>) added.getTransformation()).setChainingStrategy(ChainingStrategy.ALWAYS);
        return added;
    }

    @SuppressWarnings("unchecked") // Flink's varargs.
    public static <T> DataStream<T> union(DataStream<T> one, DataStream<T> other) {
        return one.union(other);
    }

    /** {@code name}, or the first of {@code name-2}, {@code name-3}, … that no operator has yet. */
    public static String unusedUid(StreamExecutionEnvironment job, String name) {
        Set<String> used = job.getTransformations().stream()
                .map(Transformation::getUid)
                .filter(Objects::nonNull)
                .collect(Collectors.toSet());
        String uid = name;
        for (int number = 2; used.contains(uid); number++) {
            uid = name + "-" + number;
        }
        return uid;
    }
}
