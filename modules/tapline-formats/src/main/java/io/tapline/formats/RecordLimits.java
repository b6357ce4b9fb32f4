package io.tapline.formats;

/** The bounds on one message or row. They keep a single record from exhausting the heap. */
public final class RecordLimits {
    /** The size of a message, or of a line in a file. */
    public static final int RECORD_BYTES = 8 << 20;

    /** How deep objects and arrays nest. */
    public static final int DEPTH = 64;

    /** The samples and blocks in one message. */
    public static final int READINGS = 1 << 17;

    /** The keys and elements that a {@code *} matches in one message, over all levels. */
    public static final int ELEMENTS = 1 << 18;

    /** The names of one message's readings, together. */
    public static final int ALL_NAMES_CHARS = 1 << 24;

    /** The samples in one message or row, over all its value fields. */
    public static final int SAMPLES = 1 << 20;

    /** The length of a sensor's name. */
    public static final int NAME_CHARS = 1024;

    /** The length of a number or a time. */
    public static final int NUMBER_CHARS = 1000;

    /** The columns of a recording. */
    public static final int COLUMNS = 16_384;

    /** How much raw text a reject keeps, so that it fits into a Kafka message itself. */
    public static final int REJECT_CHARS = 16_384;

    private RecordLimits() {}

    /** The error for exceeding a limit. {@code what} is a plural such as "samples in a record". */
    public static BadRecordException beyond(int limit, String what) {
        return new BadRecordException("beyond the limit of " + limit + " " + what);
    }

    /** The error for a record that is larger than {@link #RECORD_BYTES}. */
    public static BadRecordException tooLarge() {
        return beyond(RECORD_BYTES, "bytes in a record");
    }

    /** The error for a name that is longer than {@link #NAME_CHARS}. */
    public static BadRecordException nameTooLong() {
        return beyond(NAME_CHARS, "characters in a sensor's name");
    }

    /** Checks the size of a message. */
    public static void checkBytes(int count) throws BadRecordException {
        if (count > RECORD_BYTES) {
            throw tooLarge();
        }
    }

    /** Checks the level of an object or array, which is 1 for the message itself. */
    public static void checkDepth(int level) throws BadRecordException {
        if (level > DEPTH) {
            throw beyond(DEPTH, "levels of nesting");
        }
    }

    /** Checks a number of samples before room is made for them. */
    public static void checkSamples(long count) throws BadRecordException {
        if (count > SAMPLES) {
            throw beyond(SAMPLES, "samples in a record");
        }
    }

    /** Returns the name if a sensor can have it. */
    public static String sensorName(String name) throws BadRecordException {
        if (name.isEmpty()) {
            throw new BadRecordException("the sensor's name is empty");
        }
        checkName(name);
        return name;
    }

    /** Checks the length of a sensor's name. */
    public static void checkName(String name) throws BadRecordException {
        if (name.length() > NAME_CHARS) {
            throw nameTooLong();
        }
    }

    /** Shortens raw text to the length that a reject may keep. */
    public static String excerpt(String text) {
        return text.length() > REJECT_CHARS ? text.substring(0, REJECT_CHARS) + "..." : text;
    }
}
