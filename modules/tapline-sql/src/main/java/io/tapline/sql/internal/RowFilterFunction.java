package io.tapline.sql.internal;

import io.tapline.signal.FilterRules;
import io.tapline.signal.internal.heap.HeapGuard;
import io.tapline.signal.internal.records.RecordRules;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.ConfigOptions;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.api.dataview.ListView;
import org.apache.flink.table.catalog.DataTypeFactory;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.functions.FunctionContext;
import org.apache.flink.table.functions.ProcessTableFunction;
import org.apache.flink.table.functions.SpecializedFunction.SpecializedContext;
import org.apache.flink.table.types.inference.StateTypeStrategy;
import org.apache.flink.table.types.inference.TypeInference;
import org.apache.flink.table.types.inference.TypeStrategies;
import org.apache.flink.types.ColumnList;
import org.jspecify.annotations.Nullable;

/**
 * The function that runs for one call of {@code TAPLINE}, with its filters already designed. Flink finds {@code eval}
 * and {@code onTimer} by reflection.
 */
public final class RowFilterFunction extends ProcessTableFunction<RowData> {
    private static final long serialVersionUID = 1L;
    private static final ConfigOption<MemorySize> LIMIT = ConfigOptions.key(RecordRules.LIMIT_OPTION)
            .memoryType()
            .defaultValue(new MemorySize(RecordRules.MOST_BYTES));

    /** The number of open subtasks in this JVM. Their caches share an eighth of its heap. */
    private static final AtomicInteger RUNNING = new AtomicInteger();

    private final ColumnPositions columns;
    private final FilterRules rules;
    private final long mostBytes;
    private transient @Nullable RowProcessor processor;
    private transient @Nullable StateSize stateSize;

    private RowFilterFunction(ColumnPositions columns, FilterRules rules, long mostBytes) {
        this.columns = columns;
        this.rules = rules;
        this.mostBytes = mostBytes;
    }

    public static RowFilterFunction of(SpecializedContext context) {
        CallArguments call = new CallArguments(context.getCallContext());
        ColumnPositions columns = call.columns();
        long mostBytes =
                RecordRules.checkLimit(context.getConfiguration().get(LIMIT).getBytes());
        return new RowFilterFunction(columns, call.rules(columns.stampUnit()), mostBytes);
    }

    @Override
    public TypeInference getTypeInference(DataTypeFactory types) {
        // Zero turns the time to live off. Otherwise table.exec.state.ttl would silently drop waiting rows.
        StateTypeStrategy state = StateTypeStrategy.of(
                TypeStrategies.explicit(ListView.newListViewDataType(DataTypes.BYTES())), Duration.ZERO);
        return CallArguments.signature()
                .inputTypeStrategy(new RowDataInputStrategy())
                .stateTypeStrategies(new LinkedHashMap<>(Map.of("sensor", state)))
                .build();
    }

    @Override
    public void open(FunctionContext context) {
        stateSize = new StateSize(HeapGuard.OF_THIS_JVM);
        processor = new RowProcessor(
                columns,
                new RecordRules(rules, columns.stampUnit(), mostBytes),
                this::collect,
                context.getMetricGroup(),
                stateSize,
                () -> Runtime.getRuntime().maxMemory() / 8 / RUNNING.get());
        RUNNING.incrementAndGet();
    }

    @Override
    public void close() {
        if (stateSize != null) {
            stateSize.close();
        }
        if (processor != null) {
            processor = null;
            RUNNING.decrementAndGet();
        }
    }

    /** The last three arguments are unused here, since they were read when the query was planned. */
    public void eval(
            Context context, ListView<byte[]> state, RowData input, ColumnList time, ColumnList values, String rule)
            throws Exception {
        Objects.requireNonNull(processor).onRow(context, state, input);
    }

    public void onTimer(OnTimerContext context, ListView<byte[]> state) throws Exception {
        Objects.requireNonNull(processor).onTimer(context, state);
    }
}
