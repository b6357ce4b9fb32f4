package io.tapline.sql.internal;

import io.tapline.signal.internal.heap.HeapGuard;
import io.tapline.signal.internal.records.RecordRules;
import io.tapline.sql.Signals;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.metrics.groups.UnregisteredMetricsGroup;
import org.apache.flink.table.api.dataview.ListView;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.StringData;
import org.apache.flink.table.data.TimestampData;
import org.apache.flink.table.functions.ProcessTableFunction.Context;
import org.apache.flink.table.functions.ProcessTableFunction.TimeContext;
import org.apache.flink.table.types.logical.DoubleType;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.table.types.logical.TimestampType;
import org.apache.flink.table.types.logical.VarCharType;

/** Stands in for Flink's operator, over a table (device, ts, x) at 10 Hz. State and timers outlive a restart. */
final class FunctionHarness {
    final List<RowData> output = new ArrayList<>();
    final Map<String, ListView<byte[]>> state = new HashMap<>();
    String rule = Signals.RULE;
    String valueColumn = "x";
    long cacheBytes = 1 << 30;
    long mostBytes = RecordRules.MOST_BYTES;

    HeapGuard heapGuard = new HeapGuard(Long.MAX_VALUE, Long.MAX_VALUE, OptionalLong::empty);

    private final Map<String, Long> timers = new HashMap<>();
    private final Map<String, Gauge<?>> gauges = new HashMap<>();
    private RowProcessor subtask;
    private Long watermark;

    FunctionHarness() {
        restart();
    }

    void restart() {
        RowType table = RowType.of(
                new LogicalType[] {VarCharType.STRING_TYPE, new TimestampType(3), new DoubleType()},
                new String[] {"device", "ts", valueColumn});
        ColumnPositions columns = ColumnPositions.of(table, new int[] {0}, List.of("ts"), List.of(valueColumn));
        RecordRules rules =
                new RecordRules(CallArguments.read(rule, columns.stampUnit()), columns.stampUnit(), mostBytes);
        subtask = new RowProcessor(
                columns, rules, output::add, new Metrics(), new StateSize(heapGuard), () -> cacheBytes);
        watermark = null;
    }

    void send(String sensor, int position, Double value) {
        RowData row =
                GenericRowData.of(StringData.fromString(sensor), TimestampData.fromEpochMillis(100L * position), value);
        try {
            subtask.onRow(context(sensor), state.computeIfAbsent(sensor, key -> new ListView<>()), row);
        } catch (Exception e) {
            throw new IllegalStateException(e);
        }
    }

    void advanceTo(long millis) {
        watermark = millis;
        for (String sensor : new ArrayList<>(timers.keySet())) {
            if (timers.get(sensor) <= millis) {
                timers.remove(sensor);
                try {
                    subtask.onTimer(context(sensor), state.get(sensor));
                } catch (Exception e) {
                    throw new IllegalStateException(e);
                }
            }
        }
    }

    long gauge(String name) {
        return (Long) gauges.get(name).getValue();
    }

    int storedBytes(String sensor) {
        return state.get(sensor).getList().stream()
                .mapToInt(bytes -> bytes.length)
                .sum();
    }

    static int positionOf(RowData emitted) {
        return (int) (emitted.getTimestamp(0, 3).getMillisecond() / 100);
    }

    private Context context(String sensor) {
        TimeContext<?> clock = fake(TimeContext.class, (self, method, arguments) -> {
            if (method.getName().equals("registerOnTime") && timers.put(sensor, (Long) arguments[0]) != null) {
                throw new AssertionError("a second timer");
            }
            return watermark;
        });
        return fake(Context.class, (self, method, arguments) -> clock);
    }

    private static <T> T fake(Class<T> type, InvocationHandler answers) {
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, answers));
    }

    private final class Metrics extends UnregisteredMetricsGroup {
        @Override
        public MetricGroup addGroup(String name) {
            return this;
        }

        @Override
        public <T, G extends Gauge<T>> G gauge(String name, G gauge) {
            gauges.put(name, gauge);
            return gauge;
        }
    }
}
