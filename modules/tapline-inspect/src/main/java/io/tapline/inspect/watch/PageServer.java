package io.tapline.inspect.watch;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.tapline.design.InvalidInputException;
import io.tapline.report.LivePage;
import java.io.IOException;
import java.net.BindException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Serves a {@link LivePage} to this machine alone. It answers one request at a time, which bounds its memory. */
final class PageServer implements AutoCloseable {
    private static final String LOOPBACK = "127.0.0.1";

    /** A web site can point its own name at loopback, but the browser still sends that name. A tunnel may change the port. */
    private static final Pattern OWN_HOST = Pattern.compile("(?i)(127\\.0\\.0\\.1|localhost|\\[::1])(:\\d+)?");

    private static final String POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self';"
            + " img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private final HttpServer server;

    PageServer(int port, Supplier<LivePage> page) throws IOException {
        if (port < 0 || port > 65_535) {
            throw new InvalidInputException("--port must be from 0 to 65535, but is " + port);
        }
        try {
            server = HttpServer.create(
                    new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port), 0);
        } catch (BindException e) {
            throw new IOException(
                    "cannot serve the page on port " + port + ": " + e.getMessage() + "; --port 0 takes a free one", e);
        }
        server.createContext("/", exchange -> {
            try (exchange) {
                answer(exchange, page);
            }
        });
        server.start();
    }

    URI address() {
        return URI.create("http://" + LOOPBACK + ":" + server.getAddress().getPort() + "/");
    }

    @Override
    public void close() {
        server.stop(0);
    }

    private static void answer(HttpExchange exchange, Supplier<LivePage> page) throws IOException {
        String host = exchange.getRequestHeaders().getFirst("Host");
        String path = exchange.getRequestURI().getPath();
        Optional<LivePage.Asset> asset = LivePage.asset(path);
        if (host == null || !OWN_HOST.matcher(host).matches()) {
            refuse(exchange, HttpURLConnection.HTTP_FORBIDDEN, "Open this page as localhost or " + LOOPBACK + ".");
        } else if (!exchange.getRequestMethod().equals("GET")) {
            exchange.getResponseHeaders().set("Allow", "GET");
            refuse(exchange, HttpURLConnection.HTTP_BAD_METHOD, "This page only reads.");
        } else if (path.equals(LivePage.STATE_PATH)) {
            send(
                    exchange,
                    HttpURLConnection.HTTP_OK,
                    "application/json",
                    page.get().json());
        } else if (asset.isPresent()) {
            byte[] body = asset.get().text().getBytes(StandardCharsets.UTF_8);
            send(exchange, HttpURLConnection.HTTP_OK, asset.get().mediaType(), body);
        } else {
            refuse(exchange, HttpURLConnection.HTTP_NOT_FOUND, "There is no such page.");
        }
    }

    private static void refuse(HttpExchange exchange, int status, String why) throws IOException {
        send(exchange, status, "text/plain", why.getBytes(StandardCharsets.UTF_8));
    }

    private static void send(HttpExchange exchange, int status, String mediaType, byte[] body) throws IOException {
        Headers headers = exchange.getResponseHeaders();
        headers.set("Content-Type", mediaType + "; charset=utf-8");
        headers.set("Content-Security-Policy", POLICY);
        headers.set("X-Content-Type-Options", "nosniff");
        headers.set("Cache-Control", "no-store");
        exchange.sendResponseHeaders(status, body.length);
        exchange.getResponseBody().write(body);
    }
}
