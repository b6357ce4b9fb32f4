package io.tapline.rules.parse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapline.design.Band;
import io.tapline.design.FilterSpec;
import io.tapline.design.FirFilter;
import io.tapline.design.Method;
import io.tapline.design.Phase;
import io.tapline.design.internal.ParameterException;
import io.tapline.signal.internal.stages.Convolve;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FilterParserTest {
    @Test
    void wordsMeanWhatTheFluentCallsDo() {
        FilterSpec spec =
                FilterSpec.bandPass(1000).stopTo(90).passFrom(110).passTo(190).stopFrom(210);

        assertThat(design("bandpass rate=1kHz cutoff=100,200 transition=20")).isEqualTo(spec.design());
        assertThat(
                        design(
                                "BandPass rate=1000 pass=110,190 stop=90,210 attenuation=40dB ripple=1 method=equiripple phase=minimum"))
                .isEqualTo(spec.attenuationDb(40)
                        .rippleDb(1)
                        .method(Method.EQUIRIPPLE)
                        .phase(Phase.MINIMUM)
                        .design());
        assertThat(design("taps rate=5 taps=-1,2e0,-1")).isEqualTo(FirFilter.of(5, -1, 2, -1));
    }

    @Test
    void aNotchHasDefaultWidthsAndMayRunToNyquist() {
        assertThat(design("notch rate=200 at=50 harmonics=2")
                        .spec()
                        .orElseThrow()
                        .bands())
                .containsExactly(Band.pass(0, 45), Band.stop(49, 51), Band.pass(55, 95), Band.stop(99, 100));
    }

    @Test
    void aHarmonicMayBeARoundingErrorAboveNyquist() {
        assertThat(design("notch rate=0.6 at=0.1 harmonics=3").gainAt(0.3)).isLessThan(1e-3);
    }

    @Test
    void aMissInATransitionIsNamedAsOne() {
        String words = "bandpass rate=1000 stop=80,460 pass=300,415 attenuation=10 ripple=1";

        assertThat(design(words + " method=kaiser-formula phase=minimum").warnings())
                .singleElement()
                .asString()
                .contains("gain rises to 1.07");
    }

    @Test
    void describesAFilterInOneLine() {
        assertThat(new Convolve(design("taps rate=500 taps=1,2,3,2,1")).describe())
                .isEqualTo("5 taps at 500 Hz, delay 2 samples (4ms)");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            lopass rate=1                                   | type        | not one of lowpass
            lowpass pass=30 stop=40                         | rate        | rate is missing
            lowpass rate=0 pass=30 stop=40                  | rate        | above 0 Hz
            notch rate=-5 at=50                             | rate        | above 0 Hz
            lowpass rate=200 pass=30                        | stop        | stop is missing
            lowpass rate=200 pass=NaN stop=40               | pass        | 'NaN' is not a frequency
            lowpass rate=200 pass=-3 stop=40                | pass        | 0 Hz or more
            lowpass rate=1000 pass=90 stop=600              | stop        | stop edge 600 Hz is above the Nyquist frequency, 500 Hz (rate 1000 Hz)
            lowpass rate=200 pass=40 stop=30                | stop        | must be above pass edge 40 Hz
            highpass rate=200 pass=30 stop=30               | pass        | must be above stop edge 30 Hz
            bandpass rate=200 pass=40,30 stop=10,60         | pass        | must ascend
            bandpass rate=200 pass=40 stop=10,60            | pass        | two values
            lowpass rate=200 pass=30 stop=40 cutoff=35      | cutoff      | not a mix
            lowpass rate=200 cutoff=99 transition=4         | cutoff      | Nyquist
            lowpass rate=200 cutoff=50 transition=0         | transition  | above 0 Hz
            lowpass rate=200 cutoff=50 transition=1e-9      | transition  | the limit is 262,145
            notch rate=99.99999 at=50                       | at          | 50 Hz is above the Nyquist frequency, 49.999995 Hz
            lowpass rate=1000 pass=1 stop=1.01 phase=minimum | phase      | the limit for minimum phase is 32,769
            lowpass rate=1000 pass=1 stop=1.005 method=equiripple | method | the limit for equiripple is 8,193
            notch rate=1e9 at=50                            | transition  | the limit is 262,145
            lowpass rate=200 pass=30 stop=40 at=50          | at          | does not apply to type lowpass
            lowpass rate=200 pass=3 stop=9 attenuation=300  | attenuation | at most 240 dB
            lowpass rate=200 pass=3 stop=9 attenuation=-60  | attenuation | above 0 dB
            lowpass rate=200 pass=3 stop=9 ripple=0         | ripple      | from 2e-11 dB
            lowpass rate=200 pass=3 stop=9 method=remez     | method      | kaiser, equiripple, kaiser-formula, antoniou
            notch rate=250 at=50 harmonics=3                | harmonics   | harmonic 3, at 150 Hz, is above the Nyquist frequency
            notch rate=250 at=50 harmonics=1.5              | harmonics   | whole number
            notch rate=80 at=50                             | at          | Nyquist
            notch rate=500 at=50 transition=30 harmonics=2  | transition  | overlaps the one below
            taps rate=1 taps=1,Infinity                     | taps        | not a finite number
            taps rate=1 taps=0,0                            | taps        | not zero
            taps rate=1 taps=no-such-file                   | taps        | does not exist
            taps rate=1 taps=1 phase=minimum                | phase       | does not apply to type taps
            """)
    void aMistakeNamesItsWordAndTheRule(String words, String word, String rule) {
        assertThatThrownBy(() -> design(words))
                .hasMessageContaining(rule)
                .isInstanceOfSatisfying(ParameterException.class, mistake -> assertThat(mistake.word())
                        .isEqualTo(word));
    }

    private static FirFilter design(String line) {
        String[] parts = line.split("[ =]");
        Map<String, List<String>> words = new HashMap<>();
        for (int i = 1; i < parts.length; i += 2) {
            words.put(parts[i], List.of(parts[i + 1].split(",")));
        }
        return FilterParser.design(parts[0], words, Path.of(""));
    }
}
