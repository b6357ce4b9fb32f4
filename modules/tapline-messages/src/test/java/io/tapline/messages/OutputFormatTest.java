package io.tapline.messages;

import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.messages.OutputFormat.Syntax;
import io.tapline.signal.Reading;
import io.tapline.signal.Sample;
import io.tapline.signal.SampleBlock;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OutputFormatTest {
    private static String written(Syntax syntax, int digits, Reading reading) {
        return new String(
                new OutputFormat(syntax, TimeUnit.NANOSECONDS, digits, "line 1,a")
                        .newEncoder()
                        .encode(reading),
                StandardCharsets.UTF_8);
    }

    @Test
    void escapesLineProtocol() {
        assertThat(written(Syntax.INFLUX, 17, new Sample("pump 2,x=1\\y", -5, 1.5, true, true)))
                .isEqualTo("line\\ 1\\,a,sensor=pump\\ 2\\,x\\=1\\y value=1.5,edge=true,filled=true -5");
        assertThat(written(Syntax.INFLUX, 3, new Sample("a", 7, 1.23456e-9))).endsWith(",sensor=a value=1.23E-9 7");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "a\nb value=1 1", "a\\", "a\\,b", "a\\\\b", "a\tb"})
    void knowsTheNamesThatLineProtocolCannotSpell(String name) {
        assertThat(InfluxWriter.canSpell(name)).isFalse();
    }

    @Test
    void roundsEachFormatOfText() {
        SampleBlock block =
                new SampleBlock("a", 1, new double[] {1.0 / 3, 99.9999996, Double.NaN, -0.0, Double.MAX_VALUE});

        assertThat(written(Syntax.CSV, 3, block)).isEqualTo("a,1,0.333,100.0,NaN,-0.0,1.7976931348623157E308");
        assertThat(written(Syntax.JSON, 6, new Sample("a", 1, 2.0 / 3))).contains(":0.666667}");
    }

    @Test
    void roundsAsExactArithmeticDoes() {
        Random random = new Random(1);
        for (int trial = 0; trial < 50_000; trial++) {
            int digits = 1 + trial % 16;
            double power = Math.pow(10, random.nextInt(50) - 30);
            double value =
                    switch (trial % 3) {
                        case 0 -> random.nextGaussian() * power;
                        case 1 -> (random.nextInt(1000) + 0.5) * power;
                        default -> Math.nextDown(power);
                    };

            assertThat(new SignificantDigits(digits).round(value))
                    .as("%s to %d digits", value, digits)
                    .isEqualTo(new BigDecimal(value)
                            .round(new MathContext(digits, RoundingMode.HALF_EVEN))
                            .doubleValue());
        }
    }
}
