package io.tapline.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LoopbackTest {
    @Test
    void noPortIsGivenTwiceOrFromTheEphemeralRange() {
        assertThat(Stream.generate(Loopback::freePort).limit(1000))
                .doesNotHaveDuplicates()
                .allMatch(port -> port < 32_768);
    }
}
