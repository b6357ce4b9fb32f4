package io.tapline.formats.lines;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextInputTest {
    private static final String ROWS = "1,0.25\n".repeat(3000);

    /** A detector that goes by the statistics of prose misreads each of these in some encoding. */
    private static final List<String> TEXTS = List.of(
            "1\n2\n",
            "t,°C\n1,2\n",
            "0.25\u00a01\u00a00.5",
            "t,x µ\n" + ROWS,
            "t,x\n1,\u2013\n" + ROWS,
            "Zeit [µs];Kühler;Größe\r\n" + ROWS,
            "the station,1\n".repeat(3000) + "Kühler,1\n",
            "1,Süd,2\n1,Öl,3\n".repeat(400),
            "time,value\n1,2\n3,4\n" + "\0".repeat(500));

    @ParameterizedTest
    @CsvSource({
        "UTF-8,false",
        "UTF-8,true",
        "UTF-16LE,false",
        "UTF-16LE,true",
        "UTF-16BE,false",
        "UTF-16BE,true",
        "UTF-32LE,true",
        "UTF-32BE,true",
        "windows-1252,false"
    })
    void readsBackTablesOfNumbers(String encoding, boolean mark) throws IOException {
        for (String text : TEXTS) {
            byte[] file = ((mark ? "\ufeff" : "") + text).getBytes(Charset.forName(encoding));

            assertThat(TextEncoding.decode(file)).isEqualTo(text);
            assertThat(lines(file, null)).isEqualTo(text.lines().toList());
        }
    }

    @Test
    void takesALongAsciiStartForUtf8() throws IOException {
        byte[] file = (ROWS.repeat(5) + "Kühler").getBytes(Charset.forName("UTF-8"));

        assertThat(lines(file, null)).endsWith("Kühler");
    }

    @ParameterizedTest
    @ValueSource(strings = {"\0time,v", "t\0ime,v", "\0t\0ime,\0v"})
    void aFewNulsDoNotMakeUtf16(String header) throws IOException {
        assertThat(lines((header + "\n" + ROWS).getBytes(StandardCharsets.UTF_8), null))
                .startsWith(header, "1,0.25");
    }

    @Test
    void aMarkCountsForMoreThanAStrayByte() throws IOException {
        byte[] file = "\ufeffKühler\n?\n".getBytes(StandardCharsets.UTF_8);
        file[file.length - 2] = (byte) 0xfe;

        assertThat(lines(file, null)).containsExactly("Kühler", "\ufffd");
    }

    @Test
    void obeysAGivenEncoding() throws IOException {
        assertThat(lines("температура".getBytes(Charset.forName("KOI8-R")), "KOI8-R"))
                .containsExactly("температура");
    }

    @Test
    void readsAnEmptyFile() throws IOException {
        assertThat(lines(new byte[0], null)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "504b030414000000, zip",
        "d0cf11e0a1b11ae1, msoffice",
        "fd377a585a000004, xz",
        "28b52ffd04581100, zstd",
        "425a683931415926535901, bzip2",
        "524946462400000057415645666d742010000000, wav",
        "504152311504, parquet"
    })
    void namesABinaryFormat(String start, String type) {
        assertThatThrownBy(() -> lines(HexFormat.of().parseHex(start), null))
                .hasMessageMatching("this is not text, but \\S*" + type + ".*");
    }

    private static List<String> lines(byte[] file, @Nullable String encoding) throws IOException {
        List<String> lines = new ArrayList<>();
        try (LineReader reader = TextInput.lines(new ByteArrayInputStream(file), encoding)) {
            for (Line line = reader.next(); line != null; line = reader.next()) {
                lines.add(line.text());
            }
        }
        return lines;
    }
}
