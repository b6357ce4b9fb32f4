package io.tapline.cli;

import io.tapline.inspect.watch.Watch;
import io.tapline.text.Units;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "watch",
        description = {
            "Shows on a page what a job file's rules do to live sensors.",
            "Each time the file is saved, the recent readings are filtered again beside the previous result."
                    + " It joins no consumer group and writes nothing."
        },
        footerHeading = "%nExamples:%n",
        footer = {"  tapline watch job.yaml --sensor 'pump-*'", "  tapline watch job.yaml --sensor boiler --history 1h"
        })
final class WatchCommand implements Callable<Integer> {
    @Spec
    private CommandSpec command;

    @Parameters(paramLabel = "JOB.yaml", description = "A job file with a Kafka source.")
    private Path file = Path.of("");

    @Option(
            names = "--sensor",
            paramLabel = "PATTERN",
            defaultValue = "*",
            description = "The sensors to show, with * and ? as in a rule. May be repeated. Default: all.")
    private List<String> patterns = new ArrayList<>();

    @Option(names = "--history", paramLabel = "TIME", description = "How far back to read and to plot. Default: 10s.")
    private String history = "10s";

    @Mixin
    private PageFlags pageFlags;

    @Mixin
    private ServerSession session;

    @Override
    public Integer call() throws Exception {
        return session.run((console, stop) -> {
            try (Watch watch = new Watch(file, System.getenv(), patterns, Units.duration(history))) {
                console.redactWith(watch::mask);
                pageFlags.show(watch.start(pageFlags.port()), command);
                console.say("Save the job file to try a change. Ctrl-C stops.");
                stop.await();
            }
        });
    }
}
