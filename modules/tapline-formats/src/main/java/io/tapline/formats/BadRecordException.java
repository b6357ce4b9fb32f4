package io.tapline.formats;

/** One message or row cannot be read. It becomes a reject, and reading goes on. */
public final class BadRecordException extends Exception {
    private static final long serialVersionUID = 1L;

    private final String detail;

    /** Takes no stack trace, since a topic can hold millions of bad messages. */
    public BadRecordException(String detail) {
        super(detail, null, false, false);
        this.detail = detail;
    }

    /** What is wrong with the record, for the user. */
    public String detail() {
        return detail;
    }
}
