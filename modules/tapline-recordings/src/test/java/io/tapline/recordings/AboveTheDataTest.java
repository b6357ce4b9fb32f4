package io.tapline.recordings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Locale;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Lines above 100 rows of data. A tilde is a line end, and a row is a format of its number and three values. */
class AboveTheDataTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Channels,,~1000,,~Shot,1,Lift~,V,V   | %2$.2f,%3$.2f,%2$.2f | header=3
            100,2,1~time,a,b                     | %d,%.2f,%.2f         | header=2
            1.02,0.98~a,b                        | %2$.2f,%3$.2f        | header=2
            Rate,Gain,Rows~1,2,100~time,a,b      | %d,%.2f,%.2f         | header=3
            250~level                            | %2$.2f               | header=2
            Sampling rate~250~level              | %2$.2f               | header=3
            1,2                                  | %2$.2f,%3$.2f        | header=1
            0,1,2                                | %d,%.2f,%.2f         | header=1
            250                                  | %2$.2f               | skip=1
            100                                  | %4$d                 | skip=1
            250~100                              | %2$.2f               | skip=2
            100                                  | %d,%.2f,%.2f         | skip=1
            100,2                                | %2$.2f,%3$.2f        | skip=1
            250,,                                | %2$.2f,%3$.2f,%2$.2f | skip=1
            250.00                               | %2$.2f               | skip=1
            0.05~100                             | %2$.2f               | skip=2
            a,b~0.0012,0.0034                    | %2$.2f,%3$.2f        | skip=2
            a,b~1,1                              | %2$.2f,%3$.2f        | skip=2
            a,b~Gain,2                           | %2$.2f,%3$.2f        | skip=2
            a,b~Sampling rate,1000               | %2$.2f,%3$.2f        | skip=2
            a,b~0.5,0.25                         | %4$d,%4$d            | skip=2
            """)
    void refusesNumbersAboveTheDataAndNamesTheFlagThatReadsIt(String above, String row, String flag) {
        String text = text(above, row);

        assertThatThrownBy(() -> Read.of(text, "rate=1")).hasMessageContaining("--" + flag.replace('=', ' '));
        Read read = Read.of(text, "rate=1", flag, "separator=comma");
        assertThat(read.rows()).hasSize(100);
        assertThat(read.rejects()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Sampling rate,1000      | %2$.2f,%3$.2f | column 1,column 2 | 100
            Sampling rate,1000,Hz   | %d,%.2f,%.2f  | column 2,column 3 | 100
            a~Sampling rate,1000    | %2$.2f        | a                 | 100
            Rows,100                | %2$.2f,%3$.2f | column 1,column 2 | 100
            Calibration,0.98,1.02   | %d,%.2f,%.2f  | column 2,column 3 | 100
            x,101,102               | %d,%.2f,%.2f  | 101,102           | 100
            a,b~0,0                 | %2$.2f,%3$.2f | a,b               | 101
            a,b~85.00,85.00         | %2$.2f,%3$.2f | a,b               | 101
            a,b~ERR,1.00            | %2$.2f,%3$.2f | a,b               | 101
            a~-999                  | %2$.2f        | a                 | 101
            time,a~-1,85            | %d,%.2f       | a                 | 101
            """)
    void takesNoSettingForTheHeaderAndNoOddSampleForASetting(String above, String row, String names, int rows) {
        Read read = Read.of(text(above, row), "rate=1");

        assertThat(String.join(",", read.description().signals())).isEqualTo(names);
        assertThat(read.rows()).hasSize(rows);
    }

    private static String text(String above, String row) {
        return Read.text(
                above.replace('~', '\n'),
                100,
                i -> String.format(Locale.ROOT, row, i, Math.sin(i / 5.0), 3 * Math.cos(i / 7.0), i * 7 % 11));
    }
}
