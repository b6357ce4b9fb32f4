package io.tapline.job;

import io.tapline.messages.OutputFormat;
import io.tapline.messages.OutputFormat.Syntax;
import io.tapline.pipeline.Output;
import io.tapline.pipeline.OutputRecords;
import io.tapline.pipeline.file.FilePaths;
import io.tapline.pipeline.file.FolderOutput;
import io.tapline.pipeline.file.PartFolder;
import io.tapline.pipeline.file.Partitioning;
import io.tapline.rules.yaml.YamlSection;
import io.tapline.rules.yaml.YamlValue;
import io.tapline.sinks.parquet.ParquetOutput;
import java.util.List;
import java.util.stream.Stream;

/** Reads a sink of type {@code file}. */
final class FileSinkKeys {
    static final List<String> KEYS = List.of("path", "header", "time-unit");
    static final List<String> RESULT_KEYS = Stream.concat(SinkEntry.FORMAT_KEYS.stream(), Stream.of("partition-by"))
            .toList();

    private FileSinkKeys() {}

    static Output read(SinkEntry entry) {
        YamlSection keys = entry.keys();
        YamlValue path = keys.required("path", "the folder to write into");
        PartFolder folder = new PartFolder(
                path.parse(text -> FilePaths.resolve(path.folder(), text)),
                keys.optional("partition-by")
                        .map(value -> value.oneOf(Partitioning.class))
                        .orElse(null));
        entry.section().locations().claim(folder.path(), entry.owner(), path);
        if (entry.formatName().filter("parquet"::equals).isEmpty()) {
            return new FolderOutput(folder, withHeader(entry, entry.textFormat()));
        }
        keys.refuse(
                List.of("header", "time-unit", "digits", "measurement"),
                "this key is for the formats of text; parquet has typed columns");
        if (entry.records() != OutputRecords.SAMPLES) {
            throw keys.placeOf("records").error("a row of parquet holds one sample");
        }
        return new ParquetOutput(folder);
    }

    private static OutputFormat withHeader(SinkEntry entry, OutputFormat format) {
        if (entry.keys().optional("header").filter(YamlValue::isTrue).isEmpty()) {
            return format;
        }
        if (format.syntax() != Syntax.CSV || entry.records() != OutputRecords.SAMPLES) {
            throw entry.keys()
                    .placeOf("header")
                    .error("only format csv with records samples has fixed columns to name");
        }
        return new OutputFormat(Syntax.TABLE, format.timeUnit(), format.digits(), format.measurement());
    }
}
