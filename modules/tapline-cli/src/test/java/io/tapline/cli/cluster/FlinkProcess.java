package io.tapline.cli.cluster;

import static java.util.stream.Collectors.joining;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** One of Flink's main classes in a JVM of its own, which sees no more than Flink's distribution has. */
final class FlinkProcess implements AutoCloseable {
    /** The parts of flink-dist and lib/ that a streaming job uses. */
    private static final Pattern IN_DISTRIBUTION =
            Pattern.compile("(flink-(?!connector-(kafka|jdbc)|parquet|metrics-prometheus).*"
                    + "|commons-(cli|collections|compress|io|lang3|math3|text)|kryo|minlog|objenesis|reflectasm|javassist"
                    + "|jsr305|frocksdbjni|lz4-java|snappy-java|snakeyaml-engine|async-profiler|slf4j-.*)-\\d.*\\.jar");

    private static final Path JDK = Path.of(System.getProperty("java.home"), "bin");

    /** A log entry's first line, and the first lines of its stack trace. */
    private static final Pattern TROUBLE =
            Pattern.compile("(?m)^.* (SEVERE|WARNING|switched from \\w+ to FAILED) .*(\\R\\D.*){0,4}");

    private final Process process;
    private final Path log;
    private final Thread reaper;

    FlinkProcess(Path log, Map<String, String> environment, List<String> javaArguments) throws IOException {
        this.log = log;
        List<String> command = new ArrayList<>(List.of(
                JDK.resolve("java").toString(),
                // Two of those in the distribution's env.java.opts.all.
                "--add-opens=java.base/java.lang=ALL-UNNAMED",
                "--add-opens=java.base/java.util=ALL-UNNAMED",
                "-XX:+UseSerialGC",
                // Without this, a full collection leaves dead space in the heap, which looks like a leak.
                "-XX:MarkSweepAlwaysCompactCount=1",
                "-Djava.io.tmpdir=" + log.getParent(),
                "-Djava.util.logging.SimpleFormatter.format=%1$tT.%1$tL %4$s %3$s %5$s%6$s%n",
                "-cp",
                classPath()));
        command.addAll(javaArguments);
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(log.getParent().toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment().putAll(environment);
        process = builder.start();
        reaper = new Thread(process::destroyForcibly);
        Runtime.getRuntime().addShutdownHook(reaper);
    }

    boolean isAlive() {
        return process.isAlive();
    }

    String log() throws IOException {
        return Files.readString(log);
    }

    String lastTrouble() throws IOException {
        return TROUBLE.matcher(log())
                        .results()
                        .reduce((earlier, later) -> later)
                        .map(MatchResult::group)
                        .orElse("no warning")
                + " (in " + log + ")";
    }

    /** Waits for a successful end, and returns the output. */
    String succeed() throws IOException {
        Patience.until("the end of " + log, () -> !process.isAlive());
        if (process.exitValue() != 0) {
            throw new AssertionError(log());
        }
        return log();
    }

    /** The bytes that survive a full collection. */
    long liveHeapBytes() throws IOException {
        Process jcmd = new ProcessBuilder(
                        JDK.resolve("jcmd").toString(), String.valueOf(process.pid()), "GC.class_histogram")
                .start();
        try (var histogram = jcmd.inputReader()) {
            return histogram
                    .lines()
                    .filter(line -> line.startsWith("Total"))
                    .mapToLong(line -> Long.parseLong(line.split(" +")[2]))
                    .findFirst()
                    .orElseThrow();
        }
    }

    /** Sends SIGKILL. */
    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
        Runtime.getRuntime().removeShutdownHook(reaper);
    }

    private static String classPath() {
        return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry ->
                        IN_DISTRIBUTION.matcher(new File(entry).getName()).matches())
                .collect(joining(File.pathSeparator));
    }
}
