package io.tapline.inspect;

import io.tapline.design.InvalidInputException;
import io.tapline.inspect.conditions.Conditions;
import io.tapline.inspect.findings.SensorFindings;
import io.tapline.inspect.proposal.JobFileWriter;
import io.tapline.inspect.proposal.ProposedRule;
import io.tapline.inspect.proposal.RuleTrial;
import io.tapline.inspect.proposal.TrialResult;
import io.tapline.inspect.sample.SampledReadings;
import io.tapline.inspect.sample.SampledSensor;
import io.tapline.signal.Reject;
import io.tapline.signal.RejectReason;
import io.tapline.text.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * The result of {@code tapline inspect}: the findings for each sensor, and the rules proposed from them.
 *
 * @param sensors in the order of their names
 * @param rejects how many samples the proposed job would reject, by reason
 * @param contradiction what the trial saw, as a clause, if the job does not fit the sample and must not be written
 */
public record Inspection(
        InspectedInput input,
        List<SensorFindings> sensors,
        Conditions conditions,
        List<ProposedRule> proposals,
        RuleTrial trial,
        Map<RejectReason, Long> rejects,
        Optional<String> contradiction) {
    public static Inspection of(InspectedInput input, OptionalDouble givenRateHz) {
        SampledReadings readings = input.readings();
        if (readings.samples() == 0) {
            throw new InvalidInputException(input.name() + ": nothing can be read with "
                    + String.join(", ", input.facts().subList(1, input.facts().size())) + firstFault(readings)
                    + "; --sensor, --time and --columns name the fields");
        }
        List<SensorFindings> sensors = readings.all().stream()
                .sorted(Comparator.comparing(SampledSensor::sensor))
                .map(sampled -> SensorFindings.of(sampled, givenRateHz))
                .toList();
        Conditions conditions = Conditions.of(sensors);
        List<ProposedRule> proposals = ProposedRule.of(sensors, conditions);
        RuleTrial trial = new RuleTrial(JobFileWriter.rules(proposals, input.stampUnit()));
        TrialResult result = TrialResult.of(trial, sensors);
        Map<RejectReason, Long> rejects = new EnumMap<>(RejectReason.class);
        for (RejectReason reason : RejectReason.values()) {
            rejects.put(reason, result.rejects().getOrDefault(reason, 0L) + readings.rejects(reason));
        }
        rejects.values().removeIf(count -> count == 0);
        return new Inspection(input, sensors, conditions, proposals, trial, rejects, result.contradiction());
    }

    /** Everything that the user should check before running the job, each with the way to correct it. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>(input.guesses());
        if (input.readings().rejects() > 0) {
            warnings.add("the sample has " + Text.counted(input.readings().rejects(), "bad reading")
                    + firstFault(input.readings()));
        }
        warnings.addAll(conditions.warnings());
        long few = sensors.stream().filter(SensorFindings::isShort).count();
        if (few > 0) {
            warnings.add(Text.counted(few, "sensor") + " had too few samples to be sure of hum and rare spikes"
                    + "; --messages reads more, if there are any and --memory has room");
        }
        List<SensorFindings> mismatched = RuleTrial.mismatched(proposals);
        if (!mismatched.isEmpty()) {
            warnings.add(Text.counted(mismatched.size(), "sensor") + " would get another's rule ("
                    + Text.quoted(mismatched.get(0).sensor()) + (mismatched.size() > 1 ? " is one" : "")
                    + "), since a pattern cannot spell the * or ? in that one's name; put a rule for it first");
        }
        List<SensorFindings> dead =
                sensors.stream().filter(SensorFindings::sendsOnlySentinels).toList();
        if (!dead.isEmpty()) {
            warnings.add(Text.counted(dead.size(), "sensor") + " sent nothing but a stand-in for \"no reading\" ("
                    + Text.quoted(dead.get(0).sensor()) + (dead.size() > 1 ? " is one" : "")
                    + "), which the job passes on; a rule's valid-range rejects it");
        }
        return warnings;
    }

    public String job(List<String> moreNotes) {
        List<String> notes = new ArrayList<>(List.of("Written by tapline inspect, from " + input.name() + " ("
                + input.facts().get(0) + ")."));
        warnings().forEach(doubt -> notes.add("Check: " + doubt + "."));
        notes.addAll(moreNotes);
        if (sensors.stream().anyMatch(SensorFindings::sendsBlocks)) {
            notes.add("The input has blocks, but the sink writes each sample alone."
                    + " With records: blocks in the sink, the job is many times as fast.");
        }
        return JobFileWriter.of(notes, input.source(), proposals);
    }

    private static String firstFault(SampledReadings readings) {
        Reject first = readings.firstReject();
        return first == null ? "" : " (" + (first.origin() == null ? "" : first.origin() + ": ") + first.detail() + ")";
    }
}
