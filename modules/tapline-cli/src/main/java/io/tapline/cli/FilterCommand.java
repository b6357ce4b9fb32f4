package io.tapline.cli;

import io.tapline.cli.filter.AtomicOutputs;
import io.tapline.cli.filter.CsvOutput;
import io.tapline.cli.filter.FilterRun;
import io.tapline.cli.filter.FilterSummary;
import io.tapline.cli.filter.OutputColumns;
import io.tapline.cli.filter.ProgressInput;
import io.tapline.cli.filter.RecordingRules;
import io.tapline.cli.filter.RowSink;
import io.tapline.cli.filter.WavOutput;
import io.tapline.design.InvalidInputException;
import io.tapline.formats.ReadingFile;
import io.tapline.recordings.Recording;
import io.tapline.recordings.RecordingOptions;
import io.tapline.recordings.Recordings;
import io.tapline.recordings.wav.WavRecording;
import io.tapline.recordings.wav.WavSamples;
import io.tapline.report.HtmlReport;
import io.tapline.report.SignalTrace;
import io.tapline.rules.parse.StageParser;
import io.tapline.signal.StreamOptions;
import io.tapline.signal.internal.rules.Rule;
import io.tapline.signal.internal.rules.StageList;
import io.tapline.text.Console;
import io.tapline.text.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "filter",
        description = "Filters one recording and writes CSV or WAV. What the flags leave out is inferred, and printed.",
        sortOptions = false,
        customSynopsis = {"tapline filter TYPE [OPTIONS] INPUT", "       tapline filter --rules JOB [OPTIONS] INPUT"},
        footerHeading = "%nExamples:%n",
        footer = {
            "  tapline filter lowpass --pass 5 --stop 10 walk.csv -o smooth.csv",
            "  tapline filter notch --rate 1000 --at 50 ecg.dat --report ecg.html > out.csv",
            "  tapline filter despike --window 9 level.csv",
            "  tapline filter smooth --lag 30s --rate none tags.csv",
            "  tapline filter --rules job.yaml bearing.wav -o envelope.wav",
            "  zcat *.gz | tapline filter highpass --stop 1/1d --pass 1/6h --sensor id -"
        })
final class FilterCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(
            index = "0",
            arity = "0..1",
            paramLabel = "TYPE",
            description = StageFlags.FILTERS + "; " + StageFlags.OTHER_STAGES + ".")
    private @Nullable String first;

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "INPUT",
            description = "CSV, other columns of text, JSON lines or WAV; - for stdin.")
    private @Nullable String second;

    @Option(
            names = "--rules",
            paramLabel = "JOB",
            description = "In place of TYPE: applies a job file's filters, with the job's results.")
    private @Nullable Path rules;

    @Option(
            names = "--sensor-name",
            paramLabel = "NAME",
            description = "For a recording with no sensor column (default: as the job, or the file's name).")
    private @Nullable String sensorName;

    @Mixin
    private StageFlags stageFlags;

    @Parameters(index = "2", arity = "0..1", hidden = true)
    private @Nullable String surplus;

    @Mixin
    private RecordingFlags recordingFlags;

    @Mixin
    private StreamFlags streamFlags;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Writes here, not to stdout: WAV if the name ends in .wav, else CSV.")
    private @Nullable Path output;

    @Option(
            names = "--wav",
            paramLabel = "SAMPLES",
            description =
                    "Writes WAV with pcm8, pcm16, pcm24, pcm32, float32 or float64 (default: as the input, or float32).")
    private @Nullable WavSamples wav;

    @Option(names = "--rejects", paramLabel = "FILE", description = "Lists each reject with its line, as JSON lines.")
    private @Nullable Path rejects;

    @Option(names = "--summary", paramLabel = "FILE.json", description = "Writes what was chosen and what was met.")
    private @Nullable Path summaryFile;

    @Option(names = "--report", paramLabel = "FILE.html", description = "Writes a page of plots, before and after.")
    private @Nullable Path report;

    @Override
    public Integer call() throws IOException {
        String input = input();
        Console console = new Console(spec.commandLine().getErr());
        StreamOptions.Builder streamOptions = streamFlags.parse();
        JobRules job = rules == null ? null : new JobRules(rules);
        // A wrong flag is reported before any input is waited for.
        RecordingOptions options = recordingOptions(job, Map.of());
        Optional<JobSource> jobSource = Optional.ofNullable(job).flatMap(JobRules::source);
        List<String> warnings = new ArrayList<>();
        Path source = Path.of(input.equals(RecordingFlags.STANDARD_INPUT) ? "/dev/stdin" : input);
        String name = RecordingFlags.nameOf(input);
        String unnamed = Optional.ofNullable(sensorName)
                .or(() -> jobSource.flatMap(keys -> keys.sensorName(source)))
                .orElse(ReadingFile.stem(name));
        try (AtomicOutputs outputs =
                new AtomicOutputs(source, spec.commandLine().getOut())) {
            Drafts drafts = new Drafts(
                    output == null || output.toString().equals("-")
                            ? outputs.stageStdout()
                            : outputs.stage("-o", output),
                    rejects == null ? null : outputs.stage("--rejects", rejects),
                    summaryFile == null ? null : outputs.stage("--summary", summaryFile),
                    report == null ? null : outputs.stage("--report", report));
            List<String> totals;
            try (ProgressInput progress = new ProgressInput(RecordingFlags.bytesOf(input), source, console);
                    Recording recording = jobSource.isEmpty()
                            ? Recordings.open(name, progress, options)
                            : jobSource
                                    .get()
                                    .open(
                                            name,
                                            progress,
                                            recordingFlags.words(),
                                            words -> recordingOptions(job, words),
                                            warnings::add)) {
                notes(recording, job).forEach(console::say);
                RecordingRules recordingRules = job == null
                        ? new RuleFromFlags(
                                recording, Objects.requireNonNull(first), stageFlags, streamOptions, unnamed)
                        : job.forRecording(recording.description().resolution(), unnamed);
                FilterSummary summary = new FilterSummary(recording, console, outputs.bytes(drafts.rejects));
                recordingRules
                        .rules()
                        .forEach((sensors, rule) -> console.say(
                                "filter" + (job == null ? "" : " " + Text.quoted(sensors)) + ": " + describe(rule)));
                warnings.addAll(job == null ? warnings(recordingRules) : job.warnings());
                warnings.forEach(summary::warn);
                totals = filter(recording, recordingRules, summary, outputs, drafts);
            }
            outputs.commit();
            totals.forEach(console::say);
        }
        return ExitCode.OK;
    }

    private record Drafts(
            Path result,
            @Nullable Path rejects,
            @Nullable Path summaryFile,
            @Nullable Path report) {}

    /** Filters the recording into the temporary outputs, and returns the lines of the summary. */
    private List<String> filter(
            Recording recording,
            RecordingRules recordingRules,
            FilterSummary summary,
            AtomicOutputs outputs,
            Drafts drafts)
            throws IOException {
        OutputColumns columns = new OutputColumns(recording.description(), recordingRules);
        RowSink sink = writesWav()
                ? new WavOutput(drafts.result, wavSamples(recording), recording)
                : new CsvOutput(
                        outputs.bytes(drafts.result),
                        recording,
                        columns,
                        recordingRules.rules().values().stream().allMatch(Rule::keepsStamps));
        List<SignalTrace> traces = new ArrayList<>();
        new FilterRun(recording, recordingRules, columns, sink, summary, drafts.report == null ? null : traces)
                .filterAll(outputs.scratch());
        summary.refuseIfUnfiltered(recordingRules.rules().values().stream()
                .anyMatch(rule -> rule.stages().hasRate()));
        summary.writeJson(outputs.bytes(drafts.summaryFile), recordingRules.rules());
        if (drafts.report != null) {
            Map<String, StageList> chains = new LinkedHashMap<>();
            recordingRules.rules().forEach((sensors, rule) -> chains.put(sensors, rule.stages()));
            String title = rules == null
                    ? StageFlags.title(Objects.requireNonNull(first))
                    : "Tapline rules of " + rules.getFileName();
            HtmlReport.write(drafts.report, title + ": " + recording.name(), chains, summary.warnings(), traces);
        }
        return summary.lines(rejects != null);
    }

    /** Returns the input's name. With {@code --rules} there is no TYPE, so it is the first positional argument. */
    private String input() {
        String input = rules == null ? second : first;
        String extra = rules == null ? surplus : second;
        if (input == null) {
            throw new InvalidInputException(
                    "filter needs a TYPE or --rules, and then an INPUT; see 'tapline filter --help'");
        }
        if (extra != null) {
            throw new InvalidInputException(
                    rules != null && StageParser.TYPES.contains(input)
                            ? "--rules takes the place of the type " + input + "; give one of the two"
                            : "filter reads one INPUT, but " + Text.printable(extra)
                                    + " is a second; to write to it, put -o before it");
        }
        Stream.concat(stageFlags.given().stream(), streamFlags.given().stream())
                .filter(flag -> rules != null)
                .findFirst()
                .ifPresent(flag -> {
                    throw new InvalidInputException(
                            "--" + flag + " does not go with --rules; put it into the job's rule");
                });
        return input;
    }

    /**
     * The rate of a grid or of a job's rules need not be that of the input. So it is used only to give times to a
     * recording that has none.
     */
    private RecordingOptions recordingOptions(@Nullable JobRules job, Map<String, List<String>> sourceWords) {
        OptionalDouble rate = stageFlags.rateHz();
        if (job != null) {
            return recordingFlags.options(rate, sourceWords).orCountedAt(job.commonRateHz());
        }
        return streamFlags.given().contains("grid")
                ? recordingFlags.options(OptionalDouble.empty(), Map.of()).orCountedAt(rate)
                : recordingFlags.options(rate, Map.of());
    }

    /** What was inferred of the recording, without a rate that no rule will use. */
    private Stream<String> notes(Recording recording, @Nullable JobRules job) {
        boolean usesRate = job == null ? !stageFlags.wantsNoRate() : job.hasRate();
        return recording.description().notes().stream().filter(note -> usesRate || !note.startsWith("rate: "));
    }

    private static String describe(Rule rule) {
        return rule.stages() + (rule.stages().hasRate() ? "" : "; no rate, so causal and at each row's own stamp");
    }

    private static List<String> warnings(RecordingRules recordingRules) {
        return recordingRules.rules().values().stream()
                .flatMap(rule -> Stream.concat(
                        rule.stages()
                                .allStages()
                                .flatMap(stage -> stage.filter().stream())
                                .flatMap(filter -> filter.warnings().stream()),
                        rule.warnings().stream()))
                .toList();
    }

    private boolean writesWav() {
        return wav != null || String.valueOf(output).toLowerCase(Locale.ROOT).endsWith(".wav");
    }

    private WavSamples wavSamples(Recording recording) {
        return wav != null ? wav : recording instanceof WavRecording same ? same.samples() : WavSamples.FLOAT32;
    }
}
