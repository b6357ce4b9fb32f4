package io.tapline.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapline.design.InvalidInputException;
import io.tapline.pipeline.Job;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SinkSectionTest {
    private static final String DATABASE = "type: jdbc, url: 'jdbc:postgresql://db/plant', table: t";

    @TempDir
    Path folder;

    private Job read(String source, String rest) throws IOException {
        String text = "source: {type: kafka, servers: 'localhost:1', topic: in" + source
                + "}\nfilters: [{type: taps, rate: 1, taps: [1]}]\n"
                + rest.replace("~", "\n").replace("DATABASE", DATABASE);
        return JobFile.read(Files.writeString(folder.resolve("job.yaml"), text), Map.of());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            sink: [{type: print}]                                                 | a sink that was alone has the name sink
            sink: [{name: a, type: print}, {name: a, type: print}]                | sink[2].name: another sink has this name
            sink: [{name: rejects, type: print}]                                  | and not 'rejects'
            sink: [{name: a, type: print}, {name: b, type: print, records: messages}] | either all sinks
            sink: [{name: a, type: file, path: x}, {name: b, type: file, path: x/y}]  | the sink b and the sink a each need a path
            sink: {type: print, format: parquet}                                  | only a file sink takes it
            sink: {type: file, path: x, format: parquet, digits: 6}               | parquet has typed columns
            sink: {type: file, path: x, format: parquet, records: blocks}         | holds one sample
            sink: {type: file, path: x, partition-by: week}                       | day, hour
            sink: {type: print, format: influx, time-unit: s}                     | nanoseconds
            sink: {type: print, format: influx, measurement: '#a'}                | no # at the start
            sink: {type: print, measurement: a}                                   | for format influx
            sink: {type: print, digits: 18}                                       | from 1 to 17
            sink: {type: jdbc, url: 'jdbc:mysql://db/plant', table: t}            | jdbc:postgresql://HOST:PORT/DATABASE
            sink: {type: jdbc, url: 'jdbc:postgresql://db/plant', table: a.b.c}   | TABLE or SCHEMA.TABLE
            sink: {type: print}~rejects: {DATABASE}                               | rejects are JSON
            sink: {type: print}~keep: {from: 5, until: 5}                         | keep.until: must be later than 'from'
            sink: {type: print}~keep: {from: soon}                                | must be a time such as
            sink: {type: print, records: messages}~keep: {from: 5}                | every message is written
            """)
    void namesTheMistake(String rest, String message) {
        assertThatThrownBy(() -> read("", rest))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void anEndMakesTheSourceBounded() throws IOException {
        assertThat(read(", end: '2024-03-01T00:00:00Z'", "sink: {type: print}")
                        .source()
                        .isBounded())
                .isTrue();
        assertThat(read(", end: '2200-01-01T00:00:00Z'", "sink: {type: print}").warnings())
                .singleElement()
                .asString()
                .contains("does not wait");
        assertThatThrownBy(() -> read(", start: 9, end: 9", "sink: {type: print}"))
                .hasMessageContaining("later than 'start'");
        assertThatThrownBy(() -> read(", bounded: false, end: 9", "sink: {type: print}"))
                .hasMessageContaining("remove 'bounded: false'");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "DATABASE, password: hunter2",
                "type: jdbc, url: 'jdbc:postgresql://db/plant?password=hunter2', table: t"
            })
    void aDryRunShowsTheTableAndNoPassword(String keys) throws IOException {
        Job job = read("", "sink: [{name: db, sensors: 'pump*', " + keys + "}]");

        assertThat(String.join("\n", DryRunReport.of(job))
                        + job.sinks()
                        + job.secrets().hide("wrong: hunter2"))
                .contains(
                        "db: table t at jdbc:postgresql://db/plant, as samples, for pump*",
                        "CREATE TABLE IF NOT EXISTS \"t\" (sensor text")
                .doesNotContain("hunter2");
    }
}
