package io.tapline.recordings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Columns that are not what their places suggest. In a layout, v is a value, a number is a clock with that step, and the
 * prefixes d, D, T and j make the clock a date with a time, a date, a time of day and a jittery one.
 */
class SideBySideTest {
    private final Random random = new Random(3);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Time,A,Time,B                | 1 v 4 v           | 3   | 4 | 4
            Time,A,Time,B                | 1 v 60 v          | 3   | 4 | 60
            X [s],A,X [s],B              | 1 v 1.04 v        | 3   | 4 | 1.04
            X1,Y1,X2,Y2                  | 0.5 v 2 v         | 3   | 4 | 2
            ''                           | 0.5 v 2 v         | 3   | 4 | 2
            time,A,,B                    | 1 v 4 v           | 3   | 4 | 4
            t1,A,t2,B,t3,C               | 1 v 1 v 5 v       | 5   | 6 | 5
            time_s,A,time_ms,B           | 1 v 500 v         | 3   | 4 | 0.5
            A,time A,B,time B            | v 1 v 2           | 4   | 3 | 2
            t1,t2,A,B                    | 1 2 v v           | 2   | 3 | 2
            when,A,then,B                | d1 v d60 v        | 3   | 4 | 60
            Date,Time,A,Date,Time,B      | D1 T1 v D9 T9 v   | 4+5 | 6 | 9
            """)
    void refusesASecondClockAndNamesTheFlagsThatReadIt(
            String header, String layout, String time, String column, double step) {
        String text = text(header, layout);

        assertThatThrownBy(() -> Read.of(text)).hasMessageContaining("--time " + time + " --columns " + column);
        Read read = Read.of(text, "time=" + time, "columns=" + column);
        assertThat(read.description().rateHz().orElseThrow() * step).isBetween(0.999, 1.001);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Time,A,Time,B                | 1 v 1 v
            time_s,A,time_ms,B           | 1 v 1000 v
            time,A,millis,B              | 1 v 1000 v
            time,A,date,B                | 1 v d1 v
            time,A,logged time,B         | 1 v j1 v
            time,A,server time,B         | 1 v 3 v
            time,A,B,run time            | 1 v v 0.6
            time,tick time,A,B           | 1 32768 v v
            """)
    void readsOnWhereASecondClockTimesNoSignalDifferently(String header, String layout) {
        Read read = Read.of(text(header, layout));

        assertThat(read.description().signals()).containsExactly("A", "B");
        assertThat(read.description().notes()).noneMatch(note -> note.startsWith("warning"));
    }

    @ParameterizedTest
    @CsvSource({"'time,P,T,B', 0", "'ch1,ch2,ch3,ch4', 0", "'', 20"})
    void takesNoRampForAClock(String header, int start) {
        Read read = Read.of(Read.text(header, 100, i -> i / 2.0 + ",1.5," + (start + i * 0.37) + ",2.5"));

        assertThat(read.description().signals()).hasSize(3);
    }

    @Test
    void readsTheShorterPairWithoutRejects() {
        String text = Read.text("t,a,t,b", 100, i -> i + ",1.5," + (i < 25 ? 4 * i + ",2.5" : ","));
        Read read = Read.of(text, "time=3", "columns=b");

        assertThat(read.table()).hasSize(25).endsWith("96000.0 2.5");
        assertThat(read.rejects()).isEmpty();
        assertThat(Read.of(text, "columns=a").rows()).hasSize(100);
        assertThatThrownBy(() -> Read.of(text, "columns=b")).hasMessageContaining("--time 3");
        assertThat(Read.of(text, "time=1").description().notes()).anyMatch(note -> note.contains("--columns 4"));
    }

    @Test
    void tellsOneWrappedSeriesFromChannelsThatCorrelate() {
        for (int width : List.of(2, 3, 5, 8)) {
            assertThat(warnsOfOneSeries(width, (row, column) -> wave(row * width + column)))
                    .isTrue();
            assertThat(List.<DoubleBinaryOperator>of(
                            (row, column) -> wave(row),
                            (row, column) -> wave(5 * row) * (1 + column / 10),
                            (row, column) -> wave(row + column),
                            (row, column) -> Math.sin(row / 3 + 2 * Math.PI * column / width),
                            (row, column) -> random.nextGaussian()))
                    .noneMatch(channels -> warnsOfOneSeries(width, channels));
        }
    }

    private double wave(double at) {
        return Math.sin(at / 9) + 0.4 * Math.sin(at / 2.3) + 0.02 * random.nextGaussian();
    }

    private static boolean warnsOfOneSeries(int width, DoubleBinaryOperator value) {
        String text = Read.text("", 200, row -> IntStream.range(0, width)
                .mapToObj(column -> String.valueOf(value.applyAsDouble(row, column)))
                .collect(Collectors.joining(" ")));
        return Read.of(text, "rate=1").description().notes().stream().anyMatch(note -> note.contains("one series"));
    }

    private String text(String header, String layout) {
        return Read.text(header, 100, row -> Stream.of(layout.split(" "))
                .map(column -> cell(column, row))
                .collect(Collectors.joining(",")));
    }

    private String cell(String column, int row) {
        if (column.equals("v")) {
            return String.valueOf(random.nextGaussian());
        }
        double time = row * Double.parseDouble(column.replaceFirst("[dDTj]", ""));
        String date = Instant.ofEpochSecond(1_700_000_000 + (long) time).toString();
        return switch (column.charAt(0)) {
            case 'd' -> date;
            case 'D' -> date.substring(0, 10);
            case 'T' -> date.substring(11, 19);
            case 'j' -> String.valueOf(time + random.nextDouble(0.9));
            default -> String.valueOf(time);
        };
    }
}
