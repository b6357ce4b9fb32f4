package io.tapline.recordings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.formats.ReadingFile;
import io.tapline.formats.ReadingReceiver;
import io.tapline.signal.Reading;
import io.tapline.signal.Reject;
import io.tapline.signal.Sample;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class RecordingReadingsTest {
    private final List<Reading> readings = new ArrayList<>();
    private final ReadingReceiver received = new ReadingReceiver() {
        @Override
        public void reading(Reading reading) {
            readings.add(reading);
        }

        @Override
        public void reject(Reject reject) {
            throw new AssertionError(reject);
        }
    };

    @Test
    void resumesARecordingWithItsClockPastMidnight() throws IOException {
        Recording recording =
                Recordings.open("in", bytes("time,x,y\n23:59:59,1,2\n00:00:00,3,4\n"), RecordingOptions.INFERRED);
        try (ReadingFile file = new RecordingReadings(recording, ReadingFile.stem("logs/walk.v2.csv.gz"))) {
            assertThat(file.skip(1) && file.next(received)).isTrue();
        }
        long day = TimeUnit.DAYS.toNanos(1);
        assertThat(readings).containsExactly(new Sample("walk.v2/x", day, 3), new Sample("walk.v2/y", day, 4));
    }

    private static InputStream bytes(String text) {
        return new ByteArrayInputStream(text.getBytes(UTF_8));
    }
}
