package io.tapline.inspect.fields;

import io.tapline.messages.FieldPaths;
import io.tapline.messages.MessageFormat;
import java.time.ZoneId;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One way to read the sampled messages.
 *
 * @param envelope the name of their standard shape; empty if they have none
 * @param statedRateHz the rate that all messages give for their blocks
 * @param guesses choices that the sample could not prove, each naming the flag that overrides it
 */
public record MessageFields(
        DetectedFormat detected,
        String envelope,
        FieldPaths fields,
        TimeUnit timeUnit,
        @Nullable ZoneId zone,
        OptionalDouble statedRateHz,
        List<String> guesses) {
    public MessageFormat format() {
        return detected.format(fields, timeUnit).withZone(zone);
    }
}
