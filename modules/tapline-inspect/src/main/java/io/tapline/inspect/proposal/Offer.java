package io.tapline.inspect.proposal;

import java.util.Map;

/**
 * A stage or an option that the job holds only as a comment, because it might remove signal or is a matter of choice.
 *
 * @param setting what it adds, with evidence that names the sensors
 * @param rule a whole rule for just those sensors, which also has everything that their present rule does
 */
public record Offer(ProposedSetting setting, Map<String, Object> rule) {}
