package io.tapline.cli.demo;

import io.tapline.cli.replay.TopicWriter;
import io.tapline.embedded.EmbeddedBroker;
import io.tapline.embedded.LocalRun;
import io.tapline.embedded.ScratchFolder;
import io.tapline.embedded.StopSignals;
import io.tapline.inspect.watch.Watch;
import io.tapline.job.JobFile;
import io.tapline.kafka.ControlTopic;
import io.tapline.kafka.KafkaTopic;
import io.tapline.pipeline.Job;
import io.tapline.rules.RuleMessages;
import io.tapline.rules.yaml.YamlFile;
import io.tapline.text.Console;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.kafka.common.errors.InterruptException;

/** Feeds a running job until it is stopped, and serves the page on which the user can mend the job's filter. */
public record LiveDemo(Console console, int port, Consumer<URI> showPage) {
    private static final Duration HISTORY = Duration.ofSeconds(5);
    private static final String JOB = """
            source: {type: kafka, servers: "KAFKA", topic: readings}
            filters:
              # This lets the 50 Hz hum through. Try pass: 35 and stop: 45.
              - {sensors: "*", type: lowpass, rate: 1000, pass: 80, stop: 120}
            control: {servers: "KAFKA", topic: rules}
            sink: {type: kafka, servers: "KAFKA", topic: filtered}
            checkpoints: {dir: checkpoints}
            """;

    public void run(StopSignals stop) throws Exception {
        console.say("Starting a Kafka broker.");
        try (ScratchFolder scratch = ScratchFolder.create();
                EmbeddedBroker broker =
                        EmbeddedBroker.start(scratch.path().resolve("kafka"), 0, LiveDemo::keepLittle)) {
            broker.createTopic("readings", 2);
            broker.createTopic("filtered", 2);
            Path file = Files.writeString(scratch.path().resolve("demo.yaml"), JOB.replace("KAFKA", broker.servers()));
            Job job = JobFile.read(file, Map.of());
            // With the first rules in the topic, the page can tell from the start which are in force.
            ControlTopic control = (ControlTopic) Objects.requireNonNull(job.control());
            control.createIfMissing(console::warn);
            control.publish(RuleMessages.write(
                    new YamlFile(file, Map.of()).root().section().placeOf("filters")));

            Thread feeder = new Thread(() -> feed(broker, stop), "demo-feeder");
            try (Watch watch = new Watch(file, Map.of(), List.of("*"), HISTORY)) {
                feeder.start();
                showPage.accept(watch.start(port));
                console.say("\nThe job's filter lets the " + DemoSensor.MAINS_HZ + " Hz hum through. To mend it:\n"
                        + "  1. Set pass: 35 and stop: 45 in " + file + "\n"
                        + "  2. Save the file, and compare the two results on the page.\n"
                        + "  3. Give the running job the new rule: tapline retune " + file + "\n"
                        + "Ctrl-C stops the demo, and deletes its files.\n");
                new LocalRun(job, console, false, false).run(stop);
            } finally {
                feeder.interrupt();
                feeder.join();
            }
        }
        console.say("The demo's files, its savepoint included, are deleted.");
    }

    /** The demo may run for days, and must not fill the disk. */
    private static void keepLittle(Properties broker) {
        broker.put("log.retention.ms", String.valueOf(TimeUnit.MINUTES.toMillis(5)));
        broker.put("log.segment.bytes", String.valueOf(16 << 20));
    }

    private void feed(EmbeddedBroker broker, StopSignals stop) {
        SplittableRandom random = new SplittableRandom();
        try (TopicWriter topic = new TopicWriter(new KafkaTopic(broker.servers(), "readings", Map.of()), Demo.FORMAT)) {
            // The first plots are full, since the sensors start that long ago.
            long start = System.nanoTime() - HISTORY.toNanos();
            long sent = 0;
            while (!stop.await(Duration.ofMillis(20))) {
                long due = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start) * DemoSensor.RATE_HZ / 1000;
                for (; sent < due; sent++) {
                    for (DemoSensor sensor : DemoSensor.ALL) {
                        topic.send(sensor.sample(sent, random));
                    }
                }
            }
        } catch (IOException e) {
            console.warn("the demo's sensors have stopped: " + e.getMessage());
        } catch (InterruptedException | InterruptException e) {
            Thread.currentThread().interrupt();
        }
    }
}
