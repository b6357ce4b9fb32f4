package io.tapline.inspect.conditions;

import org.jspecify.annotations.Nullable;

/**
 * Something that a sensor does, and that the proposed job does not act on.
 *
 * @param name a word for the table of sensors
 * @param evidence a clause that follows the sensor's name
 * @param remedy what the job offers in a comment; null if no rule helps, which makes the condition a warning
 */
public record Condition(
        String name, String evidence, @Nullable Remedy remedy) {}
