package io.tapline.inspect.fields;

import io.tapline.messages.FieldPaths;
import java.time.ZoneId;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** What the user has said of the messages. Whatever is null or empty is found. */
public record FieldHints(
        FieldPaths fields,
        @Nullable TimeUnit timeUnit,
        @Nullable ZoneId zone) {}
