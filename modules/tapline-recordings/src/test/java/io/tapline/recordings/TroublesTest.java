package io.tapline.recordings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapline.recordings.rows.ValueCheck;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that invite a wrong result, in the layouts of real loggers. In the sources, a tilde is a line end. */
class TroublesTest {
    private static final LocalDateTime START = LocalDateTime.parse("2021-06-03T22:00");

    /** Each row is its time in the pattern, then one value. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            STATIONS_ID;MESS_DATUM;v                    | '  44;'yyyyMMddHH';'           | 3600
            MESS_DATUM;v                                | yyyyMMddHH:mm;                 | 600
            stamp,v                                     | yyMMddHHmm,                    | 600
            stamp,v                                     | yyMMddHHmmss,                  | 7
            when,v                                      | yyyyMMddHHmmssSSS,             | 60
            `#YY  MM DD hh mm v~#yr  mo dy hr mn m/s`   | yyyy MM dd HH mm' '            | 600
            YY MM DD hh v                               | yy MM dd HH' '                 | 3600
            ``                                          | yyyy,M,d,H,m,s,                | 20
            day,month,year,time,v                       | d,M,yyyy,HH:mm,                | 600
            Year,DoY,Hour,v                             | yyyy,D,H,                      | 3600
            Year,DOY,hhmm,v                             | yyyy,D,Hmm,                    | 600
            `# STN,YYYYMMDD,HH,v`                       | '260,'yyyyMMdd,H,              | 3600
            date,time,v                                 | yyMMdd,HHmmss,                 | 30
            date,time,v                                 | yyyy-MM-dd,Hmm,                | 3600
            DATE TIME DOY v                             | yyyy-MM-dd HH:mm:ss D' '       | 600
            time,year,month,hour,v                      | yyyy-MM-dd HH:mm,yyyy,M,H,     | 600
            Date Time,v                                 | MM/dd/yy hh:mm:ss a,           | 600
            Date Time,v                                 | dd/MM/yy HH:mm,                | 600
            Date Time,v                                 | yy/MM/dd HH:mm,                | 600
            Date Time,v                                 | MM.dd.yyyy HH:mm,              | 600
            """)
    void readsTheTimeInAnySpelling(String header, String pattern, int step) {
        DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern, Locale.US);
        Read read = Read.of(Read.text(
                header.replace('~', '\n'), 400, i -> format.format(START.plusSeconds((long) i * step)) + i % 7 + ".5"));

        assertThat(read.description().signals()).hasSize(1);
        assertThat(read.rows()).hasSize(400);
        for (int i = 0; i < 400; i++) {
            assertThat(read.rows().get(i).timeNanos())
                    .isEqualTo((START.toEpochSecond(ZoneOffset.UTC) + (long) i * step) * 1_000_000_000);
            assertThat(read.rows().get(i).values()[0][0]).isEqualTo(i % 7 + 0.5);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            Samples;3;3~Y_Unit_Label;g;g~Delta_X;0,002000;0,002000~***End_of_Header***~X_Value;a;b;Comment~;1,5;2~;2,5;3~;3,5;1 | | 0.0 1.5 2.0~2.0 2.5 3.0~4.0 3.5 1.0
            X,CH1,Start,Increment,~Sequence,Volt,-1e-3,5e-4~0,1.5,~1,0.5,~2,2.5,     |         | 0.0 1.5~0.5 0.5~1.0 2.5
            Logging interval: 2 min~level~5~3~4                                       |         | 0.0 5.0~120000.0 3.0~240000.0 4.0
            1700000123.0, 1700000123.0~32.0, 32.0~1,2~5,-3~2,-2                         |         | 0.0 1.0 2.0~31.25 5.0 -3.0~62.5 2.0 -2.0
            1700000123.0~4.0~1.5~0.5~2.5                                              | rate=4  | 0.0 1.5~250.0 0.5~500.0 2.5
            sec,nsec,v~1700000000,0,5~1700000000,500000000,3~1700000001,0,4           |         | 0.0 5.0~500.0 3.0~1000.0 4.0
            12:00:00.0 -> 1.5,2~12:00:00.5 -> 2.5,7                                   |         | 0.0 1.5 2.0~500.0 2.5 7.0
            12:00:00.0 -> 512,300~12:00:00.5 -> 515,297                      | separator=comma  | 0.0 512.0 300.0~500.0 515.0 297.0
            Length,2500,,0.0,5~Source,CH1,,0.5,3~,,,1.0,4~,,,1.5,1~,,,2.0,2           |         | 0.0 5.0~500.0 3.0~1000.0 4.0~1500.0 1.0~2000.0 2.0
            site_no,datetime,tz_cd,v~5s,20d,6s,14n~0164,2023-11-05 01:30,EDT,5~0164,2023-11-05 01:00,EST,3 | | 0.0 5.0~1800000.0 3.0
            time,tz,v~2024-01-02 10:00,JST,5~2024-01-02 02:30,Europe/Berlin,3         |         | 0.0 5.0~1800000.0 3.0
            time,v~03/04/2024 23:30 CST,5~04/04/2024 00:00 CST,3               | time-zone=Asia/Shanghai | 0.0 5.0~1800000.0 3.0
            time,v~2023-10-29 02:30,5~2023-10-29 02:00,3               | time-zone=Europe/Berlin | 0.0 5.0~1800000.0 3.0
            ERR~5~3                                                                   | rate=1  | 0.0 NaN~1000.0 5.0~2000.0 3.0
            level~ca. 4.5~5~3                                                         | rate=1  | 0.0 NaN~1000.0 5.0~2000.0 3.0
            level~OVERLOAD~5~3                                                        | rate=1  | 0.0 NaN~1000.0 5.0~2000.0 3.0
            level~dry~5~dry~3~4~1                                                     | rate=1  | 0.0 NaN~1000.0 5.0~2000.0 NaN~3000.0 3.0~4000.0 4.0~5000.0 1.0
            7,7~9,9~time,v~0,5~1,3                                                    | skip=2  | 0.0 5.0~1000.0 3.0
            1;2~0;5~1;3~2;4                                                          | header=1 | 0.0 5.0~1000.0 3.0~2000.0 4.0
            """)
    void readsRightly(String text, String option, String table) {
        assertThat(Read.of(text.replace('~', '\n'), option).table()).containsExactly(table.split("~"));
    }

    @Test
    void asksAboutBareNumbersAndASerialMonitorsComma() {
        assertThatThrownBy(() -> Read.of("1700000123.00\n64.0\n2.1\n0.1\n3.5\n"))
                .hasMessageContaining("--skip 2 --rate 64");
        assertThatThrownBy(() -> Read.of("12:00:00.0 -> 512,300\n12:00:00.5 -> 515,297\n"))
                .hasMessageContaining("--separator comma");
    }

    @Test
    void keepsRepeatedSettingsOutOfTheSamples() {
        String block = "Samples\t20\t20\nDelta_X\t0.5\t0.5\nX_Value\ta\tb\n" + "\t1.5\t2.5\n".repeat(200);
        Read read = Read.of(block + block);

        assertThat(read.table()).hasSize(400).last().isEqualTo("199500.0 1.5 2.5");
        assertThatThrownBy(() -> Read.of(block + block.replace("0.5", "0.25")))
                .hasMessageContaining("line 205 changes the rate to 4 Hz");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 30, 900, 1000, 1730, 1800})
    void givesNoPlaceToARowThatOnlyNotesAnEvent(int after) {
        Read read = Read.of(Read.text(
                "time,v,event",
                50,
                i -> 1800 * i + "," + (i == 30 ? "" : i % 7 + ".5") + ","
                        + (i == 9 ? "\n" + (1800 * i + after) + ",,Logged" : "")));

        assertThat(read.rows())
                .extracting(row -> row.timeNanos() / 1800e9)
                .isEqualTo(IntStream.range(0, 50).asDoubleStream().boxed().toList());
        assertThat(read.rows()).filteredOn(Row::isEmpty).hasSize(1);
        assertThat(read.rejects())
                .extracting(reject -> reject.origin().position())
                .containsExactly(12L);
        assertThat(read.description().rateHz()).hasValue(1 / 1800.0);
    }

    @ParameterizedTest
    @CsvSource({"field, a, b", "run, 1, 2"})
    void stopsAtASecondSeriesBeyondTheFirstRows(String name, String first, String second) {
        String text = Read.text(
                "time,device,v," + name,
                10_200,
                i -> i % 10_100 + ",d," + i % 7 + ".5," + (i < 10_100 ? first : second));

        assertThatThrownBy(() -> Read.of(text))
                .hasMessageContaining("line 10102")
                .hasMessageContaining("--sensor 'device+" + name + "'");
        assertThat(Read.of(text, "sensor=device+" + name).rows())
                .extracting(Row::sensor)
                .containsOnly("d/" + first, "d/" + second);
    }

    @Test
    void findsOrAsksAboutSensorsThatTakeTurns() {
        Random random = new Random(5);
        String apart = Read.text(
                "time,stelle,v", 60, i -> i + (i % 2 == 0 ? ",A," : ",B,") + (i % 2 * 900 + random.nextDouble()));
        String alike = Read.text("time,stelle,v", 60, i -> i + (i % 2 == 0 ? ",A," : ",B,") + random.nextDouble());

        assertThat(Read.of(apart).description().sensor()).hasValue("stelle");
        for (String text :
                List.of(alike, apart.replace('A', '1').replace('B', '2').replace('E', 'e'))) {
            assertThatThrownBy(() -> Read.of(text)).hasMessageContaining("--sensor 'stelle'");
            assertThat(Read.of(text, "sensor=none").rows()).hasSize(60);
        }
    }

    @Test
    void takesNoWeekdaysForSensors() {
        Read read = Read.of(Read.text(
                "date,kind,v",
                99,
                i -> START.toLocalDate().plusDays(i) + "," + START.plusDays(i).getDayOfWeek() + "," + i % 5));

        assertThat(read.description().sensor()).isEmpty();
    }

    @Test
    void saysWhatASingleColumnLeavesOpen() {
        Read read = Read.of("level\ndry\n5\n3\n\n4\n2\n1\n", "rate=1");

        assertThat(read.description().notes().get(0)).contains("give --header 1");
        assertThat(read.warnings()).singleElement().asString().contains("empty lines");
        assertThat(Read.of("level\ndry\n5\n3\n", "rate=1", "header=1").rows()).hasSize(3);
    }

    @Test
    void stopsWhereDayAndMonthTurnOutTheOtherWayRound() {
        DateTimeFormatter format = DateTimeFormatter.ofPattern("MM.dd.yyyy HH:mm:ss");
        String text = Read.text("time,v", 11_000, i -> format.format(START.plusSeconds(i - 3600)) + ",1.5");

        assertThatThrownBy(() -> Read.of(text))
                .hasMessageContaining("line 10802")
                .hasMessageContaining("--date-order mdy");
    }

    @Test
    void takesNoColumnForTheTimeThatIsNoClock() {
        Random random = new Random(5);

        assertThat(Read.of(Read.text("t,time", 99, i -> i + "," + random.nextDouble()), "time=t")
                        .description()
                        .signals())
                .containsExactly("time");
        assertThatThrownBy(() -> Read.of(Read.text("time,v", 99, i -> random.nextDouble() + ",1.5")))
                .hasMessageContaining("does not behave as a clock");
    }

    @Test
    void warnsOfAStepBackAndOfAColumnThatStartsLate() {
        Read read = Read.of(Read.text(
                "micros,v,w",
                10_200,
                i -> (4_290_967_296L + 10_000L * i) % (1L << 32) + ",1.5," + (i > 10_100 ? "7" : "")));

        assertThat(read.warnings())
                .anyMatch(warning -> warning.contains("steps back on line 402") && warning.contains("--on-rewind"))
                .anyMatch(warning -> warning.contains("'w'") && warning.contains("line 10103"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            v    | 14 15 -999 16        | -999 on line 3
            v    | 999 4.5 5 12         | 999 on line 1
            v    | 20 21 9.96921e36     | on line 3
            hPa  | 1001 999 998 1003    |
            v    | 357 359 1 4 353      | --wrap 0,360
            v    | 170 179 -178 -170    | --wrap -180,180
            v    | 3.0 3.1 -3.1 -3.0    | --wrap -3.14
            dir  | 300 40 200 310       | --wrap 0,360
            adc  | 0 1023 0 1023        |
            v    | 1 NaN 2 NaN 3 NaN 4  | --max-fill
            v    | 10 200 20 190 5 350  |
            """)
    void warnsOfFillValuesAndAngles(String name, String values, String words) {
        ValueCheck check = new ValueCheck(name, 0);
        String[] cells = values.split(" ");
        IntStream.range(0, cells.length).forEach(i -> check.add(Double.parseDouble(cells[i]), i + 1));
        Optional<String> warning = check.warnings(true).stream().findFirst();

        assertThat(warning.isPresent()).isEqualTo(words != null);
        warning.ifPresent(text -> assertThat(text).contains(words));
    }
}
