package io.tapline.pipeline.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapline.flink.internal.ReadingOrReject;
import io.tapline.flink.internal.TaplineTypes;
import io.tapline.messages.MessageFormat;
import io.tapline.recordings.RecordingOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.connector.file.src.FileSourceSplit;
import org.apache.flink.connector.file.src.reader.BulkFormat;
import org.apache.flink.connector.file.src.util.CheckpointedPosition;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileBulkFormatTest {
    private static final int ROWS = 3000;
    private static final FileBulkFormat<ReadingOrReject> FORMAT = new FileBulkFormat<>(
            new FileSyntax(
                    null,
                    MessageFormat.of(MessageFormat.Kind.JSON, TimeUnit.MILLISECONDS),
                    RecordingOptions.INFERRED,
                    "rig"),
            FileRecords.Readings::open,
            TaplineTypes.READING_OR_REJECT);

    private Path file;
    private FileSourceSplit split;

    private record Step(ReadingOrReject record, CheckpointedPosition position) {}

    @BeforeEach
    void writeRecording(@TempDir Path folder) throws IOException {
        file = folder.resolve("in.csv");
        write(ROWS);
        split = new FileSourceSplit("1", FilePaths.resolve(file, ""), 0, Files.size(file), 0, Files.size(file));
    }

    @Test
    void resumesAnywhereEvenInsideARowAndAgainAfterThat() throws IOException {
        List<Step> all = read(FORMAT.createReader(new Configuration(), split));
        assertThat(all).hasSize(3 * ROWS);

        for (int done : new int[] {1, 2, 3, 4097, 4098, 4099, 8000, 3 * ROWS - 1}) {
            List<Step> rest = resume(all.get(done - 1));
            assertThat(records(rest)).isEqualTo(records(all.subList(done, all.size())));
            assertThat(records(resume(rest.get(0)))).isEqualTo(records(all.subList(done + 1, all.size())));
        }
    }

    @Test
    void noticesThatTheFileHasShrunk() throws IOException {
        Step late = read(FORMAT.createReader(new Configuration(), split)).get(8000);
        write(100);

        assertThatThrownBy(() -> resume(late)).rootCause().hasMessageContaining("shorter than it was");
    }

    private void write(int rows) throws IOException {
        List<String> lines = new ArrayList<>(List.of("time_ms,x,y,z"));
        IntStream.range(0, rows).forEach(i -> lines.add(i + "," + Math.sin(i) + "," + Math.cos(i) + ",0.5"));
        Files.write(file, lines);
    }

    private List<Step> resume(Step after) throws IOException {
        return read(FORMAT.restoreReader(new Configuration(), split.updateWithCheckpointedPosition(after.position())));
    }

    private static List<ReadingOrReject> records(List<Step> steps) {
        return steps.stream().map(Step::record).toList();
    }

    private static List<Step> read(BulkFormat.Reader<ReadingOrReject> reader) throws IOException {
        List<Step> steps = new ArrayList<>();
        try (reader) {
            for (var batch = reader.readBatch(); batch != null; batch = reader.readBatch()) {
                for (var next = batch.next(); next != null; next = batch.next()) {
                    steps.add(new Step(
                            next.getRecord(), new CheckpointedPosition(next.getOffset(), next.getRecordSkipCount())));
                }
            }
        }
        return steps;
    }
}
