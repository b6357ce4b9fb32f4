package io.tapline.cli;

import io.tapline.design.InvalidInputException;
import io.tapline.embedded.EmbeddedBroker;
import io.tapline.embedded.ScratchFolder;
import io.tapline.embedded.StopSignals;
import io.tapline.text.Console;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "kafka",
        description = "Runs a local Kafka broker on loopback, until Ctrl-C.",
        footerHeading = "%nExample:%n",
        footer = "  tapline kafka --port 9092 --topic readings --partitions 4")
final class KafkaCommand implements Callable<Integer> {
    @Spec
    private CommandSpec command;

    @Option(names = "--port", paramLabel = "P", description = "Default: 9092; 0 takes any free port.")
    private int port = 9092;

    @Option(
            names = "--dir",
            paramLabel = "FOLDER",
            description = "Keep the topics here for the next start. Default: delete them on exit.")
    private @Nullable Path folder;

    @Option(
            names = "--topic",
            paramLabel = "NAME",
            split = ",",
            description = "Create these topics now. Others are created on first use.")
    private List<String> topics = new ArrayList<>();

    @Option(names = "--partitions", paramLabel = "N", description = "Of each new topic. Default: 1.")
    private int partitions = 1;

    @Mixin
    private ServerSession session;

    @Override
    public Integer call() throws Exception {
        if (partitions < 1) {
            throw new InvalidInputException("--partitions must be 1 or more, but is " + partitions);
        }
        return session.run(this::serve);
    }

    private void serve(Console console, StopSignals stop) throws IOException, InterruptedException {
        try (ScratchFolder scratch = ScratchFolder.create();
                EmbeddedBroker broker = EmbeddedBroker.start(
                        folder == null ? scratch.path() : folder,
                        port,
                        settings -> settings.put("num.partitions", String.valueOf(partitions)))) {
            for (String topic : topics) {
                broker.createTopic(topic, partitions);
            }
            command.commandLine().getOut().println("Kafka is ready at " + broker.servers());
            if (folder == null) {
                console.say("Its topics are deleted on exit; --dir keeps them.");
            }
            stop.await();
            console.say("Stopping the broker.");
        }
    }
}
