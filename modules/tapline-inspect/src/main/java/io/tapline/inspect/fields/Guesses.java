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
import java.util.OptionalDouble;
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

    void sharedTime(String rows) {
        all.add(
                "the readings in " + Text.quoted(rows)
                        + " have no time of their own, so all of a message come out with its time; --time-offset names a field that spreads them");
    }

    OptionalDouble statedRate(Field field) {
        double[] rates = field.numbers().distinct().sorted().toArray();
        boolean isOne = rates.length == 1 && rates[0] > 0 && rates[0] <= 1e9;
        all.add(
                isOne
                        ? "took the rate from " + Text.quoted(field.path()) + ", in Hz; --rate gives another"
                        : Text.quoted(field.path()) + " states rates from " + NumberParser.format(rates[0]) + " to "
                                + NumberParser.format(rates[rates.length - 1])
                                + ", so each rule's rate is measured from the stamps; check it, and note that a rule has only one");
        return isOne ? OptionalDouble.of(rates[0]) : OptionalDouble.empty();
    }

    void oneSensor() {
        all.add("no field names a sensor, so all messages are taken to be of one; --sensor names a field");
    }

    void passedOver(List<String> labels) {
        addIfAny(labels, "did not take ", " for a part of the sensor's name; --sensor A+B does");
    }

    void leftOut(List<Field> fields, FieldPaths read, List<Field> measurements) {
        addIfAny(
                fields.stream()
                        .filter(field -> field.kinds.contains(Kind.NUMBER)
                                || (field.kind() == CellKind.NUMBER && field.varies()))
                        .filter(field -> (field.longest > 0 || !field.holdsTimes())
                                && read.all().stream().noneMatch(field::isAt))
                        .map(Field::path)
                        .toList(),
                "left out the numbers in ",
                "; --columns chooses others");
        List<Field> underStar = fields.stream()
                .filter(field -> read.values().stream().anyMatch(path -> path.endsWith(Field.STAR) && field.isAt(path))
                        && !read.all().contains(field.path()))
                .toList();
        addIfAny(
                underStar.stream()
                        .filter(field -> field.kinds.contains(Kind.NUMBER) && !measurements.contains(field))
                        .map(Field::path)
                        .toList(),
                "the * in 'values' also reads ",
                ", which may be no measurement; --columns chooses");
        addIfAny(
                underStar.stream()
                        .filter(field ->
                                !field.kinds.contains(Kind.NUMBER) && field.kind() == CellKind.NUMBER && field.varies())
                        .map(Field::path)
                        .toList(),
                "the * in 'values' passes over the quoted numbers in ",
                "; name them with --columns");
        addIfAny(
                fields.stream()
                        .filter(field -> field.kinds.contains(Kind.BOOLEAN)
                                && !field.path().equals(read.quality()))
                        .filter(field ->
                                read.values().stream().anyMatch(path -> path.contains(Field.STAR) && field.isAt(path)))
                        .map(Field::path)
                        .toList(),
                "the job passes over true and false in ",
                ", as it does under any *; a producer that sends 1 and 0 gets them read");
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
