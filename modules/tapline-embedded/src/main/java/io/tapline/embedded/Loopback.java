package io.tapline.embedded;

import io.tapline.design.InvalidInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;

/** The one address that embedded servers listen on. */
public final class Loopback {
    public static final String HOST = "127.0.0.1";

    private static final int FIRST_PORT = 16_384;

    /**
     * The system gives ports from here up to outgoing connections, so one could be taken before its server binds it.
     */
    private static final int FIRST_EPHEMERAL_PORT = 32_768;

    private static final int ATTEMPTS = 100;
    private static final Set<Integer> GIVEN = ConcurrentHashMap.newKeySet();

    private Loopback() {}

    static InetSocketAddress address(int port) throws IOException {
        return new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port);
    }

    /** A port that nobody listens on, and that this process has not been given before. */
    public static int freePort() {
        IOException refusal = new IOException("all have been given out");
        for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
            int port = ThreadLocalRandom.current().nextInt(FIRST_PORT, FIRST_EPHEMERAL_PORT);
            if (GIVEN.add(port)) {
                try {
                    return probe(port);
                } catch (IOException e) {
                    refusal = e;
                }
            }
        }
        throw new UncheckedIOException("found no free port on " + HOST + ": " + refusal.getMessage(), refusal);
    }

    /** Returns {@code port} if it is free, or any free one for 0. */
    static int freePort(int port) {
        if (port < 0 || port > 65_535) {
            throw new InvalidInputException("a port is from 1 to 65535, or 0 for any free one, but not " + port);
        }
        GIVEN.add(port);
        try {
            return port == 0 ? freePort() : probe(port);
        } catch (IOException e) {
            throw new InvalidInputException("cannot listen on " + HOST + ":" + port + ": " + e.getMessage(), e);
        }
    }

    private static int probe(int port) throws IOException {
        try (ServerSocket socket = new ServerSocket()) {
            socket.bind(address(port));
            return port;
        }
    }
}
