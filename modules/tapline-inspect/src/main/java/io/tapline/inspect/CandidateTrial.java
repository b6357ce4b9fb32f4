package io.tapline.inspect;

import io.tapline.design.InvalidInputException;
import io.tapline.signal.Reject;
import io.tapline.signal.RejectReason;
import io.tapline.text.Text;
import java.util.Iterator;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** Tests each way to read a sample by running the job that follows from it, and takes the first that the data bear out. */
public final class CandidateTrial {
    private CandidateTrial() {}

    /** Throws if every job would lose or invent much of the data. The error describes the first, which was the most likely. */
    public static Inspection firstThatHolds(Stream<InspectedInput> candidates, OptionalDouble givenRateHz) {
        String refusal = null;
        int others = 0;
        for (Iterator<InspectedInput> each = candidates.iterator(); each.hasNext(); ) {
            InspectedInput input = each.next();
            Inspection inspection =
                    input.readings().samples() == 0 && refusal != null ? null : Inspection.of(input, givenRateHz);
            Optional<String> contradiction = inspection == null
                    ? Optional.of("")
                    : inspection.contradiction().or(() -> mostlyUnreadable(input));
            if (inspection != null && contradiction.isEmpty()) {
                return inspection;
            }
            others += refusal == null ? 0 : 1;
            refusal = refusal != null
                    ? refusal
                    : input.name() + ": no job is written, because " + contradiction.orElseThrow()
                            + ". It was read with "
                            + String.join(
                                    ", ", input.facts().subList(1, input.facts().size()));
        }
        throw new InvalidInputException(
                refusal
                        + (others == 0
                                ? ""
                                : ", and " + Text.counted(others, "other choice") + " of fields did no better")
                        + ". Give --sensor A+B for the fields that tell the series apart, --time and --time-offset for the readings' own time, or --rate for one series with coarse stamps");
    }

    private static Optional<String> mostlyUnreadable(InspectedInput input) {
        long malformed = input.readings().rejects(RejectReason.MALFORMED);
        Reject first = input.readings().firstReject();
        return first != null && malformed > input.readings().samples()
                ? Optional.of(
                        Text.counted(malformed, "message") + " would be rejected as malformed (" + first.detail() + ")")
                : Optional.empty();
    }
}
