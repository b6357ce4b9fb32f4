package io.tapline.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecordingRunTest {
    private static final Instant START = Instant.parse("2023-10-28T22:00:00Z");

    @TempDir
    Path folder;

    @Test
    void aJobAndItsRulesGiveTheSameAcrossTheEndOfSummerTime() throws IOException {
        StringBuilder csv = new StringBuilder("time,level\n");
        for (int i = 0; i < 40; i++) {
            csv.append(
                    LocalDateTime.ofInstant(START.plusSeconds(600 * i), ZoneId.of("Europe/Berlin")) + "," + i + "\n");
        }
        Path input = Files.writeString(folder.resolve("tank.csv"), csv);
        Path job = Files.writeString(folder.resolve("job.yaml"), """
                source: {type: file, path: tank.csv, time-zone: Europe/Berlin}
                filters: [{sensors: tank, rate: 1/5min, grid: linear, type: median, window: 3}]
                sink: {type: file, path: out, header: true, time-unit: s}
                """);
        Path filtered = folder.resolve("filtered.csv");

        Outcome.of("run", job).succeeded();
        Outcome.of("filter", "--rules", job, input, "-o", filtered).succeeded();

        List<String> fromJob;
        try (Stream<Path> parts = Files.list(folder.resolve("out")).sorted()) {
            fromJob = Files.readAllLines(parts.findFirst().orElseThrow());
        }
        List<String> fromFilter = Files.readAllLines(filtered);
        assertThat(fromJob).hasSize(80).startsWith("sensor,time,value,flags");
        assertThat(fromJob).allMatch(row -> row.split(",", -1).length == 4).anyMatch(row -> row.endsWith(","));
        for (int point = 0; point < 79; point++) {
            assertThat(fromJob.get(point + 1))
                    .startsWith("tank," + (START.getEpochSecond() + 300 * point) + "," + point / 2.0);
            assertThat(fromFilter.get(point + 1)).endsWith(":00," + point / 2.0);
        }
        assertThat(fromFilter).contains("2023-10-29T02:30:00+02:00,15.0", "2023-10-29T02:30:00+01:00,21.0");
    }
}
