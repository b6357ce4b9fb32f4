package io.tapline.rules.parse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapline.design.BandType;
import io.tapline.design.FilterSpec;
import io.tapline.design.IirFilter;
import io.tapline.design.internal.ParameterException;
import io.tapline.rules.yaml.YamlFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RecursiveParserTest {
    private static final IirFilter TWO_ROWS =
            IirFilter.of(1000, new double[] {0.25, 0.5, 0.25, 1, -0.5, 0.125}, new double[] {1, -2, 1, 1, 0, 0.5});

    @TempDir
    Path folder;

    @Test
    void keysAndTheirDefaultsReachTheDesigners() throws IOException {
        assertThat(design("butterworth", "cutoff: 35")).isEqualTo(IirFilter.butterworth(1000, BandType.LOWPASS, 2, 35));
        assertThat(design("butterworth", "band: bandstop, cutoff: [45, 0.1kHz], order: 3"))
                .isEqualTo(IirFilter.butterworth(1000, BandType.BANDSTOP, 3, 45, 100));
        assertThat(design("butterworth", "band: highpass, pass: 70, stop: 35"))
                .isEqualTo(IirFilter.butterworth(FilterSpec.highPass(1000)
                        .stopTo(35)
                        .passFrom(70)
                        .attenuationDb(60)
                        .rippleDb(0.1)));
        assertThat(design("butterworth", "band: bandpass, pass: [20, 40], stop: [5, 90], attenuation: 40dB, ripple: 1"))
                .isEqualTo(IirFilter.butterworth(FilterSpec.bandPass(1000)
                        .stopTo(5)
                        .passFrom(20)
                        .passTo(40)
                        .stopFrom(90)
                        .attenuationDb(40)
                        .rippleDb(1)));
        assertThat(design("iir-notch", "at: 50")).isEqualTo(IirFilter.notch(1000, 50, 30, 1));
        assertThat(design("iir-notch", "at: 60, q: 10, harmonics: 3")).isEqualTo(IirFilter.notch(1000, 60, 10, 3));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "[[0.25, 0.5, 0.25, 1, -0.5, 0.125], [1, -2, 1, 1, 0, 0.5]]",
                "[0.25, 0.5, 0.25, 1, -0.5, 0.125, 1, -2, 1, 1, 0, 0.5]",
                "[0.25 0.5 0.25 1 -0.5 0.125; 1 -2 1 1 0 0.5]",
                "'0.25 0.5 0.25 1 -0.5 0.125 1 -2 1 1 0 0.5'"
            })
    void readsSectionsFromAList(String list) throws IOException {
        assertThat(design("sections", "sos: " + list)).isEqualTo(TWO_ROWS);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "# savetxt\n2.5e-01 5.0e-01 2.5e-01 1.0e+00 -5.0e-01 1.25e-01\n1 -2 1 1 0 0.5\n",
                "b0,b1,b2,a0,a1,a2\r\n0.25,0.5,0.25,1,-0.5,0.125\r\n1,-2,1,1,0,0.5\r\n",
                "0.25, 0.5, 0.25, 1, -0.5, 0.125\n1, -2, 1, 1, 0, 0.5",
                "0,25;0,5;0,25;1;-0,5;0,125\n1;-2;1;1;0;0,5",
                "0.25\n0.5\n0.25\n1\n-0.5\n0.125\n1\n-2\n1\n1\n0\n0.5",
                "[[ 0.25  0.5  0.25  1.\n  -0.5  0.125]\n [ 1.  -2.  1.  1.\n  0.  0.5 ]]",
                "array([[ 0.25,  0.5 ,  0.25,  1.  , -0.5 ,\n  0.125],\n [ 1., -2.,  1.,  1.,  0.,\n  0.5]])",
                "% MATLAB\nsos = [0.25 0.5 0.25 1 -0.5 0.125; 1 -2 1 1 0 0.5];",
                "sos = [\n0.25 0.5 0.25 1 -0.5 0.125\n1 -2 1 1 0 0.5\n];",
                "sos =\n\n    0.2500    0.5000    0.2500    1.0000   -0.5000    0.1250\n    1 -2 1 1 0 0.5\n",
                "{\"order\": 4, \"sos\": [[0.25, 0.5, 0.25, 1, -0.5, 0.125],\n[1, -2, 1, 1, 0, 0.5]], \"x\": [1]}"
            })
    void readsSectionsAsPeopleSaveThem(String text) throws IOException {
        Files.writeString(folder.resolve("sos.txt"), text);

        assertThat(design("sections", "sos: sos.txt")).isEqualTo(TWO_ROWS);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                               | is empty
            1 0 0 1 0 0/1 0 0 1 0            | line 2: row 2 has 5 numbers
            a0 a1 a2 b0 b1 b2/1 0 0 2 0 0    | line 1: the columns are in another order
            1 0 0/1 0 0                      | line 1: row 1 has 3 numbers
            1 0 0 1 0 0/0.004                | multiply a separate gain
            sos = [1 0 0 1 0 0];/g = 0.004;  | line 2: 'g = 0.004' is a separate gain
            [1 0 0 1 0 0] * 2                | '*' follows the matrix
            g = 0.004;/sos = [1 0 0 1 0 0];  | line 1: 'g = 0.004' is a separate gain
            g = 4;/sos = [1 0 0 1 0 0];      | line 1: 'g = 4' is a separate gain
            1 0 0 1 0 0/1 nan 0 1 0 0        | line 2: 'nan' is not a finite number
            nan 0 0 1 0 0/1 0 0 1 0 0        | line 1: 'nan' is not a finite number
            O.5 0 0 1 0 0/1 0 0 1 0 0        | line 1: 'O.5' is not a finite number
            [[1, 0, 0, 1, 0, 0]              | before its matrix is closed
            [1, 0,, 0, 1, 0, 0]              | missing between two commas
            '{"taps": [1]}'                  | no array named 'sos'
            """)
    void namesWhatItCannotReadInAFile(String lines, String cause) throws IOException {
        Files.writeString(folder.resolve("sos.txt"), lines.replace('/', '\n'));

        assertThatThrownBy(() -> design("sections", "sos: sos.txt")).hasMessageContainingAll("sos.txt", cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            butterworth | order: 4                        | cutoff      | needs a cutoff, or pass and stop
            butterworth | pass: 35                        | stop        | both pass and stop
            butterworth | pass: 35, stop: 70, order: 4    | order       | does not go with pass and stop
            butterworth | cutoff: 35, attenuation: 40     | attenuation | order sets the steepness
            butterworth | cutoff: [20, 200]               | cutoff      | set band to bandpass or bandstop
            butterworth | cutoff: [[20]]                  | cutoff      | [20]
            butterworth | pass: 70, stop: 35              | stop        | set band to highpass
            butterworth | cutoff: 35, order: 2.5          | order       | not a whole number
            iir-notch   | q: 30                           | at          | the frequency to remove
            sections    | sos: [1, 0, 0, 1, 0]            | sos         | 5 numbers, which is no multiple of six
            sections    | sos: [[1, 0, 0], [1, 0, 0]]     | sos         | row 1 has 3 numbers
            sections    | sos: [[1, 0, 0, 1, -1.1, 0]]    | sos         | row 1 is unstable
            sections    | sos: absent.txt                 | sos         | does not exist
            """)
    void namesTheKeyAtFault(String type, String keys, String key, String cause) {
        assertThatThrownBy(() -> design(type, keys))
                .hasMessageContaining(cause)
                .isInstanceOfSatisfying(
                        ParameterException.class, e -> assertThat(e.word()).isEqualTo(key));
    }

    private IirFilter design(String type, String keys) throws IOException {
        Path file = Files.writeString(folder.resolve("stage.yaml"), "{" + keys + "}");
        List<String> all = Stream.of(
                        RecursiveParser.BUTTERWORTH_KEYS, RecursiveParser.NOTCH_KEYS, RecursiveParser.SECTIONS_KEYS)
                .flatMap(List::stream)
                .toList();
        Parameters given = new Parameters(
                type, new YamlFile(file, Map.of()).root().section().words(all));
        return switch (type) {
            case "butterworth" -> RecursiveParser.butterworth(1000, given);
            case "iir-notch" -> RecursiveParser.notch(1000, given);
            default -> RecursiveParser.sections(1000, given, folder);
        };
    }
}
