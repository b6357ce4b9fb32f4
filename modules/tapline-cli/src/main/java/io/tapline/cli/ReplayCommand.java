package io.tapline.cli;

import io.tapline.cli.replay.Replay;
import io.tapline.design.InvalidInputException;
import io.tapline.embedded.StopSignals;
import io.tapline.formats.ReadingFile;
import io.tapline.formats.text.NumericTimes;
import io.tapline.kafka.KafkaTopic;
import io.tapline.messages.MessageFormat;
import io.tapline.recordings.Recording;
import io.tapline.text.Console;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "replay",
        description = {
            "Sends a recording to a Kafka topic, at its own pace or at full speed.",
            "It reads what 'tapline filter' reads. Several value columns become sensors named SENSOR/COLUMN."
        },
        footerHeading = "%nExamples:%n",
        footer = {
            "  tapline replay imu.csv --topic readings",
            "  tapline replay ecg.dat --topic readings --rate 1000 --speed max"
        })
final class ReplayCommand implements Callable<Integer> {
    @Parameters(paramLabel = "INPUT", description = "The recording, or - for standard input.")
    private String input = "";

    @Option(names = "--topic", paramLabel = "NAME", required = true, description = "Where to send it.")
    private String topic = "";

    @Option(names = "--servers", paramLabel = "HOST:PORT", description = "The brokers. Default: localhost:9092.")
    private String servers = "localhost:9092";

    @Option(
            names = "--speed",
            paramLabel = "FACTOR",
            description = "1 (default) is the recording's own pace, with long gaps cut short; max does not wait.")
    private String speed = "1";

    @Option(names = "--format", paramLabel = "FORMAT", description = "Of the messages: json (default), csv or avro.")
    private MessageFormat.Kind format = MessageFormat.Kind.JSON;

    @Option(
            names = "--message-time-unit",
            paramLabel = "UNIT",
            description = "Of the messages' times: the job's time-unit. Default: ms.")
    private String messageTimeUnit = "ms";

    @Option(
            names = "--properties",
            paramLabel = "FILE",
            description = "Kafka producer properties, such as a login, as key=value lines.")
    private @Nullable Path properties;

    @Option(
            names = "--sensor-name",
            paramLabel = "NAME",
            description = "For a recording with no sensor column. Default: the file's name.")
    private @Nullable String sensorName;

    @Option(
            names = "--rate",
            paramLabel = "HZ",
            description = "Samples per second: stamps rows that have no time, and settles the unit of those that have.")
    private @Nullable String rate;

    @Mixin
    private RecordingFlags recordingFlags;

    @Mixin
    private ServerSession session;

    @Override
    public Integer call() throws Exception {
        return session.run(this::replay);
    }

    private void replay(Console console, StopSignals stop) throws IOException, InterruptedException {
        Replay replay = new Replay(
                console,
                new KafkaTopic(KafkaTopic.checkServers(servers), KafkaTopic.checkName(topic), readProperties()),
                MessageFormat.of(format, NumericTimes.unit(messageTimeUnit)),
                speedFactor());
        try (Recording recording = recordingFlags.open(input, StageFlags.parseRate(rate))) {
            replay.send(recording, sensorName == null ? ReadingFile.stem(recording.name()) : sensorName, stop);
        }
    }

    private double speedFactor() {
        if (speed.equals("max")) {
            return Double.POSITIVE_INFINITY;
        }
        if (!Units.isNumber(speed) || !(Units.number(speed) > 0)) {
            throw new InvalidInputException("--speed must be above 0, or max, but is " + Text.quoted(speed));
        }
        return Units.number(speed);
    }

    private Map<String, String> readProperties() {
        Map<String, String> values = new HashMap<>();
        if (properties != null) {
            try (InputStream in = Files.newInputStream(properties)) {
                Properties file = new Properties();
                file.load(in);
                file.stringPropertyNames().forEach(key -> values.put(key, file.getProperty(key)));
            } catch (IOException | IllegalArgumentException e) {
                throw new InvalidInputException("cannot read " + properties + " as a file of key=value lines", e);
            }
        }
        values.computeIfPresent("sasl.jaas.config", (key, jaas) -> KafkaTopic.checkLogin(jaas));
        return values;
    }
}
