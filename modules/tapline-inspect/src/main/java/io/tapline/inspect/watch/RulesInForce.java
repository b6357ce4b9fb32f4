package io.tapline.inspect.watch;

import io.tapline.design.InvalidInputException;
import io.tapline.kafka.ControlTopic;
import io.tapline.pipeline.Job;
import io.tapline.rules.RuleMessages;
import io.tapline.rules.StageDesigns;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/**
 * The rules that a running job has, as far as its control topic tells.
 *
 * @param rules empty if they cannot be known
 * @param origin where the rules are from, or why they cannot be known
 */
record RulesInForce(List<RuleText> rules, String origin) {
    static final RulesInForce UNREAD = unknown("the control topic has not answered yet");

    static RulesInForce read(Job job, StageDesigns designs) {
        if (!(job.control() instanceof ControlTopic control)) {
            return unknown("the job file has no control topic");
        }
        try {
            // The job itself warns of the bad messages that are passed over.
            return control.newest(designs, warning -> {})
                    .map(newest -> of(newest.offset(), newest.message()))
                    .orElse(unknown("the control topic holds no rules, so the job has those that it started with"));
        } catch (IOException | InvalidInputException e) {
            return unknown(String.valueOf(e.getMessage()));
        }
    }

    static RulesInForce of(long offset, byte[] message) {
        return new RulesInForce(
                RuleText.allOf(RuleMessages.filters("a message", message)), "control topic, offset " + offset);
    }

    private static RulesInForce unknown(String why) {
        return new RulesInForce(List.of(), why);
    }

    /** Says whether the job treats this sensor as the file does. */
    String compare(String sensor, List<RuleText> file) {
        if (rules.isEmpty()) {
            return "Cannot be known: " + origin;
        }
        Optional<RuleText> inForce = RuleText.find(rules, sensor);
        if (inForce.map(RuleText::settings).equals(RuleText.find(file, sensor).map(RuleText::settings))) {
            return "The same as in the file (" + origin + ")";
        }
        return "Differs until 'tapline retune': "
                + inForce.map(RuleText::describe).orElse("no rule") + " (" + origin + ")";
    }
}
