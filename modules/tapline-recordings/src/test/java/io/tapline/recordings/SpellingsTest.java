package io.tapline.recordings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One small table, as many programs would save it. In the sources, a tilde is a line end. */
class SpellingsTest {
    private static final List<String> TABLE = List.of("0.0 1.5 -2.0", "500.0 1234.5 NaN", "1000.0 0.25 4.0");
    private static final String CLEAN = "time,a,température\n0,1.5,-2\n0.5,1234.5,\n1,0.25,4\n";

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '§', quoteCharacter = '`', textBlock = """
            semicolons          § a,b § time;a;b~0;1,5;-2~0,5;1.234,5;~1;0,25;4
            tabs                § a,b § time\\ta\\tb~0\\t1.5\\t-2~0.5\\t1234.5\\tNA~1\\t0.25\\t4
            bars                § a,b § | time | a | b |~|---|---|---|~| 0 | 1.5 | -2 |~| 0.5 | 1234.5 | |~| 1 | 0.25 | 4 |
            comma and tab       § a,b § time,\\ta,\\tb~0,\\t1.5,\\t-2~0.5,\\t1234.5,\\tNaN~1,\\t0.25,\\t4
            aligned             § a x,b (V) § `time (s)   a x  b (V)~  0.0     1.5     -2~  0.5  1234.5~  1.0    0.25      4`
            spaces and commas   § a,b § time a b~0 1,5 -2~0,5 1234,5 nan~1 0,25 4
            date cut by spaces  § a,b § time a b~2024-01-02 10:00:00.0 1.5 -2~2024-01-02 10:00:00.5 1234.5 -~2024-01-02 10:00:01.0 0.25 4
            all quoted          § a,b § "time", "a", "b"~"0", "1,5", "-2"~"0,5", "1234,5", ""~"1", "0,25", "4"
            grouped thousands   § a,b § time,a,b~0,1.5,−2~0.5,"1,234.5",#N/A~1,0.25,4
            line end in a cell  § a x,b § time,"a~x",b,note~0,1.5,-2,"two~lines"~0.5,1234.5,,5" pipe~1,0.25,4,ok
            empty rows          § a,b § ~time,a,b~~0,1.5,-2~ ~0.5,1234.5~,,~1,0.25,4~,,~\\0\\0\\0
            titles and settings § a,b § sep=,~Logger 3000,,~Range,0,10~Started,2024-01-02~~time,a,b~0,1.5,-2~0.5,1234.5,~1,0.25,4
            commented header    § a,b § # made today~# time,a,b~0,1.5,-2~# paused~0.5,1234.5,~1,0.25,4
            numpy header        § a,b § # time a b~0.0e+00 1.5e+00 -2.0e+00~5.0e-01 1.2345e+03 nan~1.0e+00 2.5e-01 4.0e+00
            comment below names § a,b § time,a,b~# x,y,z~0,1.5,-2~0.5,1234.5,~1,0.25,4
            unit row            § a,b § X,a,b,~ms,V,µS/cm,~0,1.5,-2,~500,1234.5,,~1000,0.25,4,
            campbell            § a,b § "TOA5","CR1000","7","x"~"TIMESTAMP","RECORD","a","b"~"TS","RN","mV","Deg C"~"","","Smp","Avg"~"2024-01-02 10:00:00",0,1.5,-2~"2024-01-02 10:00:00.5",1,1234.5,"NAN"~"2024-01-02 10:00:01",2,0.25,4
            group names         § a,b § when,left,right~time,a,b~0,1.5,-2~0.5,1234.5,~1,0.25,4
            numbered channels   § 1,2 § x-axis,1,2~second,Volt,Volt~0,1.5,-2~0.5,1234.5,~1,0.25,4
            pandas index        § a,b § ,time,a,b~0,0,1.5,-2~1,0.5,1234.5,~2,1,0.25,4
            R row names         § a,b § "time" "a" "b"~"1" 0 1.5 -2~"2" 0.5 1234.5 NA~"3" 1 0.25 4
            no header           § column 2,column 3 § 0,1.5,-2~0.5,1234.5,~1,0.25,4
            repeated names      § a (column 2),a (column 3) § time,a,a~0,1.5,-2~0.5,1234.5,~1,0.25,4
            unnamed column      § a,column 3 § time,a,~0,1.5,-2~0.5,1234.5,~1,0.25,4
            header again        § a,b § time,a,b~0,1.5,-2~time,a,b~0.5,1234.5,~1,0.25,4
            time last           § a,b § a,b, ELAPSED_MS ~1.5,-2,0~1234.5,,500~0.25,4,1000
            epoch microseconds  § a,b § ts,a,b~1700000000000000,1.5,-2~1700000000500000,1234.5,~1700000001000000,0.25,4
            date and time       § a,b § Date;Time;a;b~31.12.2023;23:59:59,5;1,5;-2~01.01.2024;00:00:00;1 234,5;~01.01.2024;00:00:00,5;0,25;4
            serial monitor      § column 3,column 4 § 23:59:59.500 -> 1.5 -2~00:00:00.000 -> 1234.5 nan~00:00:00.500 -> 0.25 4
            units in cells      § a,b § time,a,b~0,1.5 °C,-2%~0.5,1234.5 °C,~1,0.25 °C,4%
            physionet           § a,b § 'Elapsed time','a','b'~'hh:mm:ss.mmm','mV','mV'~'0:00.000',1.5,-2~'0:00.500',1234.5,-~'0:01.000',0.25,4
            index last          § a,b § b0,time,a,b,~x,0,1.5,-2,0~x,0.5,1234.5,,1~x,1,0.25,4,2
            server's clock first § a,b § server time,device time,a,b~7,0,1.5,-2~7.7,0.5,1234.5,~8.1,1,0.25,4
            unit row of dashes  § a,b § time,a,b~,-,-~0,1.5,-2~0.5,1234.5,~1,0.25,4
            fortran             § a,b § t a b~0.0D+00 1.5D+00 -2.0D+00~5.0D-01 1.2345D+03 NaN~1.0D+00 2.5D-01 4.0D+00
            JSON lines          § a,v.b § {"t":0,"a":1.5,"v":{"b":-2},"tags":["x"]}~{"a":"1234.5","t":0.5}~{"t":1,"a":0.25,"v":{"b":4}}
            """)
    void givesTheSameTable(String kind, String names, String text) {
        Read read = Read.of(text.translateEscapes().replace('~', '\n'));

        assertThat(read.table()).isEqualTo(TABLE);
        assertThat(read.rejects()).isEmpty();
        assertThat(String.join(",", read.description().signals())).isEqualTo(names);
        assertThat(read.description().rateHz()).hasValue(2);
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8,true",
        "UTF-16LE,true",
        "UTF-16BE,true",
        "UTF-16LE,false",
        "UTF-16BE,false",
        "UTF-32LE,true",
        "windows-1252,false"
    })
    void readsEachEncodingAndLineEnd(String charset, boolean mark) {
        for (String end : List.of("\n", "\r\n", "\r", "\r\r\n")) {
            Read read = Read.of(((mark ? "\ufeff" : "") + CLEAN.replace("\n", end)).getBytes(Charset.forName(charset)));

            assertThat(read.table()).isEqualTo(TABLE);
            assertThat(read.description().time()).containsExactly("time");
            assertThat(read.description().signals()).containsExactly("a", "température");
        }
    }

    @Test
    void keepsASensorsNameBesideAStrayByte() {
        byte[] bytes = "id,time,v,note\npümp,0,1,a\npümp,1,2,b".getBytes(UTF_8);
        bytes[bytes.length - 1] = (byte) 0xE9;

        assertThat(Read.of(bytes).rows()).extracting(Row::sensor).containsExactly("pümp", "pümp");
    }

    @Test
    void warnsOfBytesThatDoNotFitTheEncodingOfTheFilesStart() {
        StringBuilder text = new StringBuilder("time,v,note\n");
        for (int row = 0; row < 9000; row++) {
            text.append(row).append(",1.5,").append(row == 8990 ? "kühl\n" : "ok\n");
        }

        Read read = Read.of(text.toString().getBytes(Charset.forName("windows-1252")));

        assertThat(read.rows()).hasSize(9000);
        assertThat(read.warnings()).anyMatch(warning -> warning.matches("line 8992 .*--encoding.*"));
    }

    @Test
    void readsAllMembersOfAGzipFile() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (String line : CLEAN.split("(?<=\n)")) {
            try (GZIPOutputStream member = new GZIPOutputStream(bytes)) {
                member.write(line.getBytes(UTF_8));
            }
        }
        assertThat(Read.of(bytes.toByteArray()).table()).isEqualTo(TABLE);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '§', quoteCharacter = '`', textBlock = """
            ` 1.5~ NaN~ 20`                  §
            Voltage (V)~1.5~""~20            §
            level~1,5~NA~20,0                §
            1,5~NA~20,0                      § decimal=comma
            index,v~0,1.5~1,~2,20            §
            """)
    void countsRowsThatHaveNoTime(String text, String option) {
        assertThat(Read.of(text.replace('~', '\n'), "rate=10", option).table())
                .containsExactly("0.0 1.5", "100.0 NaN", "200.0 20.0");
    }

    @Test
    void takesTheRateFromAboveTheData() {
        assertThat(Read.of("% Sample Rate = 2 kHz\nch1\n5\n3\n4\n").table())
                .containsExactly("0.0 5.0", "0.5 3.0", "1.0 4.0");
    }

    @Test
    void putsAShortAlignedRowUnderItsColumns() {
        Read read = Read.of("time     a     b\n 0.0  1.25  -2.0\n 0.5         3.0\n 1.0  0.25   4.0\n 1.5  0.25   4.0");

        assertThat(read.table().get(1)).isEqualTo("500.0 NaN 3.0");
    }
}
