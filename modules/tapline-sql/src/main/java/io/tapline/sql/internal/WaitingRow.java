package io.tapline.sql.internal;

import io.tapline.signal.RejectReason;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** An input row that waits for its filtered values. */
final class WaitingRow {
    /** The row in Flink's binary format. */
    final byte[] bytes;

    /** The row's index among those in its sensor's snapshot and journal. Journal entries refer to rows by it. */
    int number;

    /** Whether the row was already emitted, and is being replayed only because other rows' outputs need its values. */
    boolean emitted;

    /** For each rejected column, the first reason. It is null for most rows. */
    private @Nullable Map<String, RejectReason> rejections;

    WaitingRow(byte[] bytes) {
        this.bytes = bytes;
    }

    void reject(String column, RejectReason reason) {
        if (rejections == null) {
            rejections = new TreeMap<>();
        }
        rejections.putIfAbsent(column, reason);
    }

    Map<String, RejectReason> rejections() {
        return rejections == null ? Map.of() : rejections;
    }

    void write(DataOutput out) throws IOException {
        SensorSnapshot.writeBytes(bytes, out);
        out.writeBoolean(emitted);
        out.writeShort(rejections().size());
        if (rejections != null) {
            for (Map.Entry<String, RejectReason> rejection : rejections.entrySet()) {
                out.writeUTF(rejection.getKey());
                out.writeUTF(rejection.getValue().name());
            }
        }
    }

    static WaitingRow read(DataInput in) throws IOException {
        WaitingRow row = new WaitingRow(SensorSnapshot.readBytes(in));
        row.emitted = in.readBoolean();
        for (int rejections = in.readShort(); rejections > 0; rejections--) {
            row.reject(in.readUTF(), RejectReason.valueOf(in.readUTF()));
        }
        return row;
    }
}
