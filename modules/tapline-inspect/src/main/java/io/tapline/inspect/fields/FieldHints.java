package io.tapline.inspect.fields;

import io.tapline.messages.FieldPaths;
import java.time.ZoneId;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** What the user's flags say about the messages. Anything that is null or empty is detected from the sample. */
public record FieldHints(
        FieldPaths fields,
        @Nullable TimeUnit timeUnit,
        @Nullable TimeUnit timeOffsetUnit,
        @Nullable ZoneId zone) {}
