package io.tapline.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.apache.flink.table.api.EnvironmentSettings;
import org.apache.flink.table.api.TableEnvironment;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The statements that Flink cannot plan around a call. When it can, take their section out of docs/sql.md. */
class PlannerFaultTest {
    private static final String CALL = "TAPLINE(input => TABLE readings PARTITION BY device,"
            + " time_column => DESCRIPTOR(ts), value_columns => DESCRIPTOR(x), rule => '" + Signals.RULE + "')";
    private static final String COLUMN_LIST = "INSERT INTO sink (device, x)";
    private static final String CREATE_AS = "CREATE TABLE copied WITH ('connector' = 'blackhole') AS";

    private final TableEnvironment tables = TableEnvironment.create(EnvironmentSettings.inStreamingMode());

    @BeforeEach
    void declare() {
        tables.executeSql("CREATE FUNCTION TAPLINE AS 'io.tapline.sql.TaplineFunction'");
        tables.executeSql(
                "CREATE TABLE readings (device INT, ts TIMESTAMP(3), x DOUBLE) WITH ('connector' = 'datagen')");
        tables.executeSql("CREATE TABLE sink (x DOUBLE, note STRING, device INT) WITH ('connector' = 'blackhole')");
        tables.executeSql("CREATE TEMPORARY VIEW smooth AS SELECT * FROM " + CALL);
    }

    @ParameterizedTest
    @ValueSource(strings = {COLUMN_LIST, CREATE_AS})
    void theyCrashThePlanner(String head) {
        assertThatThrownBy(() -> tables.explainSql(head + " SELECT device, x FROM " + CALL))
                .isInstanceOf(NullPointerException.class)
                .hasStackTraceContaining("IdentifierNamespace.resolve");
    }

    @ParameterizedTest
    @ValueSource(strings = {COLUMN_LIST, CREATE_AS})
    void theyWorkThroughAView(String head) {
        assertThat(tables.explainSql(head + " SELECT device, x FROM smooth")).contains("ProcessTableFunction");
    }

    @Test
    void anInsertWithoutAColumnListNeedsNoView() {
        assertThat(tables.explainSql("INSERT INTO sink SELECT x, rejected, device FROM " + CALL))
                .contains("ProcessTableFunction");
    }
}
