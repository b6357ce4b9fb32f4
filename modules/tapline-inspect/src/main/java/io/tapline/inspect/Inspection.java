package io.tapline.inspect;

import io.tapline.design.InvalidInputException;
import io.tapline.inspect.findings.SensorFindings;
import io.tapline.inspect.proposal.JobFileWriter;
import io.tapline.inspect.proposal.ProposedRule;
import io.tapline.inspect.proposal.RoundNumbers;
import io.tapline.inspect.proposal.RuleTrial;
import io.tapline.inspect.proposal.SensorGroup;
import io.tapline.inspect.sample.SampledReadings;
import io.tapline.inspect.sample.SampledSensor;
import io.tapline.signal.Reject;
import io.tapline.signal.RejectReason;
import io.tapline.signal.internal.health.SampleCounts;
import io.tapline.text.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * What was found, and the rules that are proposed.
 *
 * @param sensors in the order of their names
 * @param rejects what the rules reject of the sample
 */
public record Inspection(
        InspectedInput subject,
        List<SensorFindings> sensors,
        List<ProposedRule> proposals,
        RuleTrial trial,
        Map<RejectReason, Long> rejects) {
    public static Inspection of(InspectedInput subject, OptionalDouble givenRateHz) {
        SampledReadings tracks = subject.tracks();
        if (tracks.samples() == 0) {
            throw new InvalidInputException(subject.name() + ": nothing can be read with "
                    + String.join(
                            ", ", subject.facts().subList(1, subject.facts().size())) + firstFault(tracks)
                    + "; --sensor, --time and --columns name the fields");
        }
        List<SensorFindings> sensors = tracks.all().stream()
                .sorted(Comparator.comparing(SampledSensor::sensor))
                .map(track -> SensorFindings.of(track, givenRateHz))
                .toList();
        List<ProposedRule> proposals = ProposedRule.of(SensorGroup.of(sensors));
        if (proposals.isEmpty()) {
            throw new InvalidInputException(subject.name() + ": no sensor has two different stamps (there is "
                    + Text.quoted(sensors.get(0).sensor()) + ", of " + RoundNumbers.counted(sensors.size(), "sensor")
                    + "), so there is no rate; give --rate, more --messages, or the right --sensor and --time");
        }
        RuleTrial trial = new RuleTrial(JobFileWriter.rules(proposals, subject.stampUnit()));
        SampleCounts counts = trial.run(sensors);
        Map<RejectReason, Long> rejects = new EnumMap<>(RejectReason.class);
        for (RejectReason reason : RejectReason.values()) {
            rejects.put(reason, counts.rejects(reason) + tracks.rejects(reason));
        }
        rejects.values().removeIf(count -> count == 0);
        return new Inspection(subject, sensors, proposals, trial, rejects);
    }

    /** What the user should check, each with its flag. */
    public List<String> doubts() {
        List<String> doubts = new ArrayList<>(subject.doubts());
        if (subject.tracks().rejects() > 0) {
            doubts.add("the sample has " + RoundNumbers.counted(subject.tracks().rejects(), "bad reading")
                    + firstFault(subject.tracks()));
        }
        long few = sensors.stream().filter(SensorFindings::isShort).count();
        if (few > 0) {
            doubts.add(RoundNumbers.counted(few, "sensor") + " had too few samples to be sure of hum and rare spikes"
                    + "; --messages reads more, if there are any and --memory has room");
        }
        List<SensorFindings> astray = trial.astray(proposals);
        if (!astray.isEmpty()) {
            doubts.add(RoundNumbers.counted(astray.size(), "sensor") + " would get another's rule ("
                    + Text.quoted(astray.get(0).sensor()) + (astray.size() > 1 ? " is one" : "")
                    + "), since a pattern cannot spell the * or ? in that one's name; put a rule for it first");
        }
        List<SensorFindings> dead =
                sensors.stream().filter(SensorFindings::sendsOnlyFills).toList();
        if (!dead.isEmpty()) {
            doubts.add(RoundNumbers.counted(dead.size(), "sensor") + " sent nothing but a stand-in for \"no reading\" ("
                    + Text.quoted(dead.get(0).sensor()) + (dead.size() > 1 ? " is one" : "")
                    + "), which the job passes on; a rule's valid-range rejects it");
        }
        return doubts;
    }

    public String job(List<String> moreNotes) {
        List<String> notes = new ArrayList<>(List.of("Written by tapline inspect, from " + subject.name() + " ("
                + subject.facts().get(0) + ")."));
        doubts().forEach(doubt -> notes.add("Check: " + doubt + "."));
        notes.addAll(moreNotes);
        return JobFileWriter.of(notes, subject.source(), proposals);
    }

    private static String firstFault(SampledReadings tracks) {
        Reject first = tracks.firstReject();
        return first == null ? "" : " (" + (first.origin() == null ? "" : first.origin() + ": ") + first.detail() + ")";
    }
}
