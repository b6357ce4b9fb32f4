package io.tapline.cli;

import io.tapline.cli.demo.Demo;
import io.tapline.cli.demo.LiveDemo;
import io.tapline.cli.filter.AtomicOutputs;
import io.tapline.design.InvalidInputException;
import io.tapline.text.Text;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "demo",
        description = {
            "Shows the whole job at work, and ends by itself.",
            "Starts a broker, feeds it noisy sensors, filters them on Flink, and measures hum and noise in the"
                    + " topics."
        },
        footerHeading = "%nExamples:%n",
        footer = {"  tapline demo --report demo.html", "  tapline demo --live"})
final class DemoCommand implements Callable<Integer> {
    @Spec
    private CommandSpec command;

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Also write a page with the filter, and each signal before and after.")
    private @Nullable Path report;

    @Option(
            names = "--live",
            description = "Keep feeding until Ctrl-C, and show the sensors on a page while you tune their filter.")
    private boolean live;

    @Mixin
    private PageFlags pageFlags;

    @Mixin
    private ServerSession session;

    @Override
    public Integer call() throws Exception {
        if (live && report != null) {
            throw new InvalidInputException("--report is for the demo that ends by itself; --live has its own page");
        }
        if (live) {
            return session.run((console, stop) ->
                    new LiveDemo(console, pageFlags.port(), address -> pageFlags.show(address, command)).run(stop));
        }
        if (pageFlags.areGiven()) {
            throw new InvalidInputException("--port and --no-open are for the page of --live");
        }
        return session.run((console, stop) -> {
            PrintWriter out = command.commandLine().getOut();
            try (AtomicOutputs outputs = new AtomicOutputs(Path.of(""), out)) {
                Path page = report == null ? null : outputs.stage("--report", report);
                if (new Demo(console, out, page).run(stop) && report != null) {
                    outputs.commit();
                    console.say("Wrote " + Text.printable(report.toString()) + ".");
                }
            }
        });
    }
}
