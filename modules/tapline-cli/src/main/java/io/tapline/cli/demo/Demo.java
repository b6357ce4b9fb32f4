package io.tapline.cli.demo;

import io.tapline.cli.replay.TopicWriter;
import io.tapline.design.FirFilter;
import io.tapline.embedded.EmbeddedBroker;
import io.tapline.embedded.LocalRun;
import io.tapline.embedded.ScratchFolder;
import io.tapline.embedded.StopSignals;
import io.tapline.embedded.TopicContents;
import io.tapline.formats.ReadingReceiver;
import io.tapline.job.JobFile;
import io.tapline.kafka.KafkaTopic;
import io.tapline.messages.Decoder;
import io.tapline.messages.MessageFormat;
import io.tapline.pipeline.Job;
import io.tapline.report.HtmlReport;
import io.tapline.report.SignalTrace;
import io.tapline.signal.Reading;
import io.tapline.signal.Reject;
import io.tapline.signal.Sample;
import io.tapline.signal.internal.stages.Convolve;
import io.tapline.text.Console;
import io.tapline.text.Text;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Feeds a broker, runs a job file as {@code run} would, and measures what is in the two topics. */
public record Demo(
        Console console, PrintWriter out, @Nullable Path report) {
    private static final int SAMPLES = 10 * DemoSensor.RATE_HZ;
    static final MessageFormat FORMAT = MessageFormat.of(MessageFormat.Kind.JSON, TimeUnit.MILLISECONDS);
    private static final String JOB = """
            source: {type: kafka, servers: "${KAFKA}", topic: readings, bounded: true}
            filters:
              - {sensors: "*", type: lowpass, rate: 1000, pass: 35, stop: 45}
            sink: {type: kafka, servers: "${KAFKA}", topic: filtered}
            """;

    private record BeforeAndAfter(List<Sample> before, List<Sample> after) {
        BeforeAndAfter of(DemoSensor sensor) {
            return new BeforeAndAfter(only(sensor, before), only(sensor, after));
        }

        private static List<Sample> only(DemoSensor sensor, List<Sample> samples) {
            return samples.stream()
                    .filter(sample -> sample.sensor().equals(sensor.name()))
                    .toList();
        }
    }

    /** Returns false if it was stopped early. */
    public boolean run(StopSignals stop) throws Exception {
        console.say("Starting a Kafka broker.");
        try (ScratchFolder scratch = ScratchFolder.create();
                EmbeddedBroker broker = EmbeddedBroker.start(scratch.path().resolve("kafka"), 0)) {
            broker.createTopic("readings", 2);
            broker.createTopic("filtered", 2);
            feed(broker);

            Path file = Files.writeString(scratch.path().resolve("demo.yaml"), JOB);
            Job job = JobFile.read(file, Map.of("KAFKA", broker.servers()));
            FirFilter filter = job.rules().entries().get(0).filter();
            console.say("The job file:\n\n" + JOB.indent(4) + "\nIts filter: " + new Convolve(filter).describe() + ".");
            new LocalRun(job, console, false, false).run(stop);
            if (stop.isRequested()) {
                return false;
            }
            BeforeAndAfter topics = new BeforeAndAfter(read(broker, "readings"), read(broker, "filtered"));
            print(topics);
            if (report != null) {
                List<SignalTrace> traces = DemoSensor.ALL.stream()
                        .map(sensor -> trace(sensor, topics.of(sensor)))
                        .toList();
                HtmlReport.write(report, "Tapline demo", filter, traces);
            }
            return true;
        }
    }

    private void feed(EmbeddedBroker broker) throws IOException {
        console.say("Sending " + Text.count(SAMPLES) + " samples from each of " + DemoSensor.ALL.size()
                + " sensors: a signal, " + DemoSensor.MAINS_HZ + " Hz hum and noise.");
        SplittableRandom random = new SplittableRandom();
        try (TopicWriter topic = new TopicWriter(new KafkaTopic(broker.servers(), "readings", Map.of()), FORMAT)) {
            for (int i = 0; i < SAMPLES; i++) {
                for (DemoSensor sensor : DemoSensor.ALL) {
                    topic.send(sensor.sample(i, random));
                }
            }
            topic.flush();
        }
    }

    private static List<Sample> read(EmbeddedBroker broker, String topic) throws IOException {
        List<Sample> samples = new ArrayList<>();
        ReadingReceiver receiver = new ReadingReceiver() {
            @Override
            public void reading(Reading reading) {
                samples.add((Sample) reading);
            }

            @Override
            public void reject(Reject reject) {
                throw new IllegalStateException("topic " + topic + " has a bad message: " + reject.detail());
            }
        };
        Decoder decoder = FORMAT.newDecoder();
        TopicContents.committed(broker.servers(), topic)
                .forEach(
                        message -> decoder.decode(message.value(), message.key(), message.timestamp(), null, receiver));
        if (samples.size() != SAMPLES * DemoSensor.ALL.size()) {
            throw new IOException("topic " + topic + " has " + samples.size() + " samples, not one for each sent");
        }
        return samples;
    }

    private void print(BeforeAndAfter topics) {
        out.println();
        out.println("Measured from the two topics (root mean square):");
        out.println();
        out.println("sensor   samples   hum before     after     change   noise before    after     change");
        for (DemoSensor sensor : DemoSensor.ALL) {
            BeforeAndAfter own = topics.of(sensor);
            NoiseLevels before = NoiseLevels.of(sensor, own.before());
            NoiseLevels after = NoiseLevels.of(sensor, own.after());
            out.printf(
                    Locale.ROOT,
                    "%-8s %7d %12.4f %9.6f %7.1f dB %14.4f %8.4f %7.1f dB%n",
                    sensor.name(),
                    own.after().size(),
                    before.hum(),
                    after.hum(),
                    20 * Math.log10(after.hum() / before.hum()),
                    before.noise(),
                    after.noise(),
                    20 * Math.log10(after.noise() / before.noise()));
        }
        out.flush();
    }

    private static SignalTrace trace(DemoSensor sensor, BeforeAndAfter own) {
        SignalTrace trace = new SignalTrace(sensor.name(), DemoSensor.RATE_HZ);
        for (int i = 0; i < SAMPLES; i++) {
            Sample before = own.before().get(i);
            trace.add(before.timeNanos(), before.value(), own.after().get(i).value());
        }
        return trace;
    }
}
