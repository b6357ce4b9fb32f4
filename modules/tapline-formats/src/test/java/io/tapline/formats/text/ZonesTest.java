package io.tapline.formats.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapline.formats.BadRecordException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ZonesTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2024-01-02 10:00 CST                          | Asia/Shanghai       | 2024-01-02T02:00:00Z
            2024-01-02 10:00 CST                          | America/Chicago     | 2024-01-02T16:00:00Z
            2024-07-02 10:00 CST                          | America/Chicago     | 2024-07-02T16:00:00Z
            2024-11-03 01:30 CDT                          | America/Chicago     | 2024-11-03T06:30:00Z
            2024-11-03 01:30 CST                          | America/Chicago     | 2024-11-03T07:30:00Z
            2024-01-02 10:00 IST                          | Asia/Kolkata        | 2024-01-02T04:30:00Z
            2024-07-02 10:00 IST                          | Europe/Dublin       | 2024-07-02T09:00:00Z
            2024-07-02 10:00 BST                          | Europe/London       | 2024-07-02T09:00:00Z
            2024-01-02 10:00 pst                          | America/Los_Angeles | 2024-01-02T18:00:00Z
            2024-01-02 10:00 JST                          | Europe/Berlin       | 2024-01-02T01:00:00Z
            2024-01-02 10:00 utc                          | Europe/Berlin       | 2024-01-02T10:00:00Z
            2024-01-02 10:00 (JST)                        |                     | 2024-01-02T01:00:00Z
            2024-01-02 10:00 (Japan Standard Time)        |                     | 2024-01-02T01:00:00Z
            2024-01-02 10:00 PM AEDT                      |                     | 2024-01-02T11:00:00Z
            2024-01-02 10:00 EET                          |                     | 2024-01-02T08:00:00Z
            2024-07-02 10:00 EEST                         |                     | 2024-07-02T07:00:00Z
            2024-01-02 10:00 WET                          |                     | 2024-01-02T10:00:00Z
            2024-07-02 10:00 WEST                         |                     | 2024-07-02T09:00:00Z
            2024-07-02 10:00 CET                          |                     | 2024-07-02T09:00:00Z
            2024-01-02 10:00 CEST                         |                     | 2024-01-02T08:00:00Z
            1995-01-02 10:00 EST                          |                     | 1995-01-02T15:00:00Z
            2024-01-02 10:00 MST                          |                     | 2024-01-02T17:00:00Z
            2024-07-02 10:00 MDT                          |                     | 2024-07-02T16:00:00Z
            2024-07-02 10:00 PDT                          |                     | 2024-07-02T17:00:00Z
            2012-01-02 10:00 MSK                          |                     | 2012-01-02T06:00:00Z
            2024-01-02T10:00[Asia/Tokyo]                  | Europe/Berlin       | 2024-01-02T01:00:00Z
            2024-07-02 10:00 America/Port-au-Prince       |                     | 2024-07-02T14:00:00Z
            2024-01-02 10:00 Etc/GMT+5                    |                     | 2024-01-02T15:00:00Z
            2024-01-02T10:00Z[Asia/Tokyo]                 |                     | 2024-01-02T10:00:00Z
            2024-01-02 10:00 (UTC+5:30)                   |                     | 2024-01-02T04:30:00Z
            2024-01-02 10:00 +0800 CST                    |                     | 2024-01-02T02:00:00Z
            Tue Jan 02 2024 10:00:00 GMT+0800 (中国标准时间) |                     | 2024-01-02T02:00:00Z
            """)
    void readsTheZoneThatATimeNames(String text, ZoneId given, Instant expected) throws BadRecordException {
        assertThat(Instant.ofEpochSecond(0, new DateParser(null, given).nanos(text)))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            CST            |               | China Standard Time (+08:00)
            CST            | Europe/Berlin | Central Standard Time (-06:00)
            (IST)          |               | give time-zone
            XYZ            | Asia/Tokyo    | 'XYZ' is unknown
            [Asia/Nowhere] |               | 'Asia/Nowhere' is unknown
            +99:99         |               | not an offset
            +01:60         |               | not an offset
            GMT-19         |               | not an offset
            """, quoteCharacter = '"')
    void refusesAZoneByItsName(String zone, ZoneId given, String cause) {
        DateParser dates = new DateParser(null, given);
        String text = "2024-01-02 10:00 " + zone;

        assertThat(dates.shape(text)).isEqualTo(DateParser.Shape.DATE_TIME);
        assertThatThrownBy(() -> dates.nanos(text))
                .isInstanceOf(BadRecordException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void followsANamedRegionThroughTheHourThatOccursTwice() throws BadRecordException {
        DateParser dates = new DateParser(null);
        long before = dates.nanos("2023-10-29T02:50[Europe/Berlin]");

        assertThat(Duration.ofNanos(dates.nanos("2023-10-29T02:00[Europe/Berlin]") - before))
                .hasMinutes(10);
    }

    @Test
    void takesAWordAfterABareClockForAZoneOnlyIfItIsOne() throws BadRecordException {
        DateParser dates = new DateParser(null);

        assertThat(Duration.ofNanos(dates.nanos("10:00 JST"))).hasHours(1);
        assertThat(dates.shape("10:00 start")).isEqualTo(DateParser.Shape.NONE);
    }
}
