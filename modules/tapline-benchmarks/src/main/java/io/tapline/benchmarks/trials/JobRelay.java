package io.tapline.benchmarks.trials;

import io.tapline.flink.internal.TaplineTypes;
import io.tapline.job.JobFile;
import io.tapline.messages.rewrite.WaitingMessageCodec;
import io.tapline.messages.rewrite.WholeMessage;
import io.tapline.pipeline.Destination;
import io.tapline.pipeline.EncodedOutput;
import io.tapline.pipeline.Job;
import io.tapline.pipeline.MessageOrReject;
import io.tapline.pipeline.OutputContent;
import io.tapline.signal.Sample;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** A job file with one FIR filter from topic to topic, or only that file's source and sink. */
final class JobRelay implements Relay {
    private static final int TAPS = 75;

    /** The sensors' segments outlast the pauses between rounds. */
    private static final String JOB_FILE = """
            source: {type: kafka, servers: '${SERVERS}', topic: '${INPUT}', %s}
            filters: [{sensors: '*', type: taps, rate: %s, idle-timeout: 1h, taps: %s}]
            sink: {type: kafka, servers: '${SERVERS}', topic: '${OUTPUT}', %s}
            checkpoints: {dir: state}
            """;

    private final LocalJob job = new LocalJob("heap", 1);
    private final boolean filters;

    JobRelay(MessageShape shape, boolean filters, String servers, String input, String output) throws Exception {
        this.filters = filters;
        String taps =
                Arrays.toString(ArrayTrials.filter(MessageShape.RATE_HZ, TAPS).taps());
        String text = JOB_FILE.formatted(shape.sourceKeys, MessageShape.RATE_HZ, taps, shape.sinkKeys);
        Files.writeString(job.folder().resolve(MessageShape.SCHEMA_FILE), MessageShape.SCHEMA);
        Job file = JobFile.read(
                Files.writeString(job.folder().resolve("job.yaml"), text),
                Map.of("SERVERS", servers, "INPUT", input, "OUTPUT", output));
        if (filters) {
            file.addTo(job.environment);
        } else {
            addCopy(job.environment, file);
        }
        job.environment.enableCheckpointing(COMMIT_INTERVAL.toMillis());
        job.start();
    }

    private static void addCopy(StreamExecutionEnvironment environment, Job file) throws IOException {
        environment.getConfig().enableObjectReuse();
        EncodedOutput sink = (EncodedOutput) file.sinks().get(0).output();
        if (file.writesMessages()) {
            DataStream<WholeMessage> messages = file.source()
                    .readMessages(environment)
                    .filter(decoded -> decoded.message() != null)
                    .map(JobRelay::refill, TypeInformation.of(WholeMessage.class));
            sink.write(messages, new OutputContent.WholeMessages(Destination.DEFAULT_NAME));
        } else {
            DataStream<Sample> samples = file.source()
                    .read(environment)
                    .filter(decoded -> decoded.reading() != null)
                    .map(decoded -> (Sample) Objects.requireNonNull(decoded.reading()), TaplineTypes.SAMPLE);
            sink.write(samples, new OutputContent.Results<>(Destination.DEFAULT_NAME));
        }
    }

    private static WholeMessage refill(MessageOrReject decoded) {
        MessageOrReject.ParsedMessage message = Objects.requireNonNull(decoded.message());
        return WaitingMessageCodec.fill(message.template(), message.values());
    }

    @Override
    public int delay() {
        return filters ? TAPS / 2 : 0;
    }

    @Override
    public void check() throws InterruptedException, ExecutionException {
        job.sleep(0);
    }

    @Override
    public void close() throws IOException {
        job.close();
    }
}
