package io.tapline.sinks.jdbc;

import io.tapline.design.InvalidInputException;
import io.tapline.text.Text;
import java.io.Serializable;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.flink.connector.jdbc.JdbcConnectionOptions;
import org.apache.flink.connector.jdbc.datasource.connections.JdbcConnectionProvider;
import org.apache.flink.connector.jdbc.datasource.connections.SimpleJdbcConnectionProvider;
import org.jspecify.annotations.Nullable;

/** A PostgreSQL database, and the login for it. */
public record Database(
        String url, @Nullable String username, @Nullable String password) implements Serializable {
    private static final Pattern URL = Pattern.compile("jdbc:postgresql://[^/?@\\s]+/[^/?]*(\\?.*)?");

    /** Checks the URL's form. The driver's own error would repeat the URL, and with it any password. */
    public Database {
        if (!URL.matcher(url).matches()) {
            throw new InvalidInputException(
                    "must have the form jdbc:postgresql://HOST:PORT/DATABASE; give the login as 'username' and 'password'");
        }
    }

    /** Parameters in the URL override the properties that are set here. */
    JdbcConnectionProvider newConnectionProvider() {
        JdbcConnectionOptions.JdbcConnectionOptionsBuilder options =
                new JdbcConnectionOptions.JdbcConnectionOptionsBuilder()
                        .withUrl(url)
                        .withDriverName("org.postgresql.Driver")
                        .withProperty("ApplicationName", "tapline")
                        // Without a limit, a server that vanishes from the network would hold the task for ever.
                        .withProperty("socketTimeout", "60")
                        .withProperty("tcpKeepAlive", "true");
        Optional.ofNullable(username).ifPresent(name -> options.withProperty("user", name));
        Optional.ofNullable(password).ifPresent(secret -> options.withProperty("password", secret));
        return new SimpleJdbcConnectionProvider(options.build());
    }

    /** Leaves out the password, and the URL's parameters, which may hold one. */
    @Override
    public String toString() {
        return Text.printable(url.replaceFirst("\\?.*", ""));
    }
}
