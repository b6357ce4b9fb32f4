package io.tapline.job;

import io.tapline.pipeline.Destination;
import io.tapline.pipeline.Job;
import io.tapline.signal.internal.rules.Rule;
import io.tapline.text.Units;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * Describes what a rule's output waits for, besides the delay of its stages.
 *
 * @param maxLatency the shortest among the job's rules, since that one applies to all of them
 */
record RuleWaits(Job job, Duration maxLatency) {
    /** One line for each thing that is waited for, in the order in which a sample meets them. */
    List<String> of(Rule rule) {
        List<String> waits = new ArrayList<>();
        waits.add("for order: " + forOrder(rule));
        if (rule.options().grid().isPresent()) {
            waits.add("for the grid: each point waits for a reading that reaches it");
        }
        waits.add("for a batch: " + upTo(maxLatency)
                + " (max-latency"
                + (maxLatency.equals(rule.options().maxLatency()) ? ")" : ", the shortest of all rules)"));
        for (Destination sink : job.sinks()) {
            String where = job.sinks().size() == 1 ? "" : "in the sink " + sink.name() + ", ";
            if (sink.output().commitsAtCheckpoints()) {
                waits.add(where + "for a checkpoint: up to " + Units.format(Job.betweenCheckpoints(job.flink()))
                        + ", since the sink commits its output only then");
            }
            sink.output().linger().ifPresent(wait -> waits.add(where + wait));
        }
        return waits;
    }

    private static String forOrder(Rule rule) {
        if (rule.time().maxDisorder() == 0) {
            return "none (max-disorder is 0)";
        }
        String disorder = Units.seconds(rule.time().maxDisorder() / 1e9) + " (max-disorder)";
        return rule.time().isEven()
                ? "none while samples come in order; a sensor's first samples, and those behind a gap, wait " + disorder
                : "each reading waits for one that is later by " + disorder
                        + ", so output is at least one reading late";
    }

    private static String upTo(Duration wait) {
        return wait.isZero() ? "none" : "up to " + Units.format(wait);
    }
}
