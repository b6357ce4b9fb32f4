package io.tapline.cli;

import io.tapline.design.InvalidInputException;
import io.tapline.job.JobFile;
import io.tapline.kafka.ControlTopic;
import io.tapline.pipeline.Job;
import io.tapline.rules.RuleDifferences;
import io.tapline.rules.RuleMessages;
import io.tapline.rules.StageDesigns;
import io.tapline.rules.yaml.YamlFile;
import io.tapline.rules.yaml.YamlValue;
import io.tapline.text.Console;
import io.tapline.text.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "retune",
        description = {
            "Gives a running job the filters of its file, through the job's control topic.",
            "It checks and designs them first, and prints which rules change."
        },
        footerHeading = "%nExamples:%n",
        footer = {"  tapline retune job.yaml --dry-run", "  tapline retune job.yaml"})
final class RetuneCommand implements Callable<Integer> {
    @Spec
    private CommandSpec command;

    @Parameters(paramLabel = "JOB.yaml", description = "A job file with a 'control' topic.")
    private Path file = Path.of("");

    @Option(names = "--dry-run", description = "Only print which rules would change.")
    private boolean dryRun;

    @Mixin
    private ServerSession session;

    @Override
    public Integer call() throws Exception {
        return session.runQuietly(this::retune);
    }

    private void retune(Console console) throws IOException, InterruptedException {
        StageDesigns designs = DesignProgress.on(console);
        Job job = JobFile.read(file, System.getenv(), designs);
        console.redactWith(job.secrets()::hide);
        job.warnings().forEach(console::warn);
        if (!(job.control() instanceof ControlTopic control)) {
            throw new InvalidInputException(Text.printable(file.toString()) + " has no 'control' topic; add one, as in"
                    + " control: {servers: \"localhost:9092\", topic: tapline-rules}, and restart the job once");
        }
        byte[] message = RuleMessages.write(
                new YamlFile(file, System.getenv()).root().section().placeOf("filters"));
        // The job would refuse a message that is over a limit, long after this command has ended.
        control.messages().read("the message of these rules", message, designs);
        Optional<ControlTopic.Published> inForce = control.newest(designs, console::warn);
        List<String> changes = RuleDifferences.between(
                inForce.map(old -> rulesOf(old.message())).orElse(List.of()), rulesOf(message));
        changes.forEach(command.commandLine().getOut()::println);
        command.commandLine().getOut().flush();
        if (changes.isEmpty()) {
            console.say("No rule changes, so nothing is published.");
        } else if (dryRun) {
            console.say("Nothing is published, since this is a dry run.");
        } else {
            if (control.createIfMissing(console::warn)) {
                console.warn("there was no " + control.describe()
                        + ", so no job follows it yet; if one runs, check the name");
            }
            console.say("Published at offset " + control.publish(message) + " of the " + control.describe() + "."
                    + (inForce.isEmpty()
                            ? " It held no rules before, so these replace those that the job started with."
                            : ""));
        }
    }

    private static List<YamlValue> rulesOf(byte[] message) {
        return RuleMessages.filters("a message", message).items();
    }
}
