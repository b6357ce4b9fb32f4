package io.tapline.inspect;

import io.tapline.design.InvalidInputException;
import io.tapline.inspect.fields.DetectedFormat;
import io.tapline.inspect.fields.FieldHints;
import io.tapline.inspect.proposal.JobFileWriter;
import io.tapline.inspect.sample.SampledMessages;
import io.tapline.inspect.sample.SamplingLimits;
import io.tapline.inspect.sample.TopicSampler;
import io.tapline.job.StandaloneSource;
import io.tapline.kafka.KafkaInput;
import io.tapline.messages.MessageLayout;
import io.tapline.rules.yaml.YamlFile;
import io.tapline.text.Console;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Samples Kafka topics. The settings pass through the job file's own reader, so the proposed job can connect too. */
public final class TopicInspector {
    private TopicInspector() {}

    /** {@code source} has the keys that the user gave, and {@code job} is the file that they are meant for. */
    public static Stream<InspectedInput> read(
            Map<String, Object> source, YamlFile job, FieldHints hints, SamplingLimits limits, Console console)
            throws IOException {
        KafkaInput input;
        try {
            input = (KafkaInput) StandaloneSource.read(job, JobFileWriter.source(source));
        } catch (InvalidInputException e) {
            throw new InvalidInputException(withoutLine(String.valueOf(e.getMessage())));
        }
        console.redactWith(job.secrets()::hide);
        job.warnings().forEach(warning -> console.warn(withoutLine(warning)));
        SampledMessages messages =
                TopicSampler.read(input.topic(), input.subscription().names(), limits);
        String name = input.subscription() + " at " + input.topic().servers();
        try {
            DetectedFormat detected = DetectedFormat.of(
                    messages,
                    candidateFormats(source.get("format"), input.format().layout()));
            return InspectedInput.candidates(name, source, messages, detected, hints);
        } catch (InvalidInputException e) {
            throw new InvalidInputException(name + ": " + e.getMessage(), e);
        }
    }

    private static List<DetectedFormat> candidateFormats(@Nullable Object format, @Nullable MessageLayout layout) {
        if (layout != null && ("avro".equals(format) || "protobuf".equals(format))) {
            return List.of(new DetectedFormat(String.valueOf(format), layout.syntax()));
        }
        return DetectedFormat.PLAIN.stream()
                .filter(detected -> format == null || detected.word().equals(format))
                .toList();
    }

    /**
     * Rewords an error in the job file as an error in a flag. The file is not written yet, and its keys are named like
     * the flags.
     */
    private static String withoutLine(String message) {
        return message.replaceFirst("^.*?, line \\d+, source[.:] ?", "")
                .replaceFirst("^the key '(\\w+)' is missing", "--$1 is missing");
    }
}
