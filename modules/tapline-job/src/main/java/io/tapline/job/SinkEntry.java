package io.tapline.job;

import io.tapline.formats.text.NumericTimes;
import io.tapline.messages.InfluxWriter;
import io.tapline.messages.OutputFormat;
import io.tapline.messages.OutputFormat.Syntax;
import io.tapline.pipeline.Destination;
import io.tapline.pipeline.OutputRecords;
import io.tapline.rules.yaml.YamlSection;
import io.tapline.rules.yaml.YamlValue;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The keys of one sink, or of the rejects, with readers for those that several types of sink share. */
record SinkEntry(YamlSection keys, String name, SinkSection section) {
    static final String REJECTS = "rejects";
    static final List<String> FORMAT_KEYS = List.of("format", "records", "digits", "measurement");

    private static final List<String> FORMATS = List.of("json", "csv", "avro", "influx", "parquet");
    private static final int LONGEST_MEASUREMENT = 256;

    boolean isRejects() {
        return name.equals(REJECTS);
    }

    /** How an error that concerns two parts of the job calls this one. */
    String owner() {
        return isRejects() || name.equals(Destination.DEFAULT_NAME) ? name : "the sink " + name;
    }

    OutputRecords records() {
        return keys.optional("records")
                .map(value -> value.oneOf(OutputRecords.class))
                .orElse(OutputRecords.SAMPLES);
    }

    /** The value of {@code format}, if there is one. */
    Optional<String> formatName() {
        return keys.optional("format").map(value -> value.oneOf(FORMATS));
    }

    /** The format of messages. */
    OutputFormat format() {
        return format(syntax());
    }

    /** The format of lines, which cannot be binary. */
    OutputFormat textFormat() {
        if (records() == OutputRecords.MESSAGES && !section.source().format().readsText()) {
            throw keys.placeOf("records").error("the source's messages are binary, so only a kafka sink takes them");
        }
        if (syntax() != Syntax.AVRO) {
            return format();
        }
        keys.refuse(List.of("format"), "avro is binary, so only a kafka sink takes it; use json or csv");
        return format(Syntax.JSON);
    }

    private Syntax syntax() {
        if (formatName().filter("parquet"::equals).isPresent()) {
            throw keys.placeOf("format").error("parquet is a format of files, so only a file sink takes it");
        }
        return formatName()
                .map(word -> Syntax.valueOf(word.toUpperCase(Locale.ROOT)))
                .orElse(
                        isRejects()
                                ? Syntax.JSON
                                : section.source().format().output().syntax());
    }

    private OutputFormat format(Syntax syntax) {
        if (syntax == Syntax.INFLUX) {
            keys.refuse(List.of("time-unit"), "line protocol is written in nanoseconds");
            if (records() != OutputRecords.SAMPLES) {
                throw keys.placeOf("records").error("a line of line protocol holds one sample");
            }
        } else {
            keys.refuse(List.of("measurement"), "this key is for format influx");
        }
        if (syntax == Syntax.AVRO) {
            keys.refuse(List.of("digits"), "this key is for the formats of text; avro keeps all digits in 8 bytes");
        }
        return new OutputFormat(
                syntax,
                keys.optional("time-unit")
                        .map(value -> value.parse(NumericTimes::unit))
                        .orElse(section.source().format().timeUnit()),
                keys.optional("digits").map(SinkEntry::digits).orElse(OutputFormat.ALL_DIGITS),
                keys.optional("measurement").map(SinkEntry::measurement).orElse(OutputFormat.DEFAULT_MEASUREMENT));
    }

    private static int digits(YamlValue value) {
        if (!value.text().matches("[1-9]|1[0-7]")) {
            throw value.error("must be a whole number from 1 to " + OutputFormat.ALL_DIGITS);
        }
        return Integer.parseInt(value.text());
    }

    private static String measurement(YamlValue value) {
        String text = value.text();
        // A line that starts with # is a comment.
        if (!InfluxWriter.canSpell(text) || text.startsWith("#") || text.length() > LONGEST_MEASUREMENT) {
            throw value.error("must be up to " + LONGEST_MEASUREMENT
                    + " characters, with no control character, no # at the start and no backslash at the end");
        }
        return text;
    }
}
