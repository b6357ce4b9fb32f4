package io.tapline.rules.parse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapline.design.InvalidInputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TapsFileTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "-0.25\n1\n0.5\n",
                "# from NumPy\n-2.5e-01\n1.0e+00\n5.0e-01",
                "% from MATLAB\r\n\r\n  -0.25\r\n  1\r\n  .5\r\n",
                "Low-pass, 50 Hz\ntap\n\"-0.25\",\n\"1\",\n\"0.5\",\n,\n",
                "-0.25,1,0.5",
                "−0.25 1\t0.5",
                "-0,25\r1\r0,5",
                "-0,25;1;0,5",
                "-0,25 1 0,5",
                "# smoothing [old]\n[-0.25, 1, 0.5] # three\n",
                "Smoothing\nh = [-0.25, 1, 0.5]; % three",
                "N = 3\nunit = [V]\n-0.25\n1\n0.5",
                "[-0.25, 1,\n 0.5]\n",
                "{\"length\": 3, \"bands\": [], \"taps\": [-0.25, 1, 0.5]}"
            })
    void readsTapsAsPeopleSaveThem(String text) throws IOException {
        assertThat(TapsFile.read(Files.writeString(folder.resolve("taps"), text)))
                .containsExactly(-0.25, 1, 0.5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void readsEachEncodingWithOrWithoutItsMark(String charset) throws IOException {
        for (String mark : new String[] {"", "\ufeff"}) {
            Path file = Files.writeString(folder.resolve("taps"), mark + "1\n2\n", Charset.forName(charset));

            assertThat(TapsFile.read(file)).containsExactly(1, 2);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                | is empty
            '# nothing/tap'   | is empty
            nan/1/2           | line 1: 'nan' is not a finite number
            1/1e999           | line 2: '1e999' is not a finite number
            1//oops           | line 3: 'oops' is not a finite number
            O.5/1             | line 1: 'O.5' is not a finite number
            about 0.5/1       | line 1: 'about 0.5' has several values
            '1/#VALUE!/1'     | line 2: '#VALUE!' is not a finite number
            1,,2              | '' is not a finite number
            0,0.25/1,0.5      | one column or one row
            0,1/1,2/2,1       | one column or one row
            h = 1/2/1         | line 1: 'h = 1' has several values
            '# c/[1,/x]'      | line 3: 'x' is not a finite number
            '[1, 2'           | before its list of taps is closed
            '{"h": [1]}'      | has no array named 'taps'
            '{"taps": [1,/2'  | not valid JSON
            '{"taps":/[[1]]}' | line 2: '[' is not a finite number
            '[1, 2]/[3, 4]'   | one flat list
            """)
    void namesWhatItCannotRead(String lines, String cause) throws IOException {
        Path file = Files.writeString(folder.resolve("taps"), lines.replace('/', '\n'));

        assertThatThrownBy(() -> TapsFile.read(file))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll(file.toString(), cause);
    }

    @ParameterizedTest
    @ValueSource(strings = {"# mine\n{\"taps\": [0.5, 1]}", "[{\"taps\": [0.5, 1]}]", "h = {\"taps\": [.5, +1.]}"})
    void readsJsonThatWasEditedByHand(String text) throws IOException {
        assertThat(TapsFile.read(Files.writeString(folder.resolve("taps"), text)))
                .containsExactly(0.5, 1);
    }
}
