package io.tapline.benchmarks;

import static io.tapline.benchmarks.Contender.VECTORS;
import static io.tapline.benchmarks.Contender.constant;
import static io.tapline.benchmarks.Contender.java;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/** All cases, with their targets. */
final class Suite {
    private static final int KERNEL_ROUNDS = 9;
    private static final int STAGE_ROUNDS = 5;
    private static final int JOB_ROUNDS = 3;
    private static final int SENSORS = 1000;
    private static final int MILLION = 1_000_000;
    private static final List<String> NARROW_VECTORS = List.of(VECTORS.get(0), "-XX:MaxVectorSize=32");

    /** Kafka's clients and SQL's planner keep one compiler thread busy for longer than a warm-up can take. */
    private static final List<String> EAGER_COMPILER = List.of(VECTORS.get(0), "-XX:CICompilerCount=4");

    private Suite() {}

    static List<BenchmarkRounds> contests() {
        List<BenchmarkRounds> contests = new ArrayList<>();
        for (int taps : new int[] {25, 75, 255, 1023, 4095}) {
            contests.add(kernels(taps));
        }
        contests.add(stage("median/7", 1.5));
        contests.add(stage("median/101", 1.5));
        contests.add(stage("resample/25600-1000", 2));
        contests.add(stage("resample/100-128", 1.5));
        contests.add(stage("envelope", 3));
        contests.add(stage("butterworth/4", 1.5));
        contests.add(stage("butterworth/8", 1.5));
        contests.add(stage("summary", 2));
        contests.add(stage("features", 3));
        contests.add(csvSplit());
        contests.add(samples());
        contests.add(blocks());
        contests.add(kafka("json", Map.of("bytes", 0.75, "copy", 0.8)));
        contests.add(kafka("json-blocks", Map.of("bytes", 0.25)));
        contests.add(kafka("json-blocks-6", Map.of("bytes", 0.4)));
        contests.add(kafka("avro-blocks", Map.of("bytes", 0.75)));
        for (String shape : List.of("batch", "influx", "avro")) {
            contests.add(kafka(shape, Map.of("copy", 0.8)).inAtMost(JOB_ROUNDS));
        }
        contests.add(kafka("messages", Map.of("copy", 0.7)));
        contests.add(kafkaLatency());
        contests.add(database());
        contests.add(jobs(new BenchmarkCase(
                "sink/parquet",
                java("tapline", VECTORS, "files", "parquet"),
                java("csv", VECTORS, "files", "csv"),
                1)));
        contests.add(sql());
        contests.add(smallBlocks());
        contests.add(fleet(10_000, 1.0, 0.9));
        contests.add(fleet(100_000, 0.7, 0.6));
        contests.add(jobs(
                new BenchmarkCase("tags/heap", job("tags", "heap", 1, 1, 100_000, 1), passThrough(1, 100_000), 1)));
        contests.add(millionTags());
        contests.add(control());
        contests.add(million());
        contests.add(jobs(new BenchmarkCase(
                "parallelism/2",
                job("tapline", "heap", 75, 1, SENSORS, 2),
                job("tapline", "heap", 75, 1, SENSORS, 1).named("parallelism-1"),
                0)));
        contests.add(limits());
        return contests;
    }

    private static BenchmarkRounds kernels(int taps) {
        Contender tapline = java("tapline", VECTORS, "kernel", taps);
        Contender narrow = java("tapline", NARROW_VECTORS, "kernel", taps);
        Contender portable = java("tapline", List.of(), "kernel", taps);
        Contender fftw = Contender.fftw(taps);
        String name = "kernel/" + taps;
        boolean isCommon = taps == 75 || taps == 255;
        return new BenchmarkRounds(
                KERNEL_ROUNDS,
                List.of(
                        new BenchmarkCase(name, tapline, fftw, isCommon ? 1.25 : 1.0),
                        new BenchmarkCase(name, tapline, Contender.scipy(taps), 2.5),
                        new BenchmarkCase(name, tapline, java("jdsp", List.of(), "jdsp", taps), 0),
                        new BenchmarkCase("kernel-256-bit/" + taps, narrow, fftw, isCommon ? 1.25 : 0),
                        new BenchmarkCase(
                                "kernel-portable/" + taps, portable, fftw, isCommon || taps == 1023 ? 0.55 : 0)));
    }

    /** Shows whether the hand-written splitter for lines without quotes is still worth having. */
    private static BenchmarkRounds csvSplit() {
        Contender byHand = java("tapline", List.of(), "csv-split", "tapline");
        Contender library = java("fastcsv", List.of(), "csv-split", "fastcsv");
        return new BenchmarkRounds(STAGE_ROUNDS, List.of(new BenchmarkCase("csv-split", byHand, library, 2)));
    }

    private static BenchmarkRounds stage(String stage, double target) {
        Contender tapline = java("tapline", VECTORS, "stage", stage);
        return new BenchmarkRounds(
                STAGE_ROUNDS,
                List.of(new BenchmarkCase("stage/" + stage, tapline, Contender.scipyStage(stage), target)));
    }

    private static BenchmarkRounds samples() {
        List<BenchmarkCase> matches = new ArrayList<>();
        for (String backend : List.of("heap", "rocksdb")) {
            for (int taps : new int[] {75, 1023}) {
                String name = "samples/" + backend + "/" + taps;
                Contender tapline = job("tapline", backend, taps, 1, SENSORS, 1);
                double target = backend.equals("heap") ? (taps == 75 ? 1.5 : 0.8) : (taps == 75 ? 1.3 : 0.6);
                matches.add(new BenchmarkCase(name, tapline, passThrough(1, SENSORS), target));
                matches.add(new BenchmarkCase(name, tapline, job("obvious", backend, taps, 1, SENSORS, 1), 0));
            }
        }
        matches.add(
                new BenchmarkCase("chain/heap", job("chain", "heap", 1, 1, SENSORS, 1), passThrough(1, SENSORS), 0.7));
        matches.add(new BenchmarkCase(
                "grid/heap/75", job("grid", "heap", 75, 1, SENSORS, 1), passThrough(1, SENSORS), 0.8));
        return new BenchmarkRounds(JOB_ROUNDS, matches);
    }

    /** Moving a block costs more than filtering it, so the targets only keep these cases from getting slower. */
    private static BenchmarkRounds blocks() {
        List<BenchmarkCase> matches = new ArrayList<>();
        for (int taps : new int[] {75, 1023}) {
            String name = "blocks/heap/" + taps;
            Contender tapline = job("tapline", "heap", taps, 1024, SENSORS, 1);
            matches.add(new BenchmarkCase(name, tapline, passThrough(1024, SENSORS), taps == 75 ? 0.45 : 0.3));
            matches.add(new BenchmarkCase(name, tapline, java("kernel", VECTORS, "kernel", taps), 0));
            matches.add(new BenchmarkCase(
                    "blocks-2-subtasks/heap/" + taps,
                    job("tapline", "heap", taps, 1024, SENSORS, 2),
                    job("pass-through", "heap", 1, 1024, SENSORS, 2),
                    0));
        }
        return new BenchmarkRounds(JOB_ROUNDS, matches);
    }

    private static BenchmarkRounds kafka(String shape, Map<String, Double> targetByBaseline) {
        Map<String, Double> targets = new TreeMap<>(targetByBaseline);
        String sides = "tapline," + String.join(",", targets.keySet());
        Contender all = java("kafka", EAGER_COMPILER, "kafka", shape, sides, SharedBroker.SERVERS);
        List<BenchmarkCase> matches = new ArrayList<>();
        targets.forEach((baseline, target) -> matches.add(
                new BenchmarkCase("kafka/" + shape + "/75", all.side("tapline"), all.side(baseline), target)));
        return new BenchmarkRounds(STAGE_ROUNDS, matches);
    }

    private static BenchmarkRounds kafkaLatency() {
        Contender both = java("kafka", EAGER_COMPILER, "kafka-latency", SharedBroker.SERVERS);
        return jobs(new BenchmarkCase("latency/kafka", both.side("tapline"), both.side("copy"), 0.7));
    }

    /** The second case shows what it costs that the sink has a writer of its own, which can reject a row. */
    private static BenchmarkRounds database() {
        Function<String, Contender> side = name -> java(name, VECTORS, "database", name);
        return jobs(
                new BenchmarkCase(
                        "sink/jdbc", side.apply("tapline"), side.apply("psql").needing("postgresql-client"), 0.4),
                new BenchmarkCase("sink/jdbc", side.apply("tapline"), side.apply("connector"), 0));
    }

    /** The two sides are close, so the ratio needs more rounds than that of other jobs. */
    private static BenchmarkRounds control() {
        Contender live = job("control", "heap", 75, 1, SENSORS, 1).named("tapline");
        Contender fixed = job("tapline", "heap", 75, 1, SENSORS, 1).named("fixed");
        return new BenchmarkRounds(STAGE_ROUNDS, List.of(new BenchmarkCase("control/heap", live, fixed, 0.95)));
    }

    private static BenchmarkRounds sql() {
        Contender baseline = sql("pass-through", "heap");
        return jobs(
                new BenchmarkCase("sql/75", sql("tapline", "heap"), baseline, 0.45),
                new BenchmarkCase("sql-rocksdb/75", sql("tapline", "rocksdb"), baseline, 0));
    }

    private static Contender sql(String side, String backend) {
        return java(side, EAGER_COMPILER, "sql", side, backend);
    }

    private static BenchmarkRounds smallBlocks() {
        return jobs(new BenchmarkCase(
                "blocks-64/heap/4095", job("tapline", "heap", 4095, 64, SENSORS, 1), passThrough(64, SENSORS), 0.2));
    }

    private static BenchmarkRounds fleet(int sensors, double onHeap, double onRocksDb) {
        String name = "sensors-" + sensors;
        Contender baseline = passThrough(1, sensors);
        return jobs(
                new BenchmarkCase(name + "/heap/75", job("tapline", "heap", 75, 1, sensors, 1), baseline, onHeap),
                new BenchmarkCase(
                        name + "/rocksdb/75", job("tapline", "rocksdb", 75, 1, sensors, 1), baseline, onRocksDb));
    }

    /**
     * One round, to keep {@code --quick} within half an hour. The second case shows what keyed state alone costs: a filter
     * of one tap does nothing but read and write it.
     */
    private static BenchmarkRounds millionTags() {
        Contender tapline = job("smooth", "heap", 1, 1, MILLION, 1);
        Contender stateAlone = job("obvious", "heap", 1, 1, MILLION, 1);
        return new BenchmarkRounds(
                1,
                List.of(
                        new BenchmarkCase("tags-1000000/heap", tapline, passThrough(1, MILLION), 0.6),
                        new BenchmarkCase("state-alone-1000000/heap", stateAlone, passThrough(1, MILLION), 0)));
    }

    /** One round, since it takes minutes. */
    private static BenchmarkRounds million() {
        Contender tapline = java("tapline", VECTORS, "checkpoints", "tapline", 75, MILLION);
        Contender obvious = java("obvious", VECTORS, "checkpoints", "obvious", 75, MILLION);
        String name = "sensors-1000000/rocksdb/75";
        return new BenchmarkRounds(
                1,
                List.of(
                        new BenchmarkCase(name, tapline, obvious, 1),
                        new BenchmarkCase(name, tapline, passThrough(1, MILLION), 0)));
    }

    /** Their figures are inverses: designs a second, sensors a megabyte, and one over the wait in seconds. */
    private static BenchmarkRounds limits() {
        List<BenchmarkCase> matches = new ArrayList<>();
        matches.add(
                new BenchmarkCase("design/1000", java("tapline", List.of(), "design", 1000), constant("0.2s", 5), 0));
        matches.add(new BenchmarkCase(
                "design/50000", java("tapline", List.of(), "design", 50_000), constant("10s", 0.1), 0));
        matches.add(new BenchmarkCase("wait-p99/75", java("tapline", VECTORS, "wait"), constant("150ms", 1 / 0.15), 1));
        for (int[] size : new int[][] {{SENSORS, 1023}, {100_000, 75}}) {
            Contender state = java("tapline", VECTORS, "state", size[1], size[0]);
            Contender bound = constant("16N+512", 1e6 / (16 * size[1] + 512));
            matches.add(new BenchmarkCase("state-" + size[0] + "/" + size[1], state, bound, 0));
        }
        return new BenchmarkRounds(JOB_ROUNDS, matches);
    }

    private static BenchmarkRounds jobs(BenchmarkCase... matches) {
        return new BenchmarkRounds(JOB_ROUNDS, List.of(matches));
    }

    private static Contender passThrough(int block, int sensors) {
        return job("pass-through", "heap", 1, block, sensors, 1);
    }

    private static Contender job(String operator, String backend, int taps, int block, int sensors, int parallelism) {
        return java(operator, VECTORS, "job", operator, backend, taps, block, sensors, parallelism);
    }
}
