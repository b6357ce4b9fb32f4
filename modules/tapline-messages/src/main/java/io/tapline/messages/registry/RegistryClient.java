package io.tapline.messages.registry;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An HTTP client for a schema registry, which retries until {@link RegistrySettings#patience} has passed. It follows no
 * redirects, since they could send the credentials to another host.
 */
final class RegistryClient {
    private static final Logger LOG = LoggerFactory.getLogger(RegistryClient.class);
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Duration REQUEST_TIMEOUT = Duration.ofSeconds(10);
    private static final long FIRST_PAUSE_MILLIS = 100;
    private static final long LONGEST_PAUSE_MILLIS = 5000;

    /**
     * The registry's error codes for an unknown subject, version and schema. Apicurio also gives the first for the id
     * of a deleted schema. A 404 without such a code may come from a proxy or a wrong URL, and is retried.
     */
    private static final Set<Integer> NOT_FOUND = Set.of(40401, 40402, 40403);

    private final RegistrySettings registry;
    private final HttpClient http;
    private int server;

    RegistryClient(RegistrySettings registry) {
        this.registry = registry;
        http = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .sslContext(registry.tls().context())
                .connectTimeout(REQUEST_TIMEOUT)
                .build();
    }

    /**
     * Fetches a schema, or returns empty if the registry says that it has none. Each of Confluent's contexts has its
     * own ids, and the subject selects the context. A producer may name its subjects differently, so the id alone is
     * tried too.
     */
    Optional<JsonNode> byId(int id, @Nullable String subject) {
        String path = "/schemas/ids/" + id;
        return subject == null
                ? find(path)
                : find(path + "?subject=" + escaped(subject)).or(() -> find(path));
    }

    /** Fetches a schema that another one refers to, even if it has been soft-deleted. */
    Optional<JsonNode> byVersion(String subject, int version) {
        return find("/subjects/" + escaped(subject) + "/versions/" + version + "?deleted=true");
    }

    private static String escaped(String subject) {
        return URLEncoder.encode(subject, StandardCharsets.UTF_8).replace("+", "%20");
    }

    private Optional<JsonNode> find(String path) {
        return Optional.of(get(path)).filter(answer -> answer.has("schema"));
    }

    private JsonNode get(String path) {
        long start = System.nanoTime();
        long pause = FIRST_PAUSE_MILLIS;
        try {
            for (int failures = 1; ; failures++) {
                try {
                    return ask(URI.create(registry.urls().get(server) + path));
                } catch (IOException e) {
                    server = (server + 1) % registry.urls().size();
                    String failure = "cannot get " + path + " from " + registry + ": " + e.getMessage();
                    Duration left = registry.patience().minusNanos(System.nanoTime() - start);
                    if (left.isNegative() && failures >= registry.urls().size()) {
                        throw new RegistryException(failure + "; gave up after " + Units.format(registry.patience()));
                    }
                    if (failures == 1) {
                        LOG.warn("{}; trying again for {}", failure, Units.format(registry.patience()));
                    }
                    Thread.sleep(Math.max(0, Math.min(pause, left.toMillis() + 1)));
                    pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new RegistryException("interrupted while waiting for " + registry);
        }
    }

    private JsonNode ask(URI url) throws IOException, InterruptedException {
        HttpResponse<String> response = send(url);
        int status = response.statusCode();
        JsonNode answer = parse(response.body());
        boolean unknown =
                status == 404 && NOT_FOUND.contains(answer.path("error_code").asInt());
        if ((status == 200 && answer.path("schema").isTextual()) || unknown) {
            return answer;
        }
        if (status == 401 || status == 403) {
            throw new IOException((registry.authorization() == null ? "it needs a login" : "it refused the login")
                    + " (HTTP " + status + "); check 'username' and 'password', or 'token'");
        }
        throw new IOException("HTTP " + status + ", "
                + (answer.has("error_code")
                        ? Text.quoted(answer.path("message").asText())
                        : "and not a registry's answer; check 'url'"));
    }

    private HttpResponse<String> send(URI url) throws IOException, InterruptedException {
        HttpRequest.Builder request = HttpRequest.newBuilder(url)
                .header("Accept", "application/vnd.schemaregistry.v1+json, application/json");
        if (registry.authorization() != null) {
            request.header("Authorization", registry.authorization());
        }
        // HttpRequest's own timeout covers only the headers, so it would wait forever for a stalled body.
        CompletableFuture<HttpResponse<String>> response =
                http.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString());
        try {
            return response.get(REQUEST_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
            throw new IOException("no answer in " + Units.format(REQUEST_TIMEOUT), e);
        } catch (ExecutionException e) {
            throw new IOException(explain(e.getCause() == null ? e : e.getCause()), e);
        } finally {
            response.cancel(true);
        }
    }

    private static String explain(Throwable failure) {
        if (failure instanceof ConnectException) {
            return "no connection; check that it runs, and 'url'";
        }
        String why = Text.printable(String.valueOf(failure.getMessage()));
        return failure instanceof SSLException ? "no TLS connection (" + why + "); check 'certificate'" : why;
    }

    private static JsonNode parse(String body) {
        try {
            return JSON.readTree(body);
        } catch (JsonProcessingException e) {
            return MissingNode.getInstance();
        }
    }
}
