package io.tapline.benchmarks;

import com.fasterxml.jackson.core.JsonEncoding;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The command behind {@code run}. */
@Command(
        name = "run",
        description = "Compares Tapline with its peers. A ratio above 1 is in Tapline's favour.",
        footer = "Example: run --quick --json ratios.json")
public final class Benchmarks implements Callable<Integer> {
    @Option(names = "--quick", description = "Only the cases that have a target.")
    boolean quick;

    @Option(names = "--only", paramLabel = "REGEX", description = "Only the cases whose name has a match.")
    Pattern only = Pattern.compile("");

    @Option(names = "--rounds", paramLabel = "N", description = "At most this many rounds of each case.")
    int mostRounds = Integer.MAX_VALUE;

    @Option(names = "--json", paramLabel = "FILE", description = "Also write the results here.")
    @Nullable
    Path json;

    @Option(names = "--help", usageHelp = true, description = "Show this help.")
    boolean help;

    public static void main(String[] args) {
        System.exit(new CommandLine(new Benchmarks()).execute(args));
    }

    @Override
    public Integer call() throws Exception {
        List<ComparisonResult> results = new ArrayList<>();
        // Now too, so that a file that cannot be written does not cost the whole run.
        save(results);
        System.out.println(ComparisonResult.HEADING);
        try (SharedBroker broker = new SharedBroker()) {
            for (BenchmarkRounds contest : Suite.contests()) {
                List<ComparisonResult> found = contest.inAtMost(mostRounds)
                        .run(
                                match -> (!quick || match.target() > 0)
                                        && only.matcher(match.name()).find(),
                                broker);
                found.forEach(System.out::println);
                results.addAll(found);
                save(results);
            }
        }
        if (results.isEmpty()) {
            System.err.println("no case was run");
            return 2;
        }
        return 0;
    }

    private void save(List<ComparisonResult> results) throws IOException {
        if (json == null) {
            return;
        }
        try (JsonGenerator out = new JsonFactory().createGenerator(json.toFile(), JsonEncoding.UTF8)) {
            out.useDefaultPrettyPrinter().writeStartArray();
            for (ComparisonResult result : results) {
                out.writeStartObject();
                out.writeStringField("case", result.match().name());
                out.writeStringField("baseline", result.match().baseline().name());
                out.writeNumberField("ratio", result.ratio());
                out.writeEndObject();
            }
            out.writeEndArray();
        }
    }
}
