package io.tapline.pipeline.file;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/** How the files of a sink are sorted into folders by their samples' time, in UTC and with Hive's names. */
public enum Partitioning {
    DAY(TimeUnit.DAYS, "'day='uuuu-MM-dd"),
    HOUR(TimeUnit.HOURS, "'day='uuuu-MM-dd'/hour='HH");

    private final long nanos;
    private final String pattern;

    Partitioning(TimeUnit length, String pattern) {
        nanos = length.toNanos(1);
        this.pattern = pattern;
    }

    /** Partitions are numbered from 1970. */
    long numberOf(long timeNanos) {
        return Math.floorDiv(timeNanos, nanos);
    }

    String folder(long number) {
        return DateTimeFormatter.ofPattern(pattern, Locale.ROOT)
                .format(Instant.ofEpochSecond(number * TimeUnit.NANOSECONDS.toSeconds(nanos))
                        .atOffset(ZoneOffset.UTC));
    }
}
