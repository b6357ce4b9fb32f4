package io.tapline.inspect;

import io.tapline.design.InvalidInputException;
import io.tapline.signal.Reject;
import io.tapline.signal.RejectReason;
import io.tapline.text.Text;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** Tests each way to read a sample by running the job that follows from it, and takes the first that the data bear out. */
public final class CandidateTrial {
    private CandidateTrial() {}

    /** Throws if every job would lose or invent much of the data. The error describes the first, which was the most likely. */
    public static Inspection firstThatHolds(Stream<InspectedInput> candidates, OptionalDouble givenRateHz) {
        List<String> refusals = new ArrayList<>();
        for (Iterator<InspectedInput> each = candidates.iterator(); each.hasNext(); ) {
            InspectedInput input = each.next();
            if (input.readings().samples() == 0 && !refusals.isEmpty()) {
                continue;
            }
            Inspection inspection = Inspection.of(input, givenRateHz.isPresent() ? givenRateHz : input.statedRateHz());
            Optional<String> contradiction = inspection.contradiction().or(() -> mostlyUnreadable(input));
            if (contradiction.isEmpty()) {
                return inspection;
            }
            refusals.add(input.name() + ": no job is written, because " + contradiction.get() + ". It was read with "
                    + String.join(", ", input.facts().subList(1, input.facts().size())));
        }
        throw new InvalidInputException(
                refusals.get(0)
                        + (refusals.size() == 1
                                ? ""
                                : ", and " + Text.counted(refusals.size() - 1, "other choice")
                                        + " of fields did no better")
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
