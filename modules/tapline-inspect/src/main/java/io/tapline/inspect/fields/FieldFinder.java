package io.tapline.inspect.fields;

import io.tapline.design.InvalidInputException;
import io.tapline.formats.text.NumericTimes;
import io.tapline.inspect.sample.SampledMessages;
import io.tapline.messages.FieldPaths;
import io.tapline.messages.MessageFormat;
import io.tapline.messages.syntax.MessageSyntax;
import io.tapline.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Decides which fields hold the time, the quality, the sensor's name and the values, in that order. */
public final class FieldFinder {
    private static final int TRIAL_SAMPLES = 60_000;
    private static final int MOST_COLUMNS = 16;
    private static final int MOST_LISTED = 12;

    /**
     * How to read the messages.
     *
     * @param guesses choices that the sample could not prove, each naming the flag that overrides it
     */
    public record MessageFields(
            DetectedFormat detected,
            FieldPaths fields,
            TimeUnit timeUnit,
            MessageFormat format,
            List<String> guesses) {}

    private final SampledMessages messages;
    private final DetectedFormat detected;
    private final FieldHints hints;
    private final List<FieldProfile> all;
    private final List<FieldProfile> roles = new ArrayList<>();
    private final List<String> guesses = new ArrayList<>();

    private FieldFinder(SampledMessages messages, DetectedFormat detected, FieldHints hints) {
        this.messages = messages;
        this.detected = detected;
        this.hints = hints;
        MessageSyntax syntax = detected.syntax();
        boolean isLine = detected.equals(DetectedFormat.CSV) || detected.equals(DetectedFormat.INFLUX);
        all = syntax == null ? List.of() : FieldCatalog.of(messages, syntax, !isLine);
    }

    public static MessageFields find(SampledMessages messages, DetectedFormat detected, FieldHints hints) {
        return new FieldFinder(messages, detected, hints).find();
    }

    private MessageFields find() {
        if (detected.equals(DetectedFormat.BLOCKS)) {
            return found(hints.fields(), Objects.requireNonNullElse(hints.timeUnit(), TimeUnit.MILLISECONDS));
        }
        if (detected.equals(DetectedFormat.INFLUX)) {
            return found(hints.fields(), unitOf(at("*.time"), TimeUnit.NANOSECONDS));
        }
        if (isOwnFormat()) {
            return found(hints.fields(), unitOf(at("time"), TimeUnit.MILLISECONDS));
        }
        String time = Objects.requireNonNullElseGet(hints.fields().time(), this::findTime);
        TimeUnit unit = unitOf(at(time), TimeUnit.MILLISECONDS);
        claim(time);
        Optional<FieldProfile> quality =
                hints.fields().quality() == null ? ValueFieldFinder.quality(free()) : Optional.empty();
        quality = quality.filter(field -> values(List.of(field)).stream().allMatch(field::covers));
        String qualityPath =
                quality.map(FieldProfile::path).orElse(hints.fields().quality());
        claim(qualityPath);
        List<String> sensor = Objects.requireNonNullElseGet(hints.fields().sensorParts(), () -> findSensor(time, unit));
        sensor.forEach(this::claim);
        List<String> values = valuePaths(List.of());
        noteLeftOut(values);
        List<String> good =
                quality.map(ValueFieldFinder::good).orElse(hints.fields().good());
        return found(new FieldPaths(sensor, time, values, qualityPath, good), unit);
    }

    private MessageFields found(FieldPaths fields, TimeUnit unit) {
        return new MessageFields(
                detected, fields, unit, detected.format(fields, unit).withZone(hints.zone()), guesses);
    }

    private boolean isOwnFormat() {
        return hints.fields().equals(FieldPaths.DEFAULT)
                && at("sensor") != null
                && at("time") != null
                && (at("value") != null || at("values") != null || at("values.0") != null)
                && all.stream().allMatch(field -> field.steps.get(0).matches("sensor|time|values?|flags|\\$.*"));
    }

    private String findTime() {
        List<FieldProfile> candidates = TimeFieldFinder.candidates(all);
        if (candidates.size() > 1) {
            guesses.add("took " + Text.quoted(candidates.get(0).path()) + " for the time, and not "
                    + listed(candidates.subList(1, candidates.size())) + "; --time chooses");
        }
        if (!candidates.isEmpty()) {
            return candidates.get(0).path();
        }
        if (!messages.fromKafka()) {
            throw cannotTell("no field holds a time", "--time");
        }
        guesses.add("no field holds a time, so the Kafka stamp is used; --time names a field");
        return FieldPaths.TIMESTAMP;
    }

    private TimeUnit unitOf(@Nullable FieldProfile time, TimeUnit usual) {
        if (hints.timeUnit() != null || time == null || !time.isNumeric()) {
            return Objects.requireNonNullElse(hints.timeUnit(), usual);
        }
        return TimeFieldFinder.unit(time).orElseGet(() -> {
            guesses.add(
                    "times such as " + Text.printable(time.examples().iterator().next())
                            + " do not count from 1970, so their unit is taken to be " + NumericTimes.symbol(usual)
                            + "; if the rates are wrong, give --time-unit");
            return usual;
        });
    }

    private List<String> findSensor(String time, TimeUnit unit) {
        List<FieldProfile> values = values(List.of());
        List<FieldProfile> candidates = free().stream()
                .filter(field -> values.stream().allMatch(field::covers))
                .filter(field -> values.size() > 1 || !values.contains(field))
                .filter(field -> !hints.fields().values().contains(field.path()))
                .toList();
        boolean keysAreNames = values.stream().anyMatch(FieldFinder::isUnderNames);
        List<FieldProfile> parts = SensorFieldFinder.find(candidates, keysAreNames, tried -> {
            FieldPaths fields = new FieldPaths(pathsOf(tried), time, valuePaths(tried), null, List.of());
            return messages.decode(detected.format(fields, unit).withZone(hints.zone()), TRIAL_SAMPLES);
        });
        List<FieldProfile> passedOver = candidates.stream()
                .filter(field -> field.isText() && field.varies() && field.recurs() && !parts.contains(field))
                .filter(field -> !FieldPaths.isFromKafka(field.path()) && !TimeFieldFinder.holdsTimes(field))
                .toList();
        if (!passedOver.isEmpty()) {
            guesses.add("did not take " + listed(passedOver) + " for a part of the sensor's name; --sensor A+B does");
        }
        if (parts.isEmpty() && !keysAreNames) {
            guesses.add("no field names a sensor, so all messages are taken to be of one; --sensor names a field");
            return messages.fromKafka() ? List.of(FieldPaths.TOPIC) : List.of();
        }
        return pathsOf(parts);
    }

    /** Returns the measurements that the time field applies to, leaving out the fields in {@code taken}. */
    private List<FieldProfile> values(List<FieldProfile> taken) {
        FieldProfile time = roles.isEmpty() ? null : roles.get(0);
        List<FieldProfile> values = ValueFieldFinder.measurements(free().stream()
                .filter(field -> !taken.contains(field) && (time == null || time.covers(field)))
                .toList());
        List<FieldProfile> named = free().stream()
                .filter(field ->
                        field.isNumeric() && hints.fields().values().stream().anyMatch(path -> finds(path, field)))
                .toList();
        if (values.isEmpty() && taken.isEmpty() && hints.fields().values().isEmpty()) {
            throw cannotTell("no field holds a measurement", "--columns");
        }
        return hints.fields().values().isEmpty() ? values : named;
    }

    private List<String> valuePaths(List<FieldProfile> taken) {
        List<FieldProfile> values = values(taken);
        if (!hints.fields().values().isEmpty() || values.isEmpty()) {
            return hints.fields().values();
        }
        if (!detected.equals(DetectedFormat.CSV)) {
            return ValueFieldFinder.paths(values, roles);
        }
        // If the job names no values, it reads the remaining cells of a line as a block of samples.
        boolean isBlock = values.size() > MOST_COLUMNS || values.stream().anyMatch(value -> value.presence() < 0.99);
        return isBlock ? List.of() : pathsOf(values);
    }

    private void noteLeftOut(List<String> paths) {
        List<FieldProfile> leftOut = free().stream()
                .filter(field -> field.isNumeric() && !FieldPaths.isFromKafka(field.path()))
                .filter(field -> field.varies() || !field.isQuoted())
                .filter(field -> field.longest > 0 || !TimeFieldFinder.holdsTimes(field))
                .filter(field -> paths.stream().noneMatch(path -> finds(path, field)))
                .toList();
        if (!leftOut.isEmpty() && !paths.isEmpty() && hints.fields().values().isEmpty()) {
            guesses.add("left out the numbers in " + listed(leftOut) + ", as no measurements; --columns chooses");
        }
    }

    private static boolean finds(String path, FieldProfile field) {
        return field.path().matches(("\\Q" + path.replace("\\E", "\\E\\\\E\\Q") + "\\E").replace("*", "\\E.*\\Q"));
    }

    private static boolean isUnderNames(FieldProfile field) {
        return field.parent != null && ((field.isStar() && field.parent.longest == 0) || isUnderNames(field.parent));
    }

    private void claim(@Nullable String path) {
        Optional.ofNullable(at(path)).ifPresent(roles::add);
    }

    private List<FieldProfile> free() {
        return all.stream().filter(field -> !roles.contains(field)).toList();
    }

    private @Nullable FieldProfile at(@Nullable String path) {
        return all.stream()
                .filter(field -> field.path().equals(path))
                .findFirst()
                .orElse(null);
    }

    private InvalidInputException cannotTell(String what, String flag) {
        String seen = all.stream()
                .limit(MOST_LISTED)
                .map(field -> Text.printable(field.path()) + " = "
                        + Text.quoted(field.examples().iterator().next()))
                .collect(Collectors.joining(", "));
        return new InvalidInputException(
                what + "; the messages have " + (seen.isEmpty() ? "no values" : seen) + "; name it with " + flag);
    }

    private static List<String> pathsOf(List<FieldProfile> fields) {
        return fields.stream().map(FieldProfile::path).toList();
    }

    private static String listed(List<FieldProfile> fields) {
        return fields.stream()
                        .limit(MOST_LISTED)
                        .map(field -> Text.quoted(field.path()))
                        .collect(Collectors.joining(", "))
                + (fields.size() > MOST_LISTED ? " and more" : "");
    }
}
