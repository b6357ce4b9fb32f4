package io.tapline.messages;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InfluxMessageTest {
    private static final MessageFormat INFLUX = MessageFormat.of(MessageLayout.influx(FieldPaths.DEFAULT), NANOSECONDS);

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            fan,site=b,host=h1 rpm=2i 1                   | fan,host=h1,site=b/rpm@1=2.0
            m a=-1.5e3,b=18446744073709551615u -7         | m/a@-7=-1500.0 m/b@-7=1.8446744073709552E19
            m\\ 1\\,x,k\\=1=v\\ \\,w f\\ \\=g=1 2         | m 1,x,k=1=v ,w/f =g@2=1.0
            m,p=C:\\dir,q="x f=1 2                        | m,p=C:\\dir,q="x/f@2=1.0
            m s="a, b=1 \\" c",t=T,u=false,e="\\\\",f=3 2 | m/f@2=3.0
            m s="12" 2                                    | ``
            温度 f=1 1700000000123456789                   | 温度/f@1700000000123456789=1.0
            m f=1                                         | m/f@1234000000=1.0
            m f=NaN 1                                     | m/f@1=NaN
            """)
    void readsALine(String line, String expected) {
        assertThat(Received.from(INFLUX, line)).hasToString(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            m                | line 4 is not line protocol: it has no field=value after its first space
            m 1 2            | it has no field=value
            ,k=v f=1 2       | it has no measurement
            m,k f=1 2        | the tag 'k' is not key=value
            m,k=1,k=2 f=1 2  | the tag 'k' is given twice
            m f=1x 2         | the value '1x' is not a number
            m g=1,f="open 2  | a quote is not closed
            m =1 2           | is not key=value
            m f=1 noon       | the time 'noon' is not a number or a date
            m f=1 2 3        | the time '2 3'
            """)
    void aBadLineCostsItselfAlone(String line, String fault) {
        Received received = Received.from(INFLUX, "# comment\r\n\r\n a f=1 1\r\n" + line + "\nb f=2 2\n");

        assertThat(received.toString())
                .startsWith("a/f@1=1.0 b/f@2=2.0 malformed: ")
                .contains(fault);
    }

    @Test
    void aBadFieldCostsItselfAlone() {
        assertThat(Received.from(INFLUX, "m a=1,b=x,c,d=4 2").toString())
                .startsWith("m/a@2=1.0 m/d@2=4.0 malformed: ")
                .contains("'x' is not a number", "'c' is not key=value");
    }

    @Test
    void takesPathsThatStartAtALine() {
        MessageLayout layout = MessageLayout.influx(Received.fields("$topic tags.host", null, "fields.rpm"));

        assertThat(Received.from(MessageFormat.of(layout, SECONDS), "fan,host=h1,run=77 amps=1,rpm=2 3"))
                .hasToString("readings/h1@3000000000=2.0");
    }
}
