package io.tapline.messages;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapline.messages.MessageFormat.Kind;
import io.tapline.signal.Sample;
import io.tapline.signal.SampleBlock;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CsvMessageTest {
    private static final MessageFormat CSV = MessageFormat.of(Kind.CSV, SECONDS);

    @Test
    void readsSamplesAndBlocks() {
        assertThat(Received.from(CSV, "\"a,\"\"b\", 2, 1.5,\r\n").readings)
                .containsExactly(new Sample("a,\"b", 2_000_000_000, 1.5));
        assertThat(Received.from(CSV, "a,0,1,,3,edge").readings)
                .containsExactly(new SampleBlock("a", 0, new double[] {1, Double.NaN, 3}));
    }

    @Test
    void mapsPositions() {
        MessageFormat format =
                new MessageFormat(Kind.CSV, SECONDS, new FieldPaths(FieldPaths.KEY, "3", List.of("1", "4")));

        assertThat(Received.from(format, "5,ok,0,6").readings)
                .containsExactly(new Sample("key-7/1", 0, 5), new Sample("key-7/4", 0, 6));
        assertThatThrownBy(() -> new MessageFormat(Kind.CSV, SECONDS, new FieldPaths("id", null, List.of())))
                .hasMessageContaining("position from 1");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            a,1                    | ends before cell 3
            sensor,time,value      | 'time' is not a number or a date
            "a,1,2                 | quote is not closed
            a,1,2\\nb,1,2          | one line
            "a",1,2\\n"b",1,2      | one line
            """)
    void rejects(String line, String cause) {
        Received received = Received.from(CSV, line.translateEscapes());

        assertThat(received.readings).isEmpty();
        assertThat(received.rejects.get(0).detail()).contains(cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            pump      | pump
            -7        | -7
            =1+1      | '=1+1
            ` @sum`   | `' @sum`
            -a,b      | "'-a,b"
            a;=1      | "a;=1"
            """)
    void writesNamesThatCannotActAsFormulas(String name, String cell) {
        assertThat(new String(CSV.newEncoder().encode(new Sample(name, 500_000_000, 2, true, true)), UTF_8))
                .isEqualTo(cell + ",0.5,2.0,edge filled");
    }

    @Test
    void tellsAReplacementCharacterFromBytesThatAreNotUtf8() {
        MessageFormat csv = MessageFormat.of(MessageFormat.Kind.CSV, TimeUnit.NANOSECONDS);

        assertThat(Received.from(csv, "b\ufffd,1,2")).hasToString("b\ufffd@1=2.0");
        assertThat(Received.from(csv, "b\ufffd,1").rejects.get(0).text()).isEqualTo("b\ufffd,1");
        Received latin = Received.from(csv, "b\u00e4,1,2".getBytes(StandardCharsets.ISO_8859_1));
        assertThat(latin.toString()).contains("not UTF-8");
        assertThat(latin.rejects.get(0).text()).isEqualTo("base64:YuQsMSwy");
    }
}
