package io.tapline.sql.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.apache.flink.core.memory.DataInputDeserializer;

/**
 * Encodes one entry of a sensor's journal: a row that arrived, and the numbers of the rows that were emitted as a
 * result. With those numbers, a replay emits no row twice, even if the rule has changed and rows are now ready at other
 * moments.
 */
final class JournalEntry {
    private JournalEntry() {}

    static byte[] encode(byte[] arrived, List<WaitingRow> emitted) {
        ByteBuffer entry = ByteBuffer.allocate(arrived.length + Integer.BYTES * (1 + emitted.size()));
        entry.putInt(arrived.length).put(arrived);
        for (int i = 0; i < emitted.size(); i++) {
            entry.putInt(emitted.get(i).number);
        }
        return entry.array();
    }

    /** Appends the entry's row to {@code rows}, which has all earlier ones, and marks the rows that were emitted. */
    static void read(byte[] entry, List<WaitingRow> rows) throws IOException {
        DataInputDeserializer in = new DataInputDeserializer(entry);
        rows.add(new WaitingRow(SensorSnapshot.readBytes(in)));
        while (in.available() > 0) {
            rows.get(in.readInt()).emitted = true;
        }
    }
}
