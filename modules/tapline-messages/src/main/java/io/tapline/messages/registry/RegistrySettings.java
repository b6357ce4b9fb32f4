package io.tapline.messages.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tapline.design.InvalidInputException;
import java.io.Serializable;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * How to reach a schema registry.
 *
 * @param urls its servers, which are tried in turn
 * @param authorization the HTTP header's value, from {@link #basic} or {@link #bearer}
 * @param patience how long a failing request is repeated
 */
public record RegistrySettings(List<URI> urls, @Nullable String authorization, TlsSettings tls, Duration patience)
        implements Serializable {
    public static final Duration DEFAULT_PATIENCE = Duration.ofSeconds(30);

    /** Parses a server's address. Its error messages leave out the text, which may contain a password. */
    public static URI url(String text) {
        if (text.contains("@")) {
            throw new InvalidInputException("give the login as 'username' and 'password', not in the URL");
        }
        String rule = "must be a URL such as http://localhost:8081 or https://registry.example.com";
        try {
            URI url = new URI(text.strip().replaceFirst("/+$", ""));
            String scheme = String.valueOf(url.getScheme()).toLowerCase(Locale.ROOT);
            if (!scheme.matches("https?")
                    || url.getHost() == null
                    || url.getPort() > 0xFFFF
                    || url.getQuery() != null
                    || url.getFragment() != null) {
                throw new InvalidInputException(rule);
            }
            return url;
        } catch (URISyntaxException e) {
            throw new InvalidInputException(rule);
        }
    }

    public static String basic(String username, String password) {
        return "Basic " + Base64.getEncoder().encodeToString((username + ":" + password).getBytes(UTF_8));
    }

    /** Checks the token here, since the JDK's error for an invalid header would print it. */
    public static String bearer(String token) {
        if (!token.strip().matches("[!-~]+")) {
            throw new InvalidInputException("a token is printable ASCII, without spaces");
        }
        return "Bearer " + token.strip();
    }

    /** Leaves the secrets out. */
    @Override
    public String toString() {
        return "the schema registry at " + urls.stream().map(URI::toString).collect(Collectors.joining(", "));
    }
}
