package io.tapline.messages;

import io.tapline.signal.Reading;
import java.io.Serializable;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/**
 * Describes how results are written as messages or lines. Each task makes its own encoder from it.
 *
 * @param digits how many significant digits a value keeps
 * @param measurement the first word of each line of line protocol
 */
public record OutputFormat(Syntax syntax, TimeUnit timeUnit, int digits, String measurement) implements Serializable {
    /** This many digits tell any two doubles apart. */
    public static final int ALL_DIGITS = 17;

    public static final String DEFAULT_MEASUREMENT = "tapline";

    public enum Syntax {
        JSON,
        CSV,
        /** CSV below a header. Each sample has all four cells, even with no flags. */
        TABLE,
        AVRO,
        INFLUX
    }

    public static OutputFormat of(Syntax syntax, TimeUnit timeUnit) {
        return new OutputFormat(syntax, timeUnit, ALL_DIGITS, DEFAULT_MEASUREMENT);
    }

    /** An encoder for one thread. */
    public Encoder newEncoder() {
        JsonWriter json = new JsonWriter(timeUnit);
        Function<Reading, byte[]> writer =
                switch (syntax) {
                    case JSON -> json::write;
                    case CSV, TABLE -> new CsvWriter(timeUnit, syntax == Syntax.TABLE)::write;
                    case AVRO -> AvroWriter::write;
                    case INFLUX -> new InfluxWriter(measurement)::write;
                };
        return new Encoder(digits < ALL_DIGITS ? writer.compose(new SignificantDigits(digits)::round) : writer, json);
    }
}
