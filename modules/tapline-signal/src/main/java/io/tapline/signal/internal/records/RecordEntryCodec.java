package io.tapline.signal.internal.records;

import io.tapline.signal.Origin;
import io.tapline.signal.internal.StateIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Writes or reads a series of entries without their payloads, each by how it differs from the one before. Savepoints
 * hold these bytes.
 */
public final class RecordEntryCodec {
    private static final int SAME_FIELDS = -1;

    private long lastTime;
    private String[] lastFields = {};
    private @Nullable Origin lastOrigin;

    public void write(DataOutput out, long timeNanos, String[] fields, double[][] values, @Nullable Origin origin)
            throws IOException {
        StateIo.writeNumber(out, timeNanos - lastTime);
        StateIo.writeOrigin(out, origin, lastOrigin);
        if (Arrays.equals(fields, lastFields)) {
            StateIo.writeNumber(out, SAME_FIELDS);
        } else {
            StateIo.writeNumber(out, fields.length);
            for (String field : fields) {
                StateIo.writeText(out, field);
            }
        }
        for (double[] block : values) {
            out.writeBoolean(block.length == 1);
            if (block.length == 1) {
                out.writeDouble(block[0]);
            } else {
                StateIo.writeDoubles(out, block, 0, block.length);
            }
        }
        lastTime = timeNanos;
        lastOrigin = origin;
        lastFields = fields;
    }

    public <P> RecordEntry<P> read(DataInput in, P payload, int bytes) throws IOException {
        lastTime += StateIo.readNumber(in);
        lastOrigin = StateIo.readOrigin(in, lastOrigin);
        int count = StateIo.readCount(in);
        if (count != SAME_FIELDS) {
            lastFields = new String[count];
            for (int field = 0; field < count; field++) {
                lastFields[field] = StateIo.readText(in);
            }
        }
        double[][] values = new double[lastFields.length][];
        for (int field = 0; field < values.length; field++) {
            values[field] = in.readBoolean() ? new double[] {in.readDouble()} : StateIo.readDoubles(in);
        }
        return new RecordEntry<>(payload, lastTime, lastFields, values, lastOrigin, bytes);
    }
}
