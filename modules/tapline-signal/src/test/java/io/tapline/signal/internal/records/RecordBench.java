package io.tapline.signal.internal.records;

import io.tapline.signal.FilterRules;
import io.tapline.signal.Origin;
import io.tapline.signal.Reject;
import io.tapline.signal.RejectReason;
import io.tapline.signal.internal.health.SampleCounts;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The records of the sensor "s", with all that comes of them. A record's payload is its number; times are in ms. */
final class RecordBench implements RecordStream.Listener<Integer> {
    static final long MS = 1_000_000;

    final List<RecordEntry<Integer>> out = new ArrayList<>();
    final List<Integer> dropped = new ArrayList<>();
    final List<Reject> rejects = new ArrayList<>();
    final List<String> warnings = new ArrayList<>();
    final SampleCounts counts = new SampleCounts();
    RecordStream<Integer> stream;
    RecordRules rules;
    int sent;

    RecordBench(FilterRules rules) {
        this(new RecordRules(rules, null));
    }

    RecordBench(RecordRules rules) {
        this.rules = rules;
        stream = new RecordStream<>("s", rules, counts, this);
    }

    RecordBench send(long millis, Map<String, double[]> fields) {
        Map<String, double[]> sorted = new TreeMap<>(fields);
        double[][] values = sorted.values().stream().map(double[]::clone).toArray(double[][]::new);
        String[] names = sorted.keySet().toArray(String[]::new);
        stream.add(new RecordEntry<>(sent, millis * MS, names, values, Origin.line("in", ++sent), 100));
        return this;
    }

    /** One record for each time, in which these fields have that time as their value. */
    RecordBench range(int from, int to, String... fields) {
        for (int time = from; time < to; time++) {
            Map<String, double[]> values = new TreeMap<>();
            for (String field : fields) {
                values.put(field, new double[] {time});
            }
            send(time, values).stream.flush();
        }
        return this;
    }

    RecordBench restore(RecordRules next) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        List<Integer> payloads = stream.write(new DataOutputStream(bytes));
        rules = next;
        DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes.toByteArray()));
        stream = RecordStream.read(in, payloads, "s", next, counts, this);
        return this;
    }

    RecordBench finish() {
        stream.finish();
        return this;
    }

    List<Long> times() {
        return out.stream().map(entry -> entry.timeNanos() / MS).toList();
    }

    /** The field's outputs, from all records that have it. */
    double[] values(String field) {
        return out.stream()
                .filter(entry -> List.of(entry.fields()).contains(field))
                .flatMapToDouble(entry ->
                        Arrays.stream(entry.values()[List.of(entry.fields()).indexOf(field)]))
                .toArray();
    }

    @Override
    public void filtered(RecordEntry<Integer> entry) {
        out.add(entry);
    }

    @Override
    public void dropped(RecordEntry<Integer> entry, RejectReason reason) {
        dropped.add(entry.payload());
    }

    @Override
    public void rejected(RecordEntry<Integer> entry, int field, Reject reject) {
        rejects.add(reject);
    }

    @Override
    public void warn(String warning) {
        warnings.add(warning);
    }
}
