package io.tapline.sinks.jdbc;

import io.tapline.text.Text;
import java.io.FileNotFoundException;
import java.security.GeneralSecurityException;
import java.sql.SQLException;
import java.util.regex.Pattern;
import org.apache.flink.util.ExceptionUtils;

/** What an error of the database means for the job. The codes are those of PostgreSQL's appendix "Error Codes". */
enum SqlFailure {
    /** The database is away, full or busy, or is a replica for now. The same rows may succeed later. */
    OUTAGE,
    /** At least one row is refused for what it holds. */
    CONTENT,
    /** The login or the table is wrong, and no retry can mend that. */
    SETUP;

    static final String WRONG_TYPE = "42804";

    private static final String NO_RIGHT = "42501";
    private static final String NO_UNIQUE_KEY = "42P10";

    /** The codes 08004 and 08P01 say that the server refused the connection as it was asked for. */
    private static final Pattern OUTAGES = Pattern.compile("08(?!004|P01)...|(40|53|57|58)...|55P03|25006");

    /** A column that must not be null (23502) is one that the job does not write, so it would refuse every row. */
    private static final Pattern CONTENTS = Pattern.compile("21000|22...|23(?!502)...|44000|54000|P0001");

    static SqlFailure of(SQLException e) {
        String code = String.valueOf(e.getSQLState());
        if (OUTAGES.matcher(code).matches() && !isRefusedTls(e)) {
            return OUTAGE;
        }
        return CONTENTS.matcher(code).matches() ? CONTENT : SETUP;
    }

    /** The first line of the error. Further lines may repeat a whole row. */
    static String describe(SQLException e) {
        if (NO_UNIQUE_KEY.equals(e.getSQLState())
                || String.valueOf(e.getMessage()).contains("as arbiters")) {
            return "it needs a primary key or a unique index on (sensor, time), which is not deferrable";
        }
        if (NO_RIGHT.equals(e.getSQLState()) && String.valueOf(e.getMessage()).contains("for table")) {
            return "permission denied; the login needs SELECT, INSERT and UPDATE on it";
        }
        return Text.printable(String.valueOf(e.getMessage())
                .lines()
                .findFirst()
                .orElse("")
                .replaceFirst("^(ERROR|FATAL): ", "")
                // The driver repeats a URL that it cannot parse, whose parameters may hold a password.
                .replaceFirst("(jdbc:[^?]*)\\?.*", "$1"));
    }

    /**
     * The driver reports mistakes in TLS with the code of a lost connection. A real loss has an error of the network as
     * its cause, while a certificate for another host has no cause at all.
     */
    private static boolean isRefusedTls(SQLException e) {
        return ("08006".equals(e.getSQLState()) && e.getCause() == null)
                || ExceptionUtils.findThrowable(
                                e,
                                cause -> cause instanceof GeneralSecurityException
                                        || cause instanceof FileNotFoundException)
                        .isPresent();
    }
}
