package io.tapline.cli;

import io.tapline.design.InvalidInputException;
import io.tapline.embedded.LocalRun;
import io.tapline.job.DryRunReport;
import io.tapline.job.JobFile;
import io.tapline.pipeline.Job;
import io.tapline.pipeline.file.FileInput;
import io.tapline.text.Console;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "run",
        description = {
            "Runs a job file on embedded Flink.",
            "Ctrl-C stops it with a savepoint, and the next run carries on from there."
        },
        footerHeading = "%nExamples:%n",
        footer = {"  tapline run job.yaml --dry-run", "  tapline run job.yaml --ui"})
final class RunCommand implements Callable<Integer> {
    @Spec
    private CommandSpec command;

    @Parameters(paramLabel = "JOB.yaml", description = "The source, the filters and the sink.")
    private Path file = Path.of("");

    @Option(names = "--dry-run", description = "Only check the file and explain it. Contacts no server.")
    private boolean dryRun;

    @Option(names = "--fresh", description = "Delete the job's checkpoints and start over.")
    private boolean fresh;

    @Option(names = "--ui", description = "Serve Flink's web UI on loopback, at port 8081 or the next free one.")
    private boolean ui;

    @Mixin
    private ServerSession session;

    @Override
    public Integer call() throws Exception {
        return session.run((console, stop) -> {
            Job job = JobFile.read(file, System.getenv(), DesignProgress.on(console));
            console.redactWith(job.secrets()::hide);
            job.warnings().forEach(console::warn);
            if (dryRun) {
                explain(job, console);
            } else {
                new LocalRun(job, console, fresh, ui).run(stop);
            }
        });
    }

    private void explain(Job job, Console console) {
        DryRunReport.of(job).forEach(command.commandLine().getOut()::println);
        if (job.source() instanceof FileInput files) {
            try {
                files.check(console::warn);
            } catch (InvalidInputException | IOException e) {
                // This is only a warning, since the files may exist on the cluster that the job is meant for.
                console.warn(String.valueOf(e.getMessage()));
            }
        }
    }
}
