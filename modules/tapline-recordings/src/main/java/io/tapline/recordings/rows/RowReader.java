package io.tapline.recordings.rows;

import io.tapline.formats.BadRecordException;
import io.tapline.formats.RecordLimits;
import io.tapline.formats.text.NumberParser;
import io.tapline.recordings.Row;
import io.tapline.recordings.columns.Column;
import io.tapline.recordings.columns.ColumnRoles;
import io.tapline.recordings.table.Cells;
import io.tapline.recordings.time.RowTimeReader;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns cells into a row's sensor, time and values. */
final class RowReader {
    private final ColumnRoles roles;
    private final List<Column> values;
    private final @Nullable RowTimeReader timeReader;
    private final double periodNanos;
    private final Map<String, long[]> counted = new HashMap<>();

    /** Without stamps, each sensor's samples are counted at {@code rateHz}. */
    RowReader(ColumnRoles roles, @Nullable RowTimeReader timeReader, double rateHz) {
        this.roles = roles;
        values = roles.signals();
        this.timeReader = timeReader;
        periodNanos = 1e9 / rateHz;
    }

    Row read(Cells cells) throws BadRecordException {
        if (cells.fault() != null) {
            // Without stamps, time comes from counting rows, so an unreadable row must be counted too.
            if (timeReader == null && roles.sensor().isEmpty() && cells.isSample()) {
                count("", 1);
            }
            throw new BadRecordException(cells.fault());
        }
        String name = roles.sensor().isEmpty() ? "" : RecordLimits.sensorName(roles.sensorOf(cells));
        List<String> stamp = timeReader == null ? List.of() : timeReader.cells(cells);
        double[][] samples = samples(cells);
        long time = timeReader == null ? count(name, samples[0].length) : timeReader.nanos(cells, name);
        String text = hasUnreadableValue(cells, samples)
                ? RecordLimits.excerpt(cells.line().text())
                : null;
        return new Row(cells.line().number(), name, stamp, time, samples, text);
    }

    private long count(String name, int samples) {
        long[] count = counted.computeIfAbsent(name, key -> new long[1]);
        count[0] += samples;
        return Math.round((count[0] - samples) * periodNanos);
    }

    private double[][] samples(Cells cells) throws BadRecordException {
        double[][] samples = new double[values.size()][];
        int length = 1;
        for (int i = 0; i < samples.length; i++) {
            double[] packet = cells.arrays().isEmpty()
                    ? null
                    : cells.arrays().get(values.get(i).index());
            samples[i] = packet != null ? packet : new double[] {roles.sampleOf(values.get(i), cells)};
            length = Math.max(length, samples[i].length);
        }
        RecordLimits.checkSamples((long) length * samples.length);
        for (int i = 0; length > 1 && i < samples.length; i++) {
            if (samples[i].length == 1 && Double.isNaN(samples[i][0])) {
                samples[i] = new double[length];
                Arrays.fill(samples[i], Double.NaN);
            } else if (samples[i].length != length) {
                throw new BadRecordException("the packet has " + length + " samples, but "
                        + values.get(i).quoted() + " has " + samples[i].length);
            }
        }
        return samples;
    }

    private boolean hasUnreadableValue(Cells cells, double[][] samples) {
        for (int i = 0; i < samples.length; i++) {
            if (Double.isNaN(samples[i][0])
                    && !NumberParser.isMissing(cells.get(values.get(i).index()))) {
                return true;
            }
        }
        return false;
    }
}
