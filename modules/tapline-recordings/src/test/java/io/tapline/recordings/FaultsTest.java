package io.tapline.recordings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapline.design.InvalidInputException;
import io.tapline.formats.RecordLimits;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FaultsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ``                                     |             | it is empty
            time,v                                 |             | no rows of data
            t,v~03/04/2024,1~03/05/2024,2          |             | line 2: the date '03/04/2024' could be 2024-04-03 or 2024-03-04; give --date-order
            time;v~0;1,234~1;2,345                 |             | line 2: the mark in '1,234' could set off decimals or thousands; give --decimal
            time;v~0;987~1;1.234                   |             | give --decimal
            12,5~11,25~13,5                        | rate=1      | could be one number or two
            time,v~0,1,5~1,2,5                     |             | 3 cells under 2 names
            t,v~14.03.2024 10:00:00,21,5~14.03.2024 10:00:01,21,7 | | 3 cells under 2 names
            time,x,y~0,1,9~1,1,9~2,1,9~time,y,x~3,9,1~4,9,1~5,9,1 | | line 5 repeats the header with its columns in another order
            Time (10 ms),v~0,1~1,2                 |             | may count in multiples of a unit
            v~5~3~4                                |             | give --rate
            time,v~3,1~2,1~1,1~0,1                 |             | run backwards
            time,v~45365.5,1~45365.75,1            |             | --time-unit s or --time-unit d
            time,v~52000000000000,1~52000010000000,1 |           | too large for seconds
            time,v~0,1~1,1~2,1                     | rate=250    | --time none
            time,v~soon,1~later,2                  |             | line 2: the time 'soon' is not a date
            time,v~0,1                             | columns=w   | no column 'w'; the columns are 'time', 'v'
            time,v,v~0,1,2                         | columns=v   | give its position
            time,v,s~0,1,ok                        | columns=s   | holds no numbers
            time,v~0,1                             | decimal=dot | decimal must be point or comma
            [~{"t":0,"v":1},~{"t":1,"v":1}~]       |             | one JSON array
            PK\\3\\4rest                           |             | not text, but application/zip
            """)
    void stopsWithTheCause(String text, String option, String message) {
        assertThatThrownBy(() -> Read.of(text.translateEscapes().replace('~', '\n'), option))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            Total,17    | 'Total' is not a number
            ,17         | the time is missing
            2.5,1,7     | 3 cells, but the table has 2 columns
            2.5,"1      | quote is not closed
            """)
    void rejectsOneRowAndKeepsTheRest(String row, String cause) {
        for (int at : List.of(0, 3, 10, 10_005)) {
            Read read = Read.of("time,v\n" + rows(0, at) + row + "\n" + rows(at, at + 10));

            assertThat(read.rows()).hasSize(at + 10);
            assertThat(read.rejects()).singleElement().satisfies(reject -> {
                assertThat(reject.detail()).contains(cause);
                assertThat(reject.text()).isEqualTo(row);
                assertThat(reject.origin().position()).isEqualTo(at + 2);
            });
        }
    }

    @Test
    void takesNoRowsForANoteBetweenTwoStrayQuotes() {
        Read read =
                Read.of(Read.text("time,v,note", 40, i -> i + ",1.5," + (i == 10 ? "\"start" : i == 30 ? "5\"" : "")));

        assertThat(read.rows()).hasSize(39);
        assertThat(read.rejects()).extracting(reject -> reject.text()).containsExactly("10,1.5,\"start");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '§', quoteCharacter = '`', textBlock = """
            time,v,state~0,1.5,gain;1~1,2.5,gain;1                          §        § 0.0 1.5~1000.0 2.5
            time,v,state~0,1.5,a|1~1,2.5,a|1                                §        § 0.0 1.5~1000.0 2.5
            time    a      b~0.00        9.5~1.00  1.5   9.5~2.00  1.5   9.5 §       § 0.0 NaN 9.5~1000.0 1.5 9.5~2000.0 1.5 9.5
            sensor,time,a,b~#3,0,1,2~#3,1,1,~#3,2,1,2                       §        § 0.0 1.0 2.0~1000.0 1.0 NaN~2000.0 1.0 2.0
            sensor,time,v,note~a,0,1,x~#a,1,999,~a,2,3,x                    §        § 0.0 1.0~2000.0 3.0
            time,v,note~0,1.5,"gains:~2, 4, 8"~1,2.5,ok                     §        § 0.0 1.5~1000.0 2.5
            time,v~10:00:00.0,5,OK~10:00:00.5,6,OK                          §        § 0.0 5.0~500.0 6.0
            time,v~ms,V~-,-~0,5~10,6                                        §        § 0.0 5.0~10.0 6.0
            id;time;v;list~a;0;1.5;1,2,3,4,5~a;1;2.5;1,2,3,4,5              §        § 0.0 1.5~1000.0 2.5
            {"time":0,"a":"2,5","b":"1.201"}~{"time":1,"a":"2,5","b":"1.202"} §      § 0.0 2.5 1201.0~1000.0 2.5 1202.0
            PAR1,PAR2~1.5,2~3,4                                             § rate=1 § 0.0 1.5 2.0~1000.0 3.0 4.0
            {"time":0,"v":1.231}~{"time":1,"v":-999}                        §        § 0.0 1.231~1000.0 -999.0
            """)
    void takesNoDataForSomethingElse(String text, String option, String table) {
        Read read = Read.of(text.replace('~', '\n'), option);

        assertThat(read.table()).containsExactly(table.split("~"));
        assertThat(read.rejects()).isEmpty();
    }

    @Test
    void keepsTheHeaderAboveRowsOfMissingValues() {
        Read read = Read.of(Read.text("x,y", 30, i -> i < 6 ? "-,-" : i % 7 + ".5,2"), "rate=1");

        assertThat(read.description().signals()).containsExactly("x", "y");
        assertThat(read.rows()).as("all but the first, which may be units").hasSize(29);
    }

    @Test
    void keepsTheLineOfAValueThatIsNoNumber() {
        Read read = Read.of("time,v\n0,OVERLOAD\n1,NA\n" + rows(2, 9));

        assertThat(read.table()).startsWith("0.0 NaN", "1000.0 NaN");
        assertThat(read.rows()).extracting(Row::text).startsWith("0,OVERLOAD", null);
    }

    @Test
    void stopsAtAmbiguityFarIntoTheFile() {
        String text = "time;v\n" + rows(0, 10_100).replace(',', ';').replace(".5", "") + "10100;1,234\n";

        assertThatThrownBy(() -> Read.of(text))
                .hasMessageContaining("line 10102")
                .hasMessageContaining("--decimal");
    }

    @Test
    void rejectsRowsBeyondALimit() {
        Read read = Read.of("time,v\n" + rows(0, 5) + "7".repeat(RecordLimits.RECORD_BYTES + 1) + "\n"
                + "1,".repeat(RecordLimits.COLUMNS) + "\n" + rows(5, 10));

        assertThat(read.rows()).hasSize(10);
        assertThat(read.rejects().get(0).detail()).contains("8388608 bytes");
        assertThat(read.rejects().get(1).detail()).contains("16384 cells");
    }

    @Test
    void rejectsJunkAndUnevenPacketsInJsonLines() {
        Read read = Read.of("""
                ":0,"x":[1,2]}
                {"t":0,"x":[1,2],"y":[3,4]}
                {"t":1,"x":[1,2],"y":[3,4,5]}
                {"t":2,"x":[1,2]}
                """);

        assertThat(read.table()).containsExactly("0.0 1.0 2.0 3.0 4.0", "2000.0 1.0 2.0 NaN NaN");
        assertThat(read.rejects())
                .extracting(reject -> reject.origin().position())
                .containsExactly(1L, 3L);
    }

    @Test
    void stopsAtGzipThatIsCutShort() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
            out.write(("time,v\n" + rows(0, 50_000)).getBytes(UTF_8));
        }
        assertThatThrownBy(() -> Read.of(Arrays.copyOf(bytes.toByteArray(), bytes.size() - 100)))
                .isInstanceOf(InvalidInputException.class)
                .hasMessage("in.csv: the gzip data is damaged or cut short");
    }

    @Test
    void readsOrExplainsAnyDamagedFile() {
        Random random = new Random(7);
        List<String> files = List.of(
                "# log\ntime,id,v\ns,,V\n0,a,1.5\n1,a,2\n2,a,3\n",
                "Date Time v\n13/01/2024 10:00:00 1,5\n13/01/2024 10:00:01 2,5\n",
                "{\"t\":0,\"v\":[1,2]}\n{\"t\":1e0,\"v\":[3,4]}\n",
                "1,5\n2,25\n");
        String noise = ",;\t \n\"#:.-e019{}[]/\0";
        int readable = 0;
        for (int i = 0; i < 2000; i++) {
            StringBuilder text = new StringBuilder(files.get(i % files.size()));
            for (int edits = random.nextInt(1, 6); edits > 0; edits--) {
                int at = random.nextInt(text.length());
                text.replace(at, at + random.nextInt(2), String.valueOf(noise.charAt(random.nextInt(noise.length()))));
            }
            try {
                Read read = Read.of(text.toString(), random.nextBoolean() ? "rate=1" : null);
                assertThat(read.description().rateHz().orElse(1)).isFinite().isPositive();
                readable++;
            } catch (InvalidInputException e) {
                assertThat(e).hasMessageStartingWith("in.csv: ");
            } catch (RuntimeException e) {
                throw new AssertionError(text.toString(), e);
            }
        }
        assertThat(readable).isGreaterThan(500);
    }

    private static String rows(int from, int to) {
        return IntStream.range(from, to).mapToObj(i -> i + "," + i % 7 + ".5\n").collect(Collectors.joining());
    }
}
