package io.tapline.recordings.time;

import io.tapline.recordings.table.ColumnName;
import java.util.regex.Pattern;

/** What a column can give of the time, from the coarsest to the finest. */
public enum TimePart {
    /** The whole time, as a number or as a date with its time of day. Only an {@link #OFFSET} may be added to it. */
    WHOLE,
    DATE,
    YEAR("year|yyyy|yr|jahr|jaar|annee|ano", "yy|y", 0, 2261),
    MONTH("month|mon|monat|maand|mois|mes", "mm|mo|m", 1, 12),
    DAY("day|dayofmonth|dag|jour|dia", "dd|dy|d|tag", 1, 31),
    DAY_OF_YEAR("doy|dayofyear|yday|jday|julianday", "day|jd|dn", 1, 366),
    CLOCK,
    HOUR("hour|hourofday|hh|stunde|uur|heure|hora", "hr|h|time", 0, 24),
    MINUTE("minute|minuut|minuto", "mm|mn|min|mi|m", 0, 59),
    SECOND("second|sekunde", "ss|sec|s", 0, 61),
    /** A number that is added to the rest, usually a fraction of a second. */
    OFFSET;

    private static final int FIRST_SHORT_YEAR = 69;

    private final Pattern plainNames;
    private final Pattern shortNames;
    private final int least;
    private final int most;

    TimePart() {
        this("(?!)", "(?!)", 0, Integer.MAX_VALUE);
    }

    TimePart(String plainNames, String shortNames, int least, int most) {
        this.plainNames = Pattern.compile(plainNames);
        this.shortNames = Pattern.compile(shortNames);
        this.least = least;
        this.most = most;
    }

    public static boolean namesADay(ColumnName name) {
        return DAY.isNamed(name) || DAY_OF_YEAR.isNamed(name);
    }

    /** What to add to a year, which may have only two digits. */
    static int century(int year) {
        return year < FIRST_SHORT_YEAR ? 2000 : year < 100 ? 1900 : 0;
    }

    boolean isNamed(ColumnName name) {
        return plainNames.matcher(name.bareKey()).matches();
    }

    /** Whether the name is none, or one such as {@code mm} that a measurement could have too. */
    boolean mayBeNamed(ColumnName name) {
        return name.text().isEmpty() || shortNames.matcher(name.bareKey()).matches();
    }

    /** Hours, minutes and seconds may have a fraction. */
    boolean allows(double value) {
        return value >= least && value <= most && (compareTo(HOUR) >= 0 || value == Math.rint(value));
    }
}
