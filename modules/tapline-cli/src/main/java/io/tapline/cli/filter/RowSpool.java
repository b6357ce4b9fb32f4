package io.tapline.cli.filter;

import io.tapline.formats.RecordLimits;
import io.tapline.recordings.Row;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Keeps sensors' rows in a file, and gives them back one sensor at a time. So only one sensor's rows ever wait in memory
 * to be sorted and filtered, however many sensors there are.
 */
final class RowSpool implements Closeable {
    private static final int BUFFERED_BYTES = 4 << 20;

    /** A chunk starts with the file offset of its sensor's next chunk, or -1, and then its own length. */
    private static final int CHUNK_HEADER = Long.BYTES + Integer.BYTES;

    private final RandomAccessFile file;
    private final Map<String, Chunks> sensors = new LinkedHashMap<>();
    private final ByteArrayOutputStream encoded = new ByteArrayOutputStream();
    private final DataOutputStream out = new DataOutputStream(encoded);
    private int buffered;

    private static final class Chunks {
        private ByteArrayOutputStream unwritten = new ByteArrayOutputStream(0);
        private long first = -1;
        private long last = -1;
    }

    RowSpool(Path scratch) throws IOException {
        file = new RandomAccessFile(scratch.toFile(), "rw");
    }

    /** Returns the sensors in the order of their first rows. */
    Set<String> sensors() {
        return sensors.keySet();
    }

    void add(Row row) throws IOException {
        encoded.reset();
        write(row);
        encoded.writeTo(sensors.computeIfAbsent(row.sensor(), name -> new Chunks()).unwritten);
        buffered += encoded.size();
        // Each chunk costs a few system calls, so it should not be tiny.
        if (buffered > BUFFERED_BYTES + 256 * sensors.size()) {
            buffered = 0;
            for (Chunks chunks : sensors.values()) {
                append(chunks);
            }
        }
    }

    void replay(String sensor, Consumer<Row> rows) throws IOException {
        Chunks chunks = Objects.requireNonNull(sensors.get(sensor));
        for (long place = chunks.first; place >= 0; ) {
            byte[] header = new byte[CHUNK_HEADER];
            file.seek(place);
            file.readFully(header);
            byte[] chunk = new byte[ByteBuffer.wrap(header).getInt(Long.BYTES)];
            file.readFully(chunk);
            read(sensor, chunk, rows);
            place = ByteBuffer.wrap(header).getLong();
        }
        read(sensor, chunks.unwritten.toByteArray(), rows);
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    private void append(Chunks chunks) throws IOException {
        int size = chunks.unwritten.size();
        if (size == 0) {
            return;
        }
        long place = file.length();
        file.seek(place);
        file.write(ByteBuffer.allocate(CHUNK_HEADER + size)
                .putLong(-1)
                .putInt(size)
                .put(chunks.unwritten.toByteArray())
                .array());
        if (chunks.last < 0) {
            chunks.first = place;
        } else {
            file.seek(chunks.last);
            file.write(ByteBuffer.allocate(Long.BYTES).putLong(place).array());
        }
        chunks.last = place;
        chunks.unwritten = new ByteArrayOutputStream(0);
    }

    private void write(Row row) throws IOException {
        out.writeLong(row.line());
        out.writeLong(row.timeNanos());
        out.writeShort(row.stamp().size());
        for (String cell : row.stamp()) {
            out.writeUTF(RecordLimits.excerpt(cell));
        }
        out.writeUTF(Objects.requireNonNullElse(row.text(), ""));
        out.writeShort(row.values().length);
        out.writeInt(row.samples());
        for (double[] column : row.values()) {
            for (double value : column) {
                out.writeDouble(value);
            }
        }
    }

    private static void read(String sensor, byte[] chunk, Consumer<Row> rows) throws IOException {
        DataInputStream in = new DataInputStream(new ByteArrayInputStream(chunk));
        while (in.available() > 0) {
            long line = in.readLong();
            long time = in.readLong();
            String[] stamp = new String[in.readShort()];
            for (int i = 0; i < stamp.length; i++) {
                stamp[i] = in.readUTF();
            }
            String text = in.readUTF();
            double[][] values = new double[in.readShort()][in.readInt()];
            for (double[] column : values) {
                for (int i = 0; i < column.length; i++) {
                    column[i] = in.readDouble();
                }
            }
            rows.accept(new Row(line, sensor, List.of(stamp), time, values, text.isEmpty() ? null : text));
        }
    }
}
