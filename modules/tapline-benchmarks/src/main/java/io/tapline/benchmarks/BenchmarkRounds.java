package io.tapline.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Matches whose contenders take turns, round after round, while the others stand still. */
record BenchmarkRounds(int rounds, List<BenchmarkCase> matches) {
    private record Entrant(Process process, Path log, String side, double[] figures, List<String> remarks) {
        BufferedReader output() {
            return process.inputReader(UTF_8);
        }

        void run(int round) throws IOException {
            process.outputWriter(UTF_8).append(side).append('\n').flush();
            String figure = output().readLine();
            if (figure == null) {
                throw failure();
            }
            String[] parts = figure.strip().split(" ", 2);
            figures[round] = Double.parseDouble(parts[0]);
            remarks.addAll(List.of(parts).subList(1, parts.length));
        }

        IOException failure() throws IOException {
            return new IOException("a contender failed:\n" + Files.readString(log));
        }
    }

    BenchmarkRounds inAtMost(int mostRounds) {
        return new BenchmarkRounds(Math.max(1, Math.min(rounds, mostRounds)), matches);
    }

    List<ComparisonResult> run(Predicate<BenchmarkCase> wanted, SharedBroker broker)
            throws IOException, InterruptedException {
        List<BenchmarkCase> chosen =
                new ArrayList<>(matches.stream().filter(wanted).toList());
        Map<Contender, Entrant> entrants = new LinkedHashMap<>();
        List<Entrant> order = new ArrayList<>();
        try {
            for (Contender contender : contendersOf(chosen)) {
                Entrant host = entrants.keySet().stream()
                        .filter(contender::sharesWith)
                        .findFirst()
                        .map(entrants::get)
                        .orElse(null);
                Entrant entrant =
                        host == null ? start(contender, broker) : enter(contender, host.process(), host.log());
                entrants.put(contender, entrant);
                if (host != null || "ready".equals(entrant.output().readLine())) {
                    order.add(entrant);
                } else if (contender.needs().isEmpty()) {
                    throw entrant.failure();
                } else {
                    System.err.println(contender.name() + " is left out: install " + contender.needs());
                    chosen.removeIf(match -> match.baseline().equals(contender));
                }
            }
            for (int round = 0; round < rounds; round++) {
                for (Entrant entrant : order) {
                    entrant.run(round);
                }
                Collections.reverse(order);
            }
        } finally {
            for (Entrant entrant : entrants.values()) {
                entrant.process().getOutputStream().close();
                entrant.process().waitFor();
                Files.deleteIfExists(entrant.log());
            }
        }
        return chosen.stream()
                .map(match -> compare(
                        match,
                        Objects.requireNonNull(entrants.get(match.tapline())),
                        Objects.requireNonNull(entrants.get(match.baseline()))))
                .toList();
    }

    private static ComparisonResult compare(BenchmarkCase match, Entrant tapline, Entrant baseline) {
        String remark = Stream.concat(tapline.remarks().stream(), baseline.remarks().stream())
                .distinct()
                .collect(Collectors.joining("; "));
        return new ComparisonResult(match, tapline.figures(), baseline.figures(), remark);
    }

    private static List<Contender> contendersOf(List<BenchmarkCase> matches) {
        return matches.stream()
                .flatMap(match -> Stream.of(match.tapline(), match.baseline()))
                .distinct()
                .toList();
    }

    private Entrant start(Contender contender, SharedBroker broker) throws IOException {
        Path log = Files.createTempFile("tapline-benchmark", ".log");
        Process process = new ProcessBuilder(broker.serve(contender.command()))
                .redirectError(log.toFile())
                .start();
        return enter(contender, process, log);
    }

    private Entrant enter(Contender contender, Process process, Path log) {
        return new Entrant(process, log, contender.side(), new double[rounds], new ArrayList<>());
    }
}
