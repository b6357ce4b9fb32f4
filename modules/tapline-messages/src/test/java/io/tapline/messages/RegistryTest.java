package io.tapline.messages;

import static io.tapline.messages.AvroRecordTest.record;
import static io.tapline.messages.AvroRecordTest.write;
import static io.tapline.messages.Received.framed;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsParameters;
import com.sun.net.httpserver.HttpsServer;
import io.tapline.messages.registry.RegistryException;
import io.tapline.messages.registry.RegistrySettings;
import io.tapline.messages.registry.TlsSettings;
import io.tapline.messages.syntax.AvroSyntax;
import io.tapline.signal.Origin;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Reads Avro through a registry of its own, on loopback. */
class RegistryTest {
    private static final String FIRST = record("{'name':'v','type':'int'}");
    private static final String SUBJECT = "?subject=readings-value";
    private static final Duration PATIENT = Duration.ofMinutes(1);
    private static final InetSocketAddress LOOPBACK = new InetSocketAddress("127.0.0.1", 0);

    private final Map<String, Map<String, Object>> answers = new ConcurrentHashMap<>();
    private final Queue<Integer> failures = new ConcurrentLinkedQueue<>();
    private final List<String> requests = new CopyOnWriteArrayList<>();
    private final List<HttpServer> servers = new ArrayList<>();
    private final URI url = serve("http", HttpServer.create(LOOPBACK, 0));
    private final byte[] message = framed(1, write(FIRST, "{'v':5}"));
    private volatile String login;
    private volatile int notFound = 40403;
    private volatile boolean ignoresSubjects = true;

    static {
        // Or each of the server's answers waits 40 ms for an acknowledgement.
        System.setProperty("sun.net.httpserver.nodelay", "true");
    }

    RegistryTest() throws IOException {
        answers.put("/schemas/ids/1", Map.of("schema", FIRST));
    }

    @AfterEach
    void stop() {
        servers.forEach(server -> server.stop(0));
    }

    @Test
    void readsEachMessageWithItsOwnSchemaAndAsksOnce() throws IOException {
        String second = record("{'name':'note','type':'string'},{'name':'v','type':['null','double']}");
        answers.put("/schemas/ids/70000", Map.of("schema", second));
        byte[] later = framed(70_000, write(second, "{'note':'x','v':{'double':6.5}}"));
        Decoder decoder = decoder(url, null, PATIENT);

        assertThat(new Received().add(decoder, message).add(decoder, later).add(decoder, message))
                .hasToString("v@1234000000=5.0 v@1234000000=6.5 v@1234000000=5.0");
        assertThat(requests).containsExactly("/schemas/ids/1" + SUBJECT, "/schemas/ids/70000" + SUBJECT);
    }

    @Test
    void followsReferencesAndFetchesEachOnce() {
        Map<String, Object> unit = Map.of("name", "Unit", "subject", "a unit/x", "version", 3);
        Map<String, Object> meta = Map.of("name", "Meta", "subject", "meta", "version", 1);
        answers.put(
                "/subjects/a%20unit%2Fx/versions/3?deleted=true",
                Map.of("schema", "{\"type\":\"enum\",\"name\":\"Unit\",\"symbols\":[\"V\"]}"));
        answers.put(
                "/subjects/meta/versions/1?deleted=true",
                Map.of(
                        "schema",
                        record("{'name':'u','type':'Unit'}").replace("\"R\"", "\"Meta\""),
                        "references",
                        List.of(unit)));
        answers.put(
                "/schemas/ids/2",
                Map.of(
                        "schema",
                                record(
                                        "{'name':'m','type':'Meta'},{'name':'u','type':'Unit'},{'name':'v','type':'int'}"),
                        "references", List.of(meta, unit)));

        assertThat(new Received().add(decoder(url, null, PATIENT), framed(2, new byte[] {0, 0, 14})))
                .hasToString("v@1234000000=7.0");
        assertThat(requests).hasSize(3);
    }

    @Test
    void rejectsWhatNoLaterTryCouldRead() {
        answers.put("/schemas/ids/2", Map.of("schema", "message M {}", "schemaType", "PROTOBUF"));
        answers.put("/schemas/ids/3", Map.of("schema", "{"));
        Decoder decoder = decoder(url, null, PATIENT);

        assertThat(new Received().add(decoder, framed(9, new byte[1])))
                .hasToString("malformed: the schema with id 9 is unknown to the schema registry at " + url);
        assertThat(new Received().add(decoder, framed(2, new byte[1])).toString())
                .contains("'PROTOBUF', not AVRO");
        assertThat(new Received().add(decoder, framed(3, new byte[1])).toString())
                .contains("not a valid Avro schema");
        assertThat(new Received().add(decoder, "{}".getBytes(UTF_8)).toString()).contains("five-byte header");
    }

    @ParameterizedTest
    @CsvSource({"40401", "40402", "40403"})
    void rejectsAMessageWhoseSchemaOrItsReferenceWasDeleted(int code) {
        notFound = code;
        Map<String, Object> unit = Map.of("name", "Unit", "subject", "unit", "version", 3);
        answers.put("/schemas/ids/2", Map.of("schema", FIRST, "references", List.of(unit)));
        Decoder decoder = decoder(url, null, Duration.ZERO);

        assertThat(new Received().add(decoder, framed(8, new byte[1])).toString())
                .startsWith("malformed: the schema with id 8 is unknown");
        assertThat(new Received().add(decoder, framed(2, new byte[1])).toString())
                .startsWith("malformed: the schema with id 2 is incomplete: it refers to version 3 of 'unit'");
    }

    @Test
    void readsAnIdInTheContextOfItsTopic() {
        ignoresSubjects = false;
        answers.put(
                "/schemas/ids/1?subject=north-value",
                Map.of(
                        "subject", ":.plant:north-value",
                        "schema", record("{'name':'u','type':'Unit'},{'name':'v','type':'int'}"),
                        "references", List.of(Map.of("name", "Unit", "subject", "unit", "version", 1))));
        answers.put(
                "/subjects/%3A.plant%3Aunit/versions/1?deleted=true",
                Map.of("schema", "{\"type\":\"enum\",\"name\":\"Unit\",\"symbols\":[\"V\"]}"));
        Decoder decoder = decoder(url, null, Duration.ZERO);
        Received received = new Received();

        decoder.decode(framed(1, new byte[] {0, 14}), null, 0, Origin.offset("north", 0, 0), received);
        // No subject is named after this topic, so its id is the default context's.
        decoder.decode(message, null, 0, Origin.offset("south", 0, 0), received);

        assertThat(received).hasToString("v@0=7.0 v@0=5.0");
    }

    @Test
    void namesTheFramingsThatItDoesNotRead() {
        Decoder decoder = decoder(url, null, Duration.ZERO);
        byte[] glue = ByteBuffer.allocate(19).put((byte) 3).put(18, (byte) 10).array();
        byte[] wideId = ByteBuffer.allocate(10).putLong(1, 1).put(9, (byte) 10).array();

        assertThat(new Received().add(decoder, glue).toString()).contains("malformed", "AWS Glue");
        assertThat(new Received().add(decoder, wideId).toString()).contains("malformed", "eight-byte schema id");
        for (String header : List.of("__value_schema_id", "apicurio.value.globalId")) {
            Received received = new Received();
            Message.Headers headers = name -> name.equals(header) ? new byte[8] : null;
            decoder.decode(new Message(new byte[] {10}, null, 0, Received.ORIGIN, headers), received);
            assertThat(received.toString()).contains("malformed", "in the Kafka header '" + header + "'");
        }
    }

    @Test
    void asksAgainForAnIdThatWasUnknown() throws InterruptedException {
        Map<String, Object> schema = answers.remove("/schemas/ids/1");
        Decoder decoder = decoder(url, null, PATIENT);
        assertThat(new Received().add(decoder, message).rejects).hasSize(1);
        answers.put("/schemas/ids/1", schema);
        Thread.sleep(1100);

        assertThat(new Received().add(decoder, message).readings).hasSize(1);
    }

    @Test
    void forgetsTheSchemasThatWereUsedLongestAgo() {
        Decoder decoder = decoder(url, null, PATIENT);
        for (int id = 1; id <= 1001; id++) {
            answers.put("/schemas/ids/" + id, Map.of("schema", FIRST));
            new Received().add(decoder, framed(id, new byte[1])).add(decoder, message);
        }
        requests.clear();
        new Received().add(decoder, message).add(decoder, framed(2, new byte[1]));

        assertThat(requests).containsExactly("/schemas/ids/2" + SUBJECT);
    }

    @Test
    void outlastsFailures() {
        failures.addAll(List.of(503, 429, 401));

        assertThat(new Received().add(decoder(url, null, PATIENT), message)).hasToString("v@1234000000=5.0");
        assertThat(requests).hasSize(4);
    }

    @ParameterizedTest
    @CsvSource({"500, HTTP 500", "403, it needs a login", "404, check 'url'", "200, check 'url'", "302, HTTP 302"})
    void failsAndRejectsNothingWhileItGetsNoAnswer(int status, String cause) {
        failures.add(status);
        Decoder decoder = decoder(url, null, Duration.ZERO);
        Received received = new Received();

        assertThatThrownBy(() -> received.add(decoder, message))
                .isInstanceOf(RegistryException.class)
                .hasMessageContaining(cause);
        assertThat(received.add(decoder, message)).hasToString("v@1234000000=5.0");
    }

    @Test
    void turnsToTheNextServer() throws IOException {
        URI down = serve("http", HttpServer.create(LOOPBACK, 0));
        servers.remove(1).stop(0);

        assertThatThrownBy(() -> new Received().add(decoder(down, null, Duration.ZERO), message))
                .hasMessageContaining("no connection");
        assertThat(new Received()
                        .add(
                                decoder(new RegistrySettings(List.of(down, url), null, TlsSettings.DEFAULT, PATIENT)),
                                message)
                        .readings)
                .hasSize(1);
    }

    @Test
    void logsIn() {
        // The example of RFC 7617.
        login = "Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==";
        assertThat(new Received()
                        .add(decoder(url, RegistrySettings.basic("Aladdin", "open sesame"), PATIENT), message)
                        .readings)
                .hasSize(1);
        login = "Bearer right";
        assertThat(new Received().add(decoder(url, RegistrySettings.bearer("right"), PATIENT), message).readings)
                .hasSize(1);
        assertThatThrownBy(() ->
                        new Received().add(decoder(url, RegistrySettings.bearer("wrong"), Duration.ZERO), message))
                .hasMessageContaining("refused the login")
                .hasMessageNotContaining("wrong");
    }

    @Test
    void checksTheServersCertificateAndShowsItsOwn(@TempDir Path folder) throws Exception {
        Path file = folder.resolve("keys.p12");
        List<String> keytool = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(), "-keystore", file.toString()));
        keytool.addAll(List.of(
                "-genkeypair -alias k -keyalg EC -dname CN=test -ext SAN=ip:127.0.0.1 -storepass secret".split(" ")));
        assertThat(new ProcessBuilder(keytool).start().waitFor()).isZero();
        KeyStore keys = KeyStore.getInstance(file.toFile(), "secret".toCharArray());
        List<URI> secure = List.of(serve("https", mutualTls(keys)));
        TlsSettings presenting = TlsSettings.DEFAULT.presenting(Files.readAllBytes(file), "secret");
        TlsSettings both = presenting.trusting(keys.getCertificate("k").getEncoded());

        assertThat(new Received().add(decoder(new RegistrySettings(secure, null, both, PATIENT)), message).readings)
                .hasSize(1);
        assertThatThrownBy(() -> new Received()
                        .add(decoder(new RegistrySettings(secure, null, presenting, Duration.ZERO)), message))
                .hasMessageContaining("no TLS connection");
        assertThatThrownBy(() -> TlsSettings.DEFAULT.presenting(Files.readAllBytes(file), "other"))
                .hasMessageContaining("its password is another");
    }

    private static HttpsServer mutualTls(KeyStore keys) throws Exception {
        KeyManagerFactory own = KeyManagerFactory.getInstance("PKIX");
        own.init(keys, "secret".toCharArray());
        TrustManagerFactory trusted = TrustManagerFactory.getInstance("PKIX");
        trusted.init(keys);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(own.getKeyManagers(), trusted.getTrustManagers(), null);
        HttpsServer server = HttpsServer.create(LOOPBACK, 0);
        server.setHttpsConfigurator(new HttpsConfigurator(context) {
            @Override
            public void configure(HttpsParameters connection) {
                SSLParameters parameters = context.getDefaultSSLParameters();
                parameters.setNeedClientAuth(true);
                connection.setSSLParameters(parameters);
            }
        });
        return server;
    }

    private URI serve(String scheme, HttpServer server) {
        server.createContext("/", this::answer);
        server.start();
        servers.add(server);
        return RegistrySettings.url(
                scheme + "://127.0.0.1:" + server.getAddress().getPort() + "/");
    }

    private void answer(HttpExchange exchange) throws IOException {
        String path = exchange.getRequestURI().toString();
        requests.add(path);
        boolean refused =
                login != null && !login.equals(exchange.getRequestHeaders().getFirst("Authorization"));
        Integer failure = refused ? Integer.valueOf(401) : failures.poll();
        path = ignoresSubjects ? path.replace(SUBJECT, "") : path;
        Object answer = answers.getOrDefault(path, Map.of("error_code", notFound, "message", "Schema not found"));
        byte[] body = failure != null ? "<html>".getBytes(UTF_8) : new ObjectMapper().writeValueAsBytes(answer);
        exchange.sendResponseHeaders(failure != null ? failure : answers.containsKey(path) ? 200 : 404, body.length);
        exchange.getResponseBody().write(body);
        exchange.close();
    }

    private static Decoder decoder(URI url, String authorization, Duration patience) {
        return decoder(new RegistrySettings(List.of(url), authorization, TlsSettings.DEFAULT, patience));
    }

    private static Decoder decoder(RegistrySettings registry) {
        MessageLayout layout = new MessageLayout(AvroSyntax.of(registry), Received.fields("", "$timestamp", "v"));
        return MessageFormat.of(layout, NANOSECONDS).newDecoder();
    }
}
