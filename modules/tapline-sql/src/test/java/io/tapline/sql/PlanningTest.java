package io.tapline.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.flink.table.api.EnvironmentSettings;
import org.apache.flink.table.api.TableEnvironment;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlanningTest {
    private static final TableEnvironment TABLES = TableEnvironment.create(EnvironmentSettings.inStreamingMode());
    private static final String GOOD = "'" + Signals.RULE + "'";

    @BeforeAll
    static void declare() {
        TABLES.executeSql("CREATE FUNCTION TAPLINE AS 'io.tapline.sql.TaplineFunction'");
        TABLES.executeSql("""
                CREATE TABLE readings (
                  unit STRING, device INT, ts TIMESTAMP(3), x DOUBLE, now AS PROCTIME(), WATERMARK FOR ts AS ts
                ) WITH ('connector' = 'datagen')""");
    }

    private static String call(String time, String values, String rule) {
        return "TAPLINE(input => TABLE readings PARTITION BY device, time_column => DESCRIPTOR(%s),".formatted(time)
                + " value_columns => DESCRIPTOR(%s), rule => %s)".formatted(values, rule);
    }

    private static void assertRefused(String from, String cause) {
        assertThatThrownBy(() -> TABLES.explainSql("SELECT * FROM " + from))
                .satisfies(e -> assertThat(ExceptionUtils.getRootCause(e)).hasMessageContaining(cause));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            '{type: lowpass, rate: 100, pass: 5, stop: 60}'  | rule, line 1, stop: stop edge 60 Hz is above the Nyquist
            '{type: lowpass, rate: 100, pass: 5, stpo: 10}'  | did you mean 'stop'?
            '{type: lowpass, pass: 5, stop: 10}'             | rate
            '{type: lowpass, rate: 100'                      | not valid YAML
            '[{type: median, rate: 1, window: 3}, lowpass]'  | [2]: expected a section
            '{type: resample, rate: 100, to: 10}'            | stamps
            '{type: median, rate: 1, window: 3, decimate: 2}' | decimate
            '{type: deadband, change: 1}'                    | deadband stage, which gives fewer outputs
            '{type: deadband, change: 1, rate: 10}'          | deadband stage, which gives fewer outputs
            '{type: butterworth, cutoff: 1}'                 | rate
            ' '                                              | rule: must be a literal
            CAST(NULL AS STRING)                             | rule: must be a literal
            CAST(RAND() AS STRING)                           | rule: must be a literal
            """)
    void aMistakeInTheRuleFailsWithItsCause(String rule, String cause) {
        assertRefused(call("ts", "x", rule), cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            stamp   | x      | time_column: there is no column 'stamp'; the columns are unit, device, ts, x, now
            ts, now | x      | time_column: name exactly one
            x       | x      | time_column: 'x' is DOUBLE, not TIMESTAMP
            now     | x      | 'now' is processing time
            ts      | unit   | value_columns: 'unit' is STRING, not a number
            ts      | x, x   | each only once
            ts      | device | 'device' is in PARTITION BY
            """)
    void aWrongColumnFailsWithItsName(String time, String values, String cause) {
        assertRefused(call(time, values, GOOD), cause);
    }

    @Test
    void aLimitWithoutItsUnitIsRefused() {
        TABLES.getConfig().set("tapline.max-waiting", "64");
        try {
            assertRefused(call("ts", "x", GOOD), "tapline.max-waiting must be 1kb or more");
        } finally {
            TABLES.getConfig().getConfiguration().removeKey("tapline.max-waiting");
        }
    }

    @Test
    void onTimeIsRefusedBecauseFlinkWouldDropLateRows() {
        assertRefused(call("ts", "x", GOOD + ", on_time => DESCRIPTOR(ts)"), "on_time: leave it out");
    }

    @Test
    void noWindowCanDropTheRowsThatComeOutBehindTheWatermark() {
        TABLES.executeSql("CREATE VIEW filtered AS SELECT * FROM " + call("ts", "x", GOOD));
        assertThat(TABLES.from("filtered").getResolvedSchema().getColumnNames())
                .containsExactly("device", "unit", "ts", "x", "now", "rejected");
        assertRefused("TUMBLE(TABLE filtered, DESCRIPTOR(ts), INTERVAL '1' MINUTE)", "time attribute");
    }
}
