package io.tapline.cli;

import io.tapline.design.FirFilter;
import io.tapline.report.HtmlReport;
import io.tapline.report.TextReport;
import io.tapline.text.Console;
import io.tapline.text.Text;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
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
            description = "text (default), json (figures and taps) or csv (one tap a line).")
    private Format format = Format.TEXT;

    @Option(names = "--report", paramLabel = "FILE.html", description = "Also writes a page of zoomable plots.")
    private @Nullable Path report;

    @Override
    public Integer call() throws IOException {
        Console console = new Console(spec.commandLine().getErr());
        FirFilter filter = options.design(type);
        filter.warnings().forEach(console::warn);
        if (report != null) {
            HtmlReport.write(report, StageFlags.title(type), filter, List.of());
            console.say("Wrote " + Text.printable(report.toString()) + ".");
        }
        PrintWriter out = spec.commandLine().getOut();
        switch (format) {
            case TEXT -> TextReport.print(filter, out);
            case JSON -> DesignJson.print(filter, out);
            case CSV -> Arrays.stream(filter.taps()).forEach(tap -> out.print(tap + "\n"));
        }
        // System.out hides a failed write, such as to a full disk, from the writer around it.
        if (out.checkError() || System.out.checkError()) {
            throw new IOException("cannot write to standard output");
        }
        return ExitCode.OK;
    }
}
