package io.tapline.formats.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapline.formats.BadRecordException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LocalTimesTest {
    private final DateParser berlin = new DateParser(null, DateParser.zone("Europe/Berlin"));

    @ParameterizedTest
    @CsvSource({
        "Europe/Berlin, 2023-10-28T20:00:00Z, 1, 3",
        "Europe/Berlin, 2023-10-28T20:00:00Z, 600, 2",
        "Europe/Berlin, 2023-10-28T20:00:00Z, 3600, 1",
        "Europe/Berlin, 2023-10-28T20:20:00Z, 3600, 1",
        "Europe/Berlin, 2023-03-25T20:00:00Z, 900, 1",
        "America/New_York, 2023-11-05T01:07:00Z, 1800, 1",
        "Australia/Lord_Howe, 2023-04-01T10:00:00Z, 1800, 1"
    })
    void givesEachSensorItsInstantsBack(ZoneId zone, Instant start, int step, int copies) throws BadRecordException {
        DateParser dates = new DateParser(null, zone);
        for (int at = 0; at < 36_000; at += step) {
            for (int sensor : List.of(0, 1)) {
                Instant instant = start.plusSeconds(at - 2400L * sensor);
                for (int copy = 0; copy < copies; copy++) {
                    String wall = LocalDateTime.ofInstant(instant, zone).toString();
                    assertThat(at(dates.nanos(wall, "s" + sensor))).isEqualTo(instant);
                }
            }
        }
    }

    @Test
    void leavesAStragglerInTheFirstPass() throws BadRecordException {
        berlin.nanos("2023-10-29 02:59:58");

        assertThat(at(berlin.nanos("2023-10-29 02:00:00"))).isEqualTo("2023-10-29T01:00:00Z");
        assertThat(at(berlin.nanos("2023-10-29 02:59:59"))).isEqualTo("2023-10-29T00:59:59Z");
        assertThat(at(berlin.nanos("2023-10-29 02:00:01"))).isEqualTo("2023-10-29T01:00:01Z");
    }

    @Test
    void placesASensorsFirstTimeByItsArrival() throws BadRecordException {
        long arrival = Instant.parse("2023-10-29T01:10:02Z").toEpochMilli();

        assertThat(at(berlin.nanos("2023-10-29 02:10", "a", arrival))).isEqualTo("2023-10-29T01:10:00Z");
        assertThat(at(berlin.nanos("2023-10-29 02:10", "b", arrival - 3_600_000)))
                .isEqualTo("2023-10-29T00:10:00Z");
    }

    @Test
    void letsADateKeepItsOwnZone() throws BadRecordException {
        assertThat(at(berlin.nanos("2023-07-01T12:00:00Z"))).isEqualTo("2023-07-01T12:00:00Z");
        assertThat(at(berlin.nanos("2023-07-01T12:00:00-01:00"))).isEqualTo("2023-07-01T13:00:00Z");
        assertThat(at(berlin.nanos("2023-07-01"))).isEqualTo("2023-06-30T22:00:00Z");
    }

    @Test
    void refusesATimeOrAZoneThatDoesNotExist() {
        assertThatThrownBy(() -> berlin.nanos("2023-03-26 02:30")).hasMessageContaining("such as +01:00");
        assertThatThrownBy(() -> DateParser.zone("Berlin")).hasMessageContaining("Europe/Berlin");
    }

    private static Instant at(long nanos) {
        return Instant.ofEpochSecond(0, nanos);
    }
}
