package io.tapline.signal.internal.records;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tapline.design.FirFilter;
import io.tapline.design.IirFilter;
import io.tapline.signal.FilterRules;
import io.tapline.signal.RejectReason;
import io.tapline.signal.Stages;
import io.tapline.signal.StreamOptions;
import io.tapline.signal.internal.RandomRule;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random records, with fields of several rates that come and go, against the defining sum. */
class RecordPropertiesTest {
    private static final int MAX_FILL = 3;
    private static final int LENGTH_MS = 1500;

    /** A sample every {@code period} ms, sent in blocks of {@code block}. */
    private record Field(String name, int period, int block, double[] taps) {}

    private record Sent(long millis, Map<String, double[]> fields) {}

    static IntStream seeds() {
        return IntStream.range(0, 30);
    }

    static IntStream fewSeeds() {
        return IntStream.range(0, 12);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void eachRecordComesOutOnceAndInOrderWithEachFieldsOwnConvolution(int seed) throws IOException {
        Random random = new Random(seed);
        List<Field> fields = List.of(
                new Field("x", 1, 1, taps(random)),
                new Field("y", 1, 1, taps(random)),
                new Field("slow", 7, 1, taps(random)),
                new Field("wave", 2, 5, taps(random)));
        List<Sent> records = records(fields, random);
        RecordBench bench = new RecordBench(rulesOf(fields));

        int repeats = sendWithTrouble(records, bench, random);

        assertThat(bench.times())
                .containsExactlyElementsOf(records.stream().map(Sent::millis).toList());
        assertThat(bench.dropped).hasSize(repeats);
        assertThat(bench.out.stream().map(RecordEntry::payload))
                .doesNotHaveDuplicates()
                .noneMatch(bench.dropped::contains);
        for (Field field : fields) {
            double[] expected = expected(field, records);
            double[] actual = bench.values(field.name());
            assertThat(nanAsMinusOne(actual)).containsExactly(nanAsMinusOne(expected), within(1e-11));
        }
        assertThat(DoubleStream.of(bench.values("unruled"))).isNotEmpty().allMatch(value -> value.isNaN());
        long rejected = Arrays.stream(RejectReason.values())
                .mapToLong(bench.counts::rejects)
                .sum();
        assertThat(bench.counts.samplesOut() + rejected).isEqualTo(bench.counts.samplesIn());
        assertThat(bench.rejects).hasSize((int) rejected);
        assertThat(bench.stream.waitingRecords() + bench.stream.waitingBytes()).isZero();
    }

    /** The fields "tag" and "rare" have no rate, and stand in the same records as the others. */
    @ParameterizedTest
    @MethodSource("fewSeeds")
    void recursiveFiltersAndFieldsWithoutARateFollowTheirFormulas(int seed) throws IOException {
        Random random = new Random(seed);
        Field centered = new Field("x", 1, 1, taps(random));
        StreamOptions.Builder options =
                StreamOptions.builder().maxDisorder(Duration.ofMillis(30)).maxFill(MAX_FILL);
        StreamOptions.Builder tags = StreamOptions.builder().maxDisorder(Duration.ofMillis(30));
        RecordBench bench = new RecordBench(FilterRules.builder()
                .add("s/x", FirFilter.of(1000, centered.taps()), options.build())
                .add("s/pole", Stages.of(IirFilter.of(1000, new double[] {0.25, 0, 0, 1, -0.75, 0})), options.build())
                .add("s/tag", Stages.withoutRate().scale(2, 1).smooth(Duration.ofMillis(20)), tags.build())
                .add("s/rare", Stages.withoutRate(), tags.counter(true).build())
                .build());
        List<Sent> records = new ArrayList<>();
        Map<String, List<Double>> expected =
                Map.of("pole", new ArrayList<>(), "tag", new ArrayList<>(), "rare", new ArrayList<>());
        double pole = 0;
        double tag = 0;
        double count = 0;
        double carried = 0;
        for (int time = 0, tagTime = 0; time < LENGTH_MS / 2; time++) {
            double value = random.nextDouble();
            Map<String, double[]> fields = new TreeMap<>(Map.of("x", new double[] {value}));
            fields.put("pole", new double[] {value});
            pole = time == 0 ? value : 0.75 * pole + 0.25 * value;
            expected.get("pole").add(pole);
            if (time == 0 || random.nextInt(8) == 0) {
                fields.put("tag", new double[] {value});
                tag += (time == 0 ? 1 : 1 - Math.exp((tagTime - time) / 20.0)) * (2 * value + 1 - tag);
                tagTime = time;
                expected.get("tag").add(tag);
            }
            if (random.nextInt(60) == 0) {
                fields.put("rare", new double[] {value});
                carried += value < count ? count : 0;
                count = value;
                expected.get("rare").add(carried + value);
            }
            records.add(new Sent(time, fields));
        }

        int repeats = sendWithTrouble(records, bench, random);

        assertThat(bench.times()).isEqualTo(records.stream().map(Sent::millis).toList());
        assertThat(bench.dropped).hasSize(repeats);
        assertThat(bench.values("x")).containsExactly(expected(centered, records), within(1e-11));
        expected.forEach((field, values) -> assertThat(bench.values(field))
                .containsExactly(values.stream().mapToDouble(value -> value).toArray(), within(1e-11)));
    }

    @ParameterizedTest
    @MethodSource("fewSeeds")
    void eachRecordComesOutOnceAndFilteredThroughAnyChangeOfRules(int seed) throws IOException {
        Random random = new Random(seed);
        RecordBench bench = new RecordBench(randomRules(random));
        for (int time = 0; time < 400; time += 50) {
            bench.range(time, time + 48, "x", "y").range(time + 48, time + 49, "x");
            bench.range(time + 49, time + 50, "x", "y").restore(randomRules(random));
        }

        assertThat(bench.finish().out)
                .extracting(RecordEntry::payload)
                .isEqualTo(IntStream.range(0, 400).boxed().toList());
        assertThat(bench.rejects).isEmpty();
        assertThat(DoubleStream.concat(DoubleStream.of(bench.values("x")), DoubleStream.of(bench.values("y"))))
                .allMatch(Double::isFinite);
    }

    private static RecordRules randomRules(Random random) {
        FilterRules.Builder rules = FilterRules.builder();
        for (String field : List.of("s/x", "s/y")) {
            RandomRule rule = RandomRule.draw(random, false);
            rules.add(field, rule.stages(), rule.options().build());
        }
        return new RecordRules(rules.build(), null);
    }

    private static double[] nanAsMinusOne(double[] values) {
        return DoubleStream.of(values).map(v -> Double.isNaN(v) ? -1 : v).toArray();
    }

    private static double[] taps(Random random) {
        double[] half = random.doubles(1 + random.nextInt(12)).toArray();
        return IntStream.range(1 - half.length, half.length)
                .mapToDouble(k -> half[Math.abs(k)])
                .toArray();
    }

    private static FilterRules rulesOf(List<Field> fields) {
        StreamOptions options = StreamOptions.builder()
                .maxDisorder(Duration.ofMillis(30))
                .maxFill(MAX_FILL)
                .build();
        FilterRules.Builder rules = FilterRules.builder();
        fields.forEach(
                field -> rules.add("s/" + field.name(), FirFilter.of(1000.0 / field.period(), field.taps()), options));
        return rules.build();
    }

    /** Each field has nulls, short holes, and absences far longer than any wait. */
    private static List<Sent> records(List<Field> fields, Random random) {
        List<Sent> records = new ArrayList<>();
        Map<String, Integer> absentUntil = new HashMap<>();
        for (int time = 0; time < LENGTH_MS; time++) {
            Map<String, double[]> values = new TreeMap<>();
            for (Field field : fields) {
                if (time > 100 && time < LENGTH_MS - 400 && random.nextInt(700) == 0) {
                    absentUntil.put(field.name(), time + 100 + random.nextInt(100));
                }
                boolean isDue = time % (field.period() * field.block()) == 0;
                if (isDue && time >= absentUntil.getOrDefault(field.name(), 0) && random.nextInt(40) > 0) {
                    values.put(
                            field.name(),
                            random.doubles(field.block())
                                    .map(value -> value < 0.02 ? Double.NaN : value)
                                    .toArray());
                }
            }
            if (random.nextInt(10) == 0) {
                values.put("unruled", new double[] {1});
            }
            if (!values.isEmpty()) {
                records.add(new Sent(time, values));
            }
        }
        return records;
    }

    /** Swaps and repeats records, flushes and restores at random, and gives the number of repeats. */
    private static int sendWithTrouble(List<Sent> records, RecordBench bench, Random random) throws IOException {
        List<Sent> arriving = new ArrayList<>(records);
        for (int i = 1; i < arriving.size(); i += 2 + random.nextInt(30)) {
            // A record with no field that is under way cannot be foreseen.
            if (arriving.get(i - 1).fields().containsKey("x")
                    && records.get(Math.max(0, i - 2)).fields().containsKey("x")) {
                Collections.swap(arriving, i - 1, i);
            }
        }
        int repeats = 0;
        for (Sent record : arriving) {
            long promised = Math.min(bench.stream.earliestWaiting(), record.millis() * RecordBench.MS);
            int before = bench.out.size();
            bench.send(record.millis(), record.fields());
            if (record.fields().containsKey("x") && random.nextInt(50) == 0) {
                bench.send(record.millis(), record.fields());
                repeats++;
            }
            if (random.nextInt(4) == 0) {
                bench.stream.flush();
            }
            assertThat(bench.out.subList(before, bench.out.size())).allMatch(out -> out.timeNanos() >= promised);
            if (random.nextInt(40) == 0) {
                bench.restore(bench.rules);
            }
        }
        bench.finish();
        return repeats;
    }

    /** One output for each sample that was sent, and NaN for a null. */
    private static double[] expected(Field field, List<Sent> records) {
        TreeMap<Long, Double> sent = new TreeMap<>();
        for (Sent record : records) {
            double[] block = record.fields().getOrDefault(field.name(), new double[0]);
            for (int i = 0; i < block.length; i++) {
                sent.put(record.millis() / field.period() + i, block[i]);
            }
        }
        TreeMap<Long, Double> valid = new TreeMap<>(sent);
        valid.values().removeIf(value -> value.isNaN());
        return sent.keySet().stream()
                .mapToDouble(n -> valid.containsKey(n) ? definingSum(field.taps(), valid, n) : Double.NaN)
                .toArray();
    }

    private static double definingSum(double[] taps, TreeMap<Long, Double> valid, long n) {
        double sum = 0;
        for (int k = 0; k < taps.length; k++) {
            sum += taps[k] * seenFrom(n, n + taps.length / 2 - k, valid);
        }
        return sum;
    }

    /** The value at {@code m} in the segment of {@code n}: filled in a short hole, and held beyond the segment's ends. */
    private static double seenFrom(long n, long m, TreeMap<Long, Double> valid) {
        long at = n;
        while (at != m) {
            Long next = m > n ? valid.higherKey(at) : valid.lowerKey(at);
            if (next == null || Math.abs(next - at) > MAX_FILL + 1) {
                break;
            }
            if (Math.abs(next - n) > Math.abs(m - n)) {
                return valid.get(at) + (valid.get(next) - valid.get(at)) * (m - at) / (next - at);
            }
            at = next;
        }
        return valid.get(at);
    }
}
