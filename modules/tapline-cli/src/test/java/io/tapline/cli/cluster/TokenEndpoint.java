package io.tapline.cli.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.tapline.embedded.Loopback;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Base64;
import org.jose4j.jwk.JsonWebKeySet;
import org.jose4j.jwk.RsaJsonWebKey;
import org.jose4j.jwk.RsaJwkGenerator;
import org.jose4j.jws.AlgorithmIdentifiers;
import org.jose4j.jws.JsonWebSignature;
import org.jose4j.jwt.JwtClaims;
import org.jose4j.lang.JoseException;

/** An OAuth server on loopback. It gives one client signed tokens, and the broker the key to check them with. */
final class TokenEndpoint implements AutoCloseable {
    static final String CLIENT = "filters";
    static final String SECRET = "staple-horse-9";
    static final String AUDIENCE = "kafka";

    private final RsaJsonWebKey key = RsaJwkGenerator.generateJwk(2048);
    private final HttpServer server = HttpServer.create(new InetSocketAddress(Loopback.HOST, 0), 0);

    TokenEndpoint() throws IOException, JoseException {
        key.setKeyId("only");
        String granted = "{\"access_token\": \"" + token() + "\"}";
        String login = "Basic " + Base64.getEncoder().encodeToString((CLIENT + ":" + SECRET).getBytes(UTF_8));
        server.createContext("/keys", request -> answer(request, 200, new JsonWebKeySet(key).toJson()));
        server.createContext("/token", request -> {
            if (login.equals(request.getRequestHeaders().getFirst("Authorization"))) {
                answer(request, 200, granted);
            } else {
                answer(request, 401, "{\"error\": \"invalid_client\"}");
            }
        });
        server.start();
    }

    String tokenUrl() {
        return url("/token");
    }

    String keysUrl() {
        return url("/keys");
    }

    @Override
    public void close() {
        server.stop(0);
    }

    private String url(String path) {
        return "http://" + Loopback.HOST + ":" + server.getAddress().getPort() + path;
    }

    private String token() throws JoseException {
        JwtClaims claims = new JwtClaims();
        claims.setSubject(CLIENT);
        claims.setAudience(AUDIENCE);
        claims.setIssuedAtToNow();
        claims.setExpirationTimeMinutesInTheFuture(60);
        JsonWebSignature signed = new JsonWebSignature();
        signed.setPayload(claims.toJson());
        signed.setKey(key.getPrivateKey());
        signed.setKeyIdHeaderValue(key.getKeyId());
        signed.setAlgorithmHeaderValue(AlgorithmIdentifiers.RSA_USING_SHA256);
        return signed.getCompactSerialization();
    }

    private static void answer(HttpExchange request, int status, String json) throws IOException {
        try (request) {
            request.sendResponseHeaders(status, 0);
            request.getResponseBody().write(json.getBytes(UTF_8));
        }
    }
}
