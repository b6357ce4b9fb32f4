package io.tapline.messages;

import java.io.Serializable;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A second field of the time, whose number is added to the first: nanoseconds beside whole seconds, or a reading's
 * offset from the base time of its batch. Where the field is absent, it counts as 0.
 *
 * @param unit null for the unit of the time itself
 */
public record TimeOffset(String path, @Nullable TimeUnit unit) implements Serializable {}
