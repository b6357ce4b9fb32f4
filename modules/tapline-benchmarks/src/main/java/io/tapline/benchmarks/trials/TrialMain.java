package io.tapline.benchmarks.trials;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.logging.Level;
import java.util.logging.Logger;

/** The main class of every Java contender: sets up the trial that its arguments name, and runs it on demand. */
public final class TrialMain {
    public static final int KERNEL_SAMPLES = 1 << 20;
    public static final double KERNEL_SECONDS = 0.3;

    private TrialMain() {}

    public static void main(String[] args) {
        PrintStream figures = System.out;
        System.setOut(System.err);
        Logger.getLogger("").setLevel(Level.WARNING);
        int status = 0;
        try (BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, UTF_8));
                Trial trial = trial(args)) {
            figures.println("ready");
            for (String request = requests.readLine(); request != null; request = requests.readLine()) {
                Trial side = trial.side(request);
                figures.println(side.run() + " " + side.remark());
            }
        } catch (Exception e) {
            Logger.getLogger(TrialMain.class.getName()).log(Level.SEVERE, "the trial failed", e);
            status = 1;
        }
        System.exit(status);
    }

    private static Trial trial(String[] args) throws Exception {
        IntUnaryOperator number = index -> Integer.parseInt(args[index]);
        return switch (args[0]) {
            case "constant" -> () -> Double.parseDouble(args[1]);
            case "kernel" -> ArrayTrials.kernel(number.applyAsInt(1));
            case "stage" -> StageTrial.of(args[1]);
            case "jdsp" -> ArrayTrials.jdsp(number.applyAsInt(1));
            case "csv-split" -> ArrayTrials.csvSplit(args[1].equals("fastcsv"));
            case "design" -> ArrayTrials.design(number.applyAsInt(1));
            case "job" ->
                new JobTrial(
                        args[1],
                        args[2],
                        number.applyAsInt(3),
                        FleetSource.of(number.applyAsInt(5), number.applyAsInt(4)),
                        number.applyAsInt(6));
            case "state" -> JobTrial.tapline(number.applyAsInt(1), number.applyAsInt(2))::sensorsPerMegabyte;
            case "checkpoints" ->
                new CheckpointTrial(args[1].equals("obvious"), number.applyAsInt(2), number.applyAsInt(3));
            case "wait" -> new LatencyTrial();
            case "kafka" -> KafkaTrial.warm(args[1], List.of(args[2].split(",")), args[3]);
            case "kafka-latency" -> KafkaLatencyTrial.warmPair(args[1]);
            case "database" -> new DatabaseTrial(args[1]);
            case "files" -> SinkRows.toFiles(args[1].equals("parquet"));
            case "sql" -> new SqlTrial(args[1].equals("pass-through"), args[2]);
            default -> throw new IllegalArgumentException("there is no trial named " + args[0]);
        };
    }
}
