package io.tapline.sql.internal;

import io.tapline.signal.RejectReason;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** An input row while it waits for its filtered values. */
final class HeldRow {
    /** In Flink's binary format. */
    final byte[] bytes;

    /** Its place among the rows of its sensor's snapshot and journal. */
    int number;

    /** Whether it came out before a restore, and is only here again for the values of other rows. */
    boolean emitted;

    /** The first reason for each column that was rejected; null for most rows. */
    private @Nullable Map<String, RejectReason> faults;

    HeldRow(byte[] bytes) {
        this.bytes = bytes;
    }

    void reject(String column, RejectReason reason) {
        if (faults == null) {
            faults = new TreeMap<>();
        }
        faults.putIfAbsent(column, reason);
    }

    Map<String, RejectReason> faults() {
        return faults == null ? Map.of() : faults;
    }

    void write(DataOutput out) throws IOException {
        SensorSnapshot.writeBytes(bytes, out);
        out.writeBoolean(emitted);
        out.writeShort(faults().size());
        if (faults != null) {
            for (Map.Entry<String, RejectReason> fault : faults.entrySet()) {
                out.writeUTF(fault.getKey());
                out.writeUTF(fault.getValue().name());
            }
        }
    }

    static HeldRow read(DataInput in) throws IOException {
        HeldRow row = new HeldRow(SensorSnapshot.readBytes(in));
        row.emitted = in.readBoolean();
        for (int faults = in.readShort(); faults > 0; faults--) {
            row.reject(in.readUTF(), RejectReason.valueOf(in.readUTF()));
        }
        return row;
    }
}
