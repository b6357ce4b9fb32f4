package io.tapline.inspect.fields;

import io.tapline.recordings.table.ColumnName;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;

/** Recognizes the fields that a network or a change feed puts around a device's own data. */
final class Transport {
    private static final Pattern OLD_ROW = Pattern.compile("(.* )?(before|old|prev|previous|prior)( .*)?");
    private static final Pattern OLD_VALUE = Pattern.compile("(old|prev|previous)( .*|value)?");
    private static final Pattern WRAPPER = Pattern.compile(
            "(.* )?(gateways?|gws?|hotspots?|receivers?|base ?stations?|rx|tx|radio|lora|network|meta|metadata|headers?|source|schema|settings|config)( .*)?");
    private static final Pattern LINK_FIGURE = Pattern.compile(
            "(.* )?(rssi|l?snr|rsrp|rsrq|sinr|lqi|link ?quality|signal strength|spreading factor|sf|dr|data ?rate|f ?port|airtime|toa|hops)( dbm?)?");
    private static final Pattern PAYLOAD = Pattern.compile(
            "(.* )?(payload|decoded|data|values|measurements|readings|samples|document|telemetry|metrics|sensors)");

    private Transport() {}

    /** Whether the field is a change event's copy of the row as it was. */
    static boolean isOutdated(Field field) {
        return field.isUnder(name -> name.matches(OLD_ROW)) || new ColumnName(field.name()).matches(OLD_VALUE);
    }

    /** Whether the field describes how the message travelled, or is a part of a structured time. */
    static boolean describesJourney(Field field) {
        return isLinkFigure(field)
                || isBesideLinkFigure(field)
                || field.isUnder(name ->
                        name.matches(WRAPPER) || name.isOnlyTime() || name.key().endsWith("time"));
    }

    /** A signal strength shows that the fields around it are the network's, if they list receivers or enclose a payload. */
    static boolean isBesideLinkFigure(Field field) {
        Collection<Field> siblings = field.parent == null ? List.of() : field.parent.members.values();
        boolean enclosesPayload = siblings.stream()
                .anyMatch(other -> other.longest == 0
                        && !other.members.isEmpty()
                        && new ColumnName(other.name()).matches(PAYLOAD));
        return !isInPayload(field)
                && (field.scope().isStar() || enclosesPayload)
                && siblings.stream().anyMatch(Transport::isLinkFigure);
    }

    /** Whether the field is under a key that customarily holds the device's own data. */
    static boolean isInPayload(Field field) {
        return field.isUnder(name -> name.matches(PAYLOAD));
    }

    private static boolean isLinkFigure(Field field) {
        return new ColumnName(field.name()).matches(LINK_FIGURE);
    }
}
