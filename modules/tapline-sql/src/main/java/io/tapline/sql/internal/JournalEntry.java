package io.tapline.sql.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.apache.flink.core.memory.DataInputDeserializer;

/**
 * The bytes of a journal's line: a row that came in, and the numbers of those that came out because of it. With these,
 * a replay emits each row once even if the rule has changed, and with it the moment at which a row is ready.
 */
final class JournalEntry {
    private JournalEntry() {}

    static byte[] line(byte[] arrived, List<HeldRow> emitted) {
        ByteBuffer line = ByteBuffer.allocate(arrived.length + Integer.BYTES * (1 + emitted.size()));
        line.putInt(arrived.length).put(arrived);
        for (int i = 0; i < emitted.size(); i++) {
            line.putInt(emitted.get(i).number);
        }
        return line.array();
    }

    /** Adds the line's row to all the {@code rows} before it, and marks those that came out. */
    static void read(byte[] line, List<HeldRow> rows) throws IOException {
        DataInputDeserializer in = new DataInputDeserializer(line);
        rows.add(new HeldRow(SensorSnapshot.readBytes(in)));
        while (in.available() > 0) {
            rows.get(in.readInt()).emitted = true;
        }
    }
}
