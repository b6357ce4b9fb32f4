package io.tapline.sql.internal;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.mapping;

import io.tapline.signal.Reject;
import io.tapline.signal.RejectReason;
import io.tapline.signal.internal.health.WarningLimit;
import io.tapline.signal.internal.records.RecordEntry;
import io.tapline.signal.internal.records.RecordStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.flink.table.data.RowData;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Emits each row once. SQL has no side outputs, so rejects are described in the row's {@code rejected} column. */
final class RowEmitter implements RecordStream.Listener<WaitingRow> {
    private static final Logger LOG = LoggerFactory.getLogger(RowEmitter.class);

    /** The rows emitted since this list was last cleared, which the journal records. */
    final List<WaitingRow> emitted = new ArrayList<>();

    private final RowConverter rows;
    private final Consumer<RowData> output;
    private final WarningLimit warnings = new WarningLimit(warning -> LOG.warn("{}", warning));

    RowEmitter(RowConverter rows, Consumer<RowData> output) {
        this.rows = rows;
        this.output = output;
    }

    @Override
    public void filtered(RecordEntry<WaitingRow> entry) {
        WaitingRow row = entry.payload();
        if (!row.emitted) {
            emitted.add(row);
            output.accept(rows.filtered(entry, describe(row.rejections())));
        }
    }

    @Override
    public void dropped(RecordEntry<WaitingRow> entry, RejectReason why) {
        WaitingRow row = entry.payload();
        if (!row.emitted) {
            emitted.add(row);
            output.accept(rows.unfiltered(row, why.word()));
        }
    }

    @Override
    public void rejected(RecordEntry<WaitingRow> entry, int field, Reject reject) {
        entry.payload().reject(entry.fields()[field], reject.reason());
    }

    @Override
    public void warn(String warning) {
        warnings.accept(warning);
    }

    /** Builds the text of the {@code rejected} column, such as {@code invalid-value: x, y; no-filter: z}. */
    private static @Nullable String describe(Map<String, RejectReason> rejections) {
        if (rejections.isEmpty()) {
            return null;
        }
        Map<String, String> columns = rejections.entrySet().stream()
                .collect(groupingBy(
                        rejection -> rejection.getValue().word(),
                        TreeMap::new,
                        mapping(Map.Entry::getKey, joining(", "))));
        return columns.entrySet().stream()
                .map(reason -> reason.getKey() + ": " + reason.getValue())
                .collect(joining("; "));
    }
}
