package io.tapline.recordings;

import io.tapline.signal.Reject;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A whole recording, read. Options are written as {@code word=value}. */
record Read(RecordingDescription description, List<Row> rows, List<Reject> rejects, List<String> warnings) {
    static Read of(String text, String... options) {
        return of(text.getBytes(StandardCharsets.UTF_8), options);
    }

    static Read of(byte[] bytes, String... options) {
        Map<String, List<String>> words = new HashMap<>();
        for (String option : options) {
            if (option != null) {
                words.put(option.split("=")[0], List.of(option.split("=")[1].split(",")));
            }
        }
        try (Recording recording =
                Recordings.open("in.csv", new ByteArrayInputStream(bytes), RecordingOptions.parse(words))) {
            Read read = new Read(recording.description(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
            boolean more = true;
            while (more) {
                more = recording.next(read.rows::add, read.rejects::add);
            }
            read.warnings.addAll(recording.account().warnings());
            return read;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static String text(String header, int rows, IntFunction<String> row) {
        return IntStream.range(0, rows).mapToObj(row).collect(Collectors.joining("\n", header + "\n", "\n"));
    }

    /** Each row as its milliseconds after the first row, and its values. */
    List<String> table() {
        return rows.stream()
                .map(row -> (row.timeNanos() - rows.get(0).timeNanos()) / 1e6 + " "
                        + Arrays.deepToString(row.values()).replaceAll("[\\[\\],]", ""))
                .toList();
    }
}
