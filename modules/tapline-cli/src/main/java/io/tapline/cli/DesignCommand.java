package io.tapline.cli;

import io.tapline.design.FirFilter;
import io.tapline.design.IirFilter;
import io.tapline.design.InvalidInputException;
import io.tapline.report.HtmlReport;
import io.tapline.report.TextReport;
import io.tapline.signal.internal.response.FilterResponse;
import io.tapline.signal.internal.rules.StageList;
import io.tapline.signal.internal.rules.StagesHandle;
import io.tapline.signal.internal.stages.Stage;
import io.tapline.signal.internal.stages.StageResponse;
import io.tapline.text.Console;
import io.tapline.text.Text;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "design",
        description = "Designs a filter and prints what it achieves.",
        sortOptions = false,
        abbreviateSynopsis = true,
        footerHeading = "%nExamples:%n",
        footer = {
            "  tapline design lowpass --rate 1000 --pass 35 --stop 45",
            "  tapline design notch --rate 1000 --at 50 --harmonics 3 --report hum.html",
            "  tapline design butterworth --rate 1000 --cutoff 35 --order 4",
            "  tapline design highpass --rate 500 --stop 0.1 --pass 0.7 --format csv"
        })
final class DesignCommand implements Callable<Integer> {
    enum Format {
        TEXT,
        JSON,
        CSV
    }

    @Spec
    private CommandSpec spec;

    @Parameters(index = "0", paramLabel = "TYPE", description = StageFlags.FILTERS + ".")
    private String type = "";

    @Mixin
    private StageFlags options;

    @Option(
            names = "--format",
            paramLabel = "NAME",
            description = "text (default), json (figures and coefficients) or csv (one tap or one section a line).")
    private Format format = Format.TEXT;

    @Option(names = "--report", paramLabel = "FILE.html", description = "Also writes a page of zoomable plots.")
    private @Nullable Path report;

    @Override
    public Integer call() throws IOException {
        Console console = new Console(spec.commandLine().getErr());
        StageList chain = StagesHandle.listOf(options.stages(type));
        Stage stage = chain.stages().get(0);
        FilterResponse response = StageResponse.of(stage)
                .orElseThrow(() -> new InvalidInputException("type " + type + " has no frequency"
                        + " response that design can show; try it on a recording with 'tapline filter " + type + "'"));
        List<String> warnings = stage.filter().map(FirFilter::warnings).orElse(List.of());
        warnings.forEach(console::warn);
        if (report != null) {
            HtmlReport.write(report, StageFlags.title(type), Map.of("*", chain), warnings, List.of());
            console.say("Wrote " + Text.printable(report.toString()) + ".");
        }
        PrintWriter out = spec.commandLine().getOut();
        switch (format) {
            case TEXT -> TextReport.print(stage, response, out);
            case JSON -> DesignJson.print(stage, response, out);
            case CSV -> printCsv(stage, out);
        }
        // System.out hides a failed write, such as to a full disk, from the writer around it.
        if (out.checkError() || System.out.checkError()) {
            throw new IOException("cannot write to standard output");
        }
        return ExitCode.OK;
    }

    private static void printCsv(Stage stage, PrintWriter out) {
        stage.filter().ifPresent(filter -> Arrays.stream(filter.taps()).forEach(tap -> out.print(tap + "\n")));
        for (double[] row : stage.recursiveFilter().map(IirFilter::sections).orElse(new double[0][])) {
            out.print(Arrays.stream(row).mapToObj(Double::toString).collect(Collectors.joining(",", "", "\n")));
        }
    }
}
