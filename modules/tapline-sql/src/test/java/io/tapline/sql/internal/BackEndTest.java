package io.tapline.sql.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.design.InvalidInputException;
import io.tapline.signal.internal.heap.HeapGuard;
import java.util.OptionalLong;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.table.annotation.ArgumentHint;
import org.apache.flink.table.annotation.ArgumentTrait;
import org.apache.flink.table.annotation.StateHint;
import org.apache.flink.table.api.EnvironmentSettings;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.table.api.dataview.ListView;
import org.apache.flink.table.functions.ProcessTableFunction;
import org.apache.flink.types.Row;
import org.apache.flink.util.CollectionUtil;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@link StateSize} tells Flink's back ends apart by their behaviour, so it is held against the real ones. */
public class BackEndTest {
    /** Tells whether state of any size would stop a query on a full heap. */
    public static final class Probe extends ProcessTableFunction<Boolean> {
        private static final long serialVersionUID = 1L;

        public void eval(@StateHint ListView<byte[]> state, @ArgumentHint(ArgumentTrait.SET_SEMANTIC_TABLE) Row input)
                throws Exception {
            byte[] line = {1};
            state.add(line);
            try (StateSize size = new StateSize(new HeapGuard(1000, 1000, () -> OptionalLong.of(1000)))) {
                size.detectBackEnd(state, line);
                size.add(1000);
                collect(false);
            } catch (SuppressRestartsException e) {
                collect(e.getCause() instanceof InvalidInputException);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"hashmap, true", "rocksdb, false"})
    void onlyStateOnTheHeapStopsAQuery(String backEnd, boolean stops) {
        TableEnvironment tables = TableEnvironment.create(EnvironmentSettings.inStreamingMode());
        tables.getConfig().set("state.backend.type", backEnd).set("parallelism.default", "1");
        tables.createTemporaryFunction("PROBE", Probe.class);
        tables.executeSql("CREATE VIEW one_row AS SELECT 1 AS id");

        assertThat(CollectionUtil.iteratorToList(tables.executeSql("SELECT * FROM PROBE(TABLE one_row PARTITION BY id)")
                        .collect()))
                .containsExactly(Row.of(1, stops));
    }
}
