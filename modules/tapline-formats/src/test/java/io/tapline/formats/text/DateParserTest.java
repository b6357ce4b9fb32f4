package io.tapline.formats.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapline.formats.BadRecordException;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DateParserTest {
    private final DateParser dates = new DateParser(null);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2024-03-14T15:09:26.535897932Z          | 2024-03-14T15:09:26.535897932Z
            2024-03-14 15:09:26,5                   | 2024-03-14T15:09:26.5Z
            2024-03-14T20:39:26+05:30               | 2024-03-14T15:09:26Z
            2024-03-14 11:09:26 -0400               | 2024-03-14T15:09:26Z
            2024-03-14 16:09:26+01                  | 2024-03-14T15:09:26Z
            2024-03-14T16:09+01:00[Europe/Paris]    | 2024-03-14T15:09:00Z
            2024-03-14 15:09:26 +0000 UTC           | 2024-03-14T15:09:26Z
            2024-03-14 16:09:26 CET                 | 2024-03-14T15:09:26Z
            2024-03-14 15:09:26:050                 | 2024-03-14T15:09:26.05Z
            2024-03-14_15-09-26                     | 2024-03-14T15:09:26Z
            20240314T150926.5Z                      | 2024-03-14T15:09:26.5Z
            20240314150926                          | 2024-03-14T15:09:26Z
            2024/3/14 5:09                          | 2024-03-14T05:09:00Z
            2024年3月14日 15:09                      | 2024-03-14T15:09:00Z
            2024-03-14 24:00                        | 2024-03-15T00:00:00Z
            03.04.2024 15:09                        | 2024-04-03T15:09:00Z
            14/03/24                                | 2024-03-14T00:00:00Z
            3/14/2024 12:09:26 AM                   | 2024-03-14T00:09:26Z
            3/14/2024, 3:09:26 p.m.                 | 2024-03-14T15:09:26Z
            14-Mar-24 12:09 PM                      | 2024-03-14T12:09:00Z
            March 14th, 2024 at 15:09               | 2024-03-14T15:09:00Z
            Thu, 14 Mar 2024 15:09:26 GMT           | 2024-03-14T15:09:26Z
            Thu Mar 14 11:09:26 EDT 2024            | 2024-03-14T15:09:26Z
            1969-12-31 23:59:59.5                   | 1969-12-31T23:59:59.5Z
            """)
    void reads(String text, Instant expected) throws BadRecordException {
        assertThat(Instant.ofEpochSecond(0, dates.nanos(text))).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "pump 7",
                "2024-02-30",
                "2024-03-14 25:00",
                "2024-03-14 10:61",
                "2024-03-14 10:00 XYZ",
                "1.2.3",
                "9999-01-01"
            })
    void refuses(String text) {
        assertThatThrownBy(() -> dates.nanos(text)).isInstanceOf(BadRecordException.class);
    }

    @Test
    void learnsTheOrderFromALaterDate() throws BadRecordException {
        assertThatThrownBy(() -> dates.nanos("03/04/2024")).hasMessageContaining("2024-04-03 or 2024-03-04");

        dates.learn("03/13/2024");

        assertThat(dates.nanos("03/04/2024")).isEqualTo(dates.nanos("2024-03-04"));
        assertThatThrownBy(() -> dates.nanos("13/03/2024")).isInstanceOf(BadRecordException.class);
        assertThat(new DateParser(DateOrder.YMD).nanos("24/03/04")).isEqualTo(dates.nanos("2024-03-04"));
    }

    @ParameterizedTest
    @CsvSource({"14:08, 00:00:00", "08:08, 23:59:59"})
    void takesNoStrayTimeForMidnight(String minute, String stray) throws BadRecordException {
        dates.nanos(minute + ":19");
        long before = dates.nanos(minute + ":20");
        dates.nanos(stray);

        assertThat(Duration.ofNanos(dates.nanos(minute + ":22") - before)).hasSeconds(2);
    }

    @Test
    void carriesAClockPastMidnightAndAStopwatchPastTheHour() throws BadRecordException {
        long before = dates.nanos("23:59:59");
        assertThat(dates.nanos("00:00:01") - before)
                .isEqualTo(Duration.ofSeconds(2).toNanos());
        assertThat(dates.nanos("23:59:59")).isEqualTo(before);

        DateParser stopwatch = new DateParser(null);
        before = stopwatch.nanos("59:59.9");
        assertThat(stopwatch.nanos("00:00.0") - before)
                .isEqualTo(Duration.ofMillis(100).toNanos());
    }
}
