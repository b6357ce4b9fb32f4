package io.tapline.cli;

import io.tapline.cli.filter.AtomicOutputs;
import io.tapline.design.InvalidInputException;
import io.tapline.inspect.CandidateTrial;
import io.tapline.inspect.FileInspector;
import io.tapline.inspect.InspectedInput;
import io.tapline.inspect.Inspection;
import io.tapline.inspect.TopicInspector;
import io.tapline.inspect.fields.FieldHints;
import io.tapline.inspect.proposal.JobFileWriter;
import io.tapline.inspect.proposal.SecretExtractor;
import io.tapline.inspect.sample.SamplingLimits;
import io.tapline.inspect.views.JsonView;
import io.tapline.inspect.views.PageView;
import io.tapline.inspect.views.TextView;
import io.tapline.messages.FieldPaths;
import io.tapline.messages.TimeOffset;
import io.tapline.recordings.RecordingOptions;
import io.tapline.rules.yaml.YamlFile;
import io.tapline.text.Console;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "inspect",
        description = {
            "Reads a sample of a topic or a file, says what is there, and writes a job for it.",
            "What the flags leave out is found. In messages, a column is a field's path."
        },
        sortOptions = false,
        abbreviateSynopsis = true,
        footerHeading = "%nExamples:%n",
        footer = {
            "  tapline inspect --topic readings --job job.yaml --report readings.html",
            "  tapline inspect --servers k:9093 --topic plant --properties tls.properties",
            "  tapline inspect ecg.dat --rate 1000 --format json"
        })
final class InspectCommand implements Callable<Integer> {
    enum Format {
        TEXT,
        JSON
    }

    @Spec
    private CommandSpec spec;

    @Parameters(arity = "0..1", paramLabel = "INPUT", description = "A recording, or a file of JSON lines.")
    private @Nullable Path input;

    @Option(names = "--job", paramLabel = "FILE.yaml", description = "Writes a job that runs as it is.")
    private @Nullable Path job;

    @Option(names = "--report", paramLabel = "FILE.html", description = "Writes a page of plots, before and after.")
    private @Nullable Path report;

    @Option(names = "--format", paramLabel = "FORMAT", description = "Of the output: text (default) or json.")
    private Format format = Format.TEXT;

    @Option(
            names = "--messages",
            paramLabel = "N",
            description = "The most messages or rows to read (default: 100000).")
    private int messages = 100_000;

    @Option(names = "--memory", paramLabel = "MB", description = "The heap that the sample may fill (default: 256).")
    private int megabytes = SamplingLimits.MEGABYTES;

    @Option(names = "--timeout", paramLabel = "TIME", description = "The longest to read for (default: 30s).")
    private String timeout = "30s";

    @Mixin
    private TopicFlags topicFlags;

    @Mixin
    private RecordingFlags recordingFlags;

    @Option(names = "--rate", paramLabel = "HZ", description = "Samples per second, where the stamps do not tell.")
    private @Nullable String rate;

    @Option(names = "--quality", paramLabel = "FIELD", description = "The field that marks bad readings; needs --good.")
    private @Nullable String quality;

    @Option(names = "--good", paramLabel = "A,B", split = ",", description = "The qualities of a good reading.")
    private List<String> good = new ArrayList<>();

    @Mixin
    private ServerSession session;

    @Override
    public Integer call() throws Exception {
        if (topicFlags.namesTopic() == (input != null)) {
            throw new InvalidInputException("give either a file or --topic NAME");
        }
        if (messages < 1) {
            throw new InvalidInputException("--messages must be 1 or more");
        }
        checkMemory();
        spec.commandLine().getParseResult().matchedOptions().forEach(this::checkApplies);
        return session.runQuietly(this::inspect);
    }

    private void checkMemory() {
        if (megabytes < SamplingLimits.MEGABYTES) {
            throw new InvalidInputException("--memory is in MB, and must be " + SamplingLimits.MEGABYTES + " or more");
        }
        // A garbage collector leaves up to a ninth of the heap out of maxMemory().
        if (megabytes > Math.max(SamplingLimits.MEGABYTES, (Runtime.getRuntime().maxMemory() >> 20) * 8 / 7)) {
            throw new InvalidInputException(
                    "--memory is more than Java's heap; set TAPLINE_OPTS=-Xmx" + megabytes + "m too");
        }
    }

    private void checkApplies(OptionSpec option) {
        String flag = option.longestName();
        boolean forTopics =
                Objects.requireNonNull(spec.mixins().get("topicFlags")).findOption(flag) != null;
        if (input == null ? FileInspector.LAYOUT_FLAGS.contains(flag.substring(2)) : forTopics) {
            throw new InvalidInputException(
                    flag + (forTopics ? " is for a topic, not a file" : " is for a file, not a topic"));
        }
    }

    private void inspect(Console console) throws IOException {
        PrintWriter out = spec.commandLine().getOut();
        Map<String, List<String>> words = new HashMap<>(recordingFlags.words());
        if (rate != null) {
            words.put("rate", List.of(rate));
        }
        RecordingOptions options = RecordingOptions.parse(words);
        SecretExtractor secrets = new SecretExtractor();
        try (AtomicOutputs outputs = new AtomicOutputs(Objects.requireNonNullElse(input, Path.of("")), out)) {
            Path jobDraft = job == null ? null : outputs.stage("--job", job);
            Path pageDraft = report == null ? null : outputs.stage("--report", report);
            Double rateHz = options.rateHz();
            Inspection inspection = CandidateTrial.firstThatHolds(
                    sample(words, hints(options), secrets, console),
                    rateHz == null ? OptionalDouble.empty() : OptionalDouble.of(rateHz));
            List<String> needs = secrets.variables().keySet().stream()
                    .map(name -> "Set " + name + " in the environment: the job holds no secret.")
                    .toList();
            if (jobDraft != null) {
                Files.writeString(jobDraft, inspection.job(needs));
            }
            if (pageDraft != null) {
                PageView.write(inspection, pageDraft);
            }
            outputs.commit();
            if (format == Format.JSON) {
                JsonView.write(inspection, out);
            } else {
                TextView.of(inspection).forEach(out::println);
            }
            out.flush();
            inspection.warnings().forEach(console::warn);
            if (job != null) {
                warnOfEarlierRun(JobFileWriter.usedFolders(inspection.input().source(), job), console);
                needs.forEach(console::say);
                console.say("Next: tapline run " + Text.printable(job.toString()));
            }
        }
    }

    private static void warnOfEarlierRun(List<Path> folders, Console console) {
        if (!folders.isEmpty()) {
            String names = folders.stream()
                    .map(path -> "'" + Text.printable(path.toString()) + "'")
                    .collect(Collectors.joining(" and "));
            console.warn("the job uses " + names
                    + ", where an earlier run left files; move them away first, or give --job another folder");
        }
    }

    private Stream<InspectedInput> sample(
            Map<String, List<String>> words, FieldHints hints, SecretExtractor secrets, Console console)
            throws IOException {
        SamplingLimits limits = new SamplingLimits(messages, megabytes, Units.duration(timeout), console);
        Path jobFile = Objects.requireNonNullElse(job, Path.of("job.yaml"));
        if (input != null) {
            return new FileInspector(input, jobFile, limits).read(words, hints);
        }
        Map<String, Object> source = topicFlags.source(secrets, jobFile);
        YamlFile file = new YamlFile(jobFile, secrets.environment(System.getenv()));
        return TopicInspector.read(source, file, hints, limits, console);
    }

    private FieldHints hints(RecordingOptions options) {
        String sensor = options.sensor();
        List<String> parts =
                sensor == null ? null : sensor.equals("none") ? List.of() : List.of(sensor.split("\\+", -1));
        String offset = options.timeOffset();
        return new FieldHints(
                new FieldPaths(
                        parts,
                        options.time(),
                        offset == null ? null : new TimeOffset(offset, options.timeOffsetUnit()),
                        options.columns(),
                        quality,
                        good),
                options.timeUnit(),
                options.timeOffsetUnit(),
                options.timeZone());
    }
}
