package io.tapline.inspect.fields;

import io.tapline.design.InvalidInputException;
import io.tapline.formats.text.NumberParser;
import io.tapline.formats.text.NumericTimes;
import io.tapline.messages.FieldPaths;
import io.tapline.messages.TimeOffset;
import io.tapline.messages.syntax.MessageCursor.Kind;
import io.tapline.recordings.table.CellKind;
import io.tapline.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/** Tells the user of the choices of fields that the sample could not prove, each with the flag that overrides it. */
final class Guesses {
    private static final int MOST_LISTED = 12;

    private final List<String> all = new ArrayList<>();

    List<String> all() {
        return all;
    }

    void time(MessageClock taken, List<MessageClock> candidates) {
        List<String> others = candidates.stream()
                .filter(other -> other.columns().stream().noneMatch(taken.columns()::contains))
                .map(MessageClock::path)
                .toList();
        addIfAny(others, "took " + Text.quoted(taken.path()) + " for the time, and not ", "; --time chooses");
        if (others.isEmpty() && taken.path().equals(FieldPaths.TIMESTAMP)) {
            all.add("no field holds a time, so the Kafka stamp is used; --time names a field");
        }
    }

    TimeUnit timeUnit(double example, TimeUnit taken) {
        all.add("times such as " + NumberParser.format(example)
                + " do not count from 1970, so their unit is taken to be " + NumericTimes.symbol(taken)
                + "; if the rates are wrong, give --time-unit");
        return taken;
    }

    void offsetUnit(TimeOffset offset) {
        all.add("added " + Text.quoted(offset.path()) + " to the time, in "
                + NumericTimes.symbol(Objects.requireNonNull(offset.unit())) + "; --time-offset-unit changes that");
    }

    void oneSensor() {
        all.add("no field names a sensor, so all messages are taken to be of one; --sensor names a field");
    }

    void passedOver(List<String> labels) {
        addIfAny(labels, "did not take ", " for a part of the sensor's name; --sensor A+B does");
    }

    void leftOut(List<Field> fields, FieldPaths read) {
        addIfAny(
                fields.stream()
                        .filter(field -> field.kinds.contains(Kind.NUMBER)
                                || (field.kind() == CellKind.NUMBER && field.varies()))
                        .filter(field -> (field.longest > 0 || !field.holdsTimes())
                                && read.all().stream().noneMatch(field::isAt))
                        .map(Field::path)
                        .toList(),
                "left out the numbers in ",
                ", as no measurements; --columns chooses");
        addIfAny(
                fields.stream()
                        .filter(field -> field.kinds.contains(Kind.BOOLEAN)
                                && !field.path().equals(read.quality()))
                        .filter(field ->
                                read.values().stream().anyMatch(path -> path.contains(Field.STAR) && field.isAt(path)))
                        .map(Field::path)
                        .toList(),
                "the job passes over true and false in ",
                ", as it does under any *");
    }

    /** The error for a role that not even a guess can fill. */
    static InvalidInputException cannotTell(String what, List<Field> fields, String flag) {
        String seen = fields.stream()
                .filter(field -> !field.path().equals(FieldPaths.TIMESTAMP))
                .limit(MOST_LISTED)
                .map(field -> Text.printable(field.path()) + " = "
                        + Text.quoted(field.values.values().iterator().next()))
                .collect(Collectors.joining(", "));
        return new InvalidInputException(
                what + "; the messages have " + (seen.isEmpty() ? "no values" : seen) + "; name it with " + flag);
    }

    static String quoted(List<String> paths) {
        return paths.stream().limit(MOST_LISTED).map(Text::quoted).collect(Collectors.joining(", "))
                + (paths.size() > MOST_LISTED ? " and more" : "");
    }

    private void addIfAny(List<String> paths, String before, String after) {
        List<String> inMessages =
                paths.stream().filter(path -> !FieldPaths.isFromKafka(path)).toList();
        if (!inMessages.isEmpty()) {
            all.add(before + quoted(inMessages) + after);
        }
    }
}
