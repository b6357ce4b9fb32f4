package io.tapline.messages;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.messages.MessageFormat.Kind;
import io.tapline.signal.SampleBlock;
import java.math.BigDecimal;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An array's short decimals are read in bulk. After a line break, the parser reads each element itself. */
class JsonBlockTest {
    private static final MessageFormat JSON = MessageFormat.of(Kind.JSON, NANOSECONDS);

    private static String block(String elements) {
        return "{\"values\":[" + elements + "],\"sensor\":\"a\",\"time\":1}";
    }

    @Test
    void readsEachDecimalAsTheJdkDoes() {
        Random random = new Random(1);
        Decoder decoder = JSON.newDecoder();
        for (int trial = 0; trial < 300; trial++) {
            int bits = 1 + trial % 60;
            List<String> decimals = Stream.generate(
                            () -> BigDecimal.valueOf(random.nextLong() >> (64 - bits), random.nextInt(15)))
                    .map(BigDecimal::toPlainString)
                    .limit(2 + random.nextInt(1500))
                    .toList();
            String message = block(String.join(trial % 2 == 0 ? "," : ", ", decimals));

            Received received = new Received().add(decoder, message.getBytes(UTF_8));

            assertThat(((SampleBlock) received.readings.get(0)).values())
                    .isEqualTo(
                            decimals.stream().mapToDouble(Double::parseDouble).toArray());
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "-0",
                "-0.0",
                "0",
                "00",
                "01",
                "-01.5",
                "1.",
                ".5",
                "-",
                "-.5",
                "+1",
                "--1",
                "1.2.3",
                "1e3",
                "1.5E-2",
                "1 ",
                "1 2",
                "",
                ",",
                "/",
                "null",
                "NaN",
                "-Infinity",
                "\"2.5\"",
                "true",
                "[1,2]",
                "{}",
                "1]",
                "é"
            })
    void treatsAnyElementAsTheParserDoes(String element) {
        for (String elements : List.of("%s", "%s,1,2", "1,2,%s", "1,2.5,%s,3,4")) {
            String text = elements.formatted(element);

            assertThat(Received.from(JSON, block(text)))
                    .as(text)
                    .hasToString(Received.from(JSON, block("\n" + text)).toString());
        }
    }

    @Test
    void takesABlockUpToTheLimitOfSamples() {
        String longest = "1,".repeat((1 << 20) - 1) + "1";

        assertThat(((SampleBlock) Received.from(JSON, block(longest)).readings.get(0)).values())
                .hasSize(1 << 20);
        assertThat(Received.from(JSON, block("1,1," + longest)).toString())
                .startsWith("malformed")
                .contains("samples");
    }

    @Test
    void rejectsABlockThatIsCutAnywhereAndReadsTheNext() {
        String whole = block("1.5, -2,3.25,4");
        Decoder decoder = JSON.newDecoder();
        for (int length = 1; length < whole.length(); length++) {
            Received received = new Received()
                    .add(decoder, whole.substring(0, length).getBytes(UTF_8))
                    .add(decoder, whole.getBytes(UTF_8));

            assertThat(received.toString()).startsWith("a@1=[1.5, -2.0, 3.25, 4.0] malformed: not valid JSON");
        }
    }
}
