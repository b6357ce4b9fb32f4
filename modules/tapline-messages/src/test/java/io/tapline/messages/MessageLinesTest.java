package io.tapline.messages;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.formats.ReadingFile;
import io.tapline.signal.Origin;
import io.tapline.signal.Reject;
import io.tapline.signal.Sample;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class MessageLinesTest {
    private final Received received = new Received();

    @Test
    void resumesMessageLinesAtTheRightLine() throws IOException {
        InputStream in = bytes("\ufeff{}\r\n\r\n{\r\n{\"sensor\":\"é\",\"time\":2,\"value\":3}");
        MessageFormat json = MessageFormat.of(MessageFormat.Kind.JSON, TimeUnit.NANOSECONDS);
        try (ReadingFile file = new MessageLines("in", in, json)) {
            assertThat(file.skip(1) && file.next(received) && file.next(received))
                    .isTrue();
            assertThat(file.next(received) || file.skip(1)).isFalse();
        }
        assertThat(received.rejects).extracting(Reject::origin).containsExactly(Origin.line("in", 3));
        assertThat(received.readings).containsExactly(new Sample("é", 2, 3));
    }

    @Test
    void rejectsALineInAnotherEncodingButNotAReplacementCharacter() throws IOException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        file.write("\ufeff{\"sensor\":\"S\ufffdd\",\"time\":1,\"value\":3}\n".getBytes(UTF_8));
        file.write("{\"sensor\":\"Süd\",\"time\":2,\"value\":3}".getBytes(StandardCharsets.ISO_8859_1));
        MessageFormat json = MessageFormat.of(MessageFormat.Kind.JSON, TimeUnit.NANOSECONDS);

        try (ReadingFile lines = new MessageLines("in", new ByteArrayInputStream(file.toByteArray()), json)) {
            assertThat(lines.next(received) && lines.next(received)).isTrue();
        }

        assertThat(received.readings).containsExactly(new Sample("S\ufffdd", 1, 3));
        assertThat(received.rejects)
                .singleElement()
                .extracting(Reject::detail)
                .asString()
                .contains("encoding");
    }

    private static InputStream bytes(String text) {
        return new ByteArrayInputStream(text.getBytes(UTF_8));
    }
}
