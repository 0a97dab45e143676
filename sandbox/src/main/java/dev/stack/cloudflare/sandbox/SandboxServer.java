package dev.stack.cloudflare.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.stack.cloudflare.sandbox.wire.ApiError;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.core.value.Time;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apiguardian.api.API;

/** Serves a sandbox over HTTP, on the loopback address only. */
@API(status = API.Status.STABLE)
public final class SandboxServer implements AutoCloseable {
    private static final int CONNECTIONS = 1024;

    private final Sandbox sandbox;
    private final Duration latency;
    private final HttpServer server;
    private volatile RequestStats stats = new RequestStats();

    /** A thread for each request, so that latencies overlap as they do on a network. */
    private final ExecutorService threads = Executors.newCachedThreadPool();

    private SandboxServer(Sandbox sandbox, Duration latency, HttpServer server) {
        this.sandbox = sandbox;
        this.latency = latency;
        this.server = server;
    }

    /** Starts serving; port 0 picks a free one. */
    public static SandboxServer start(Sandbox sandbox, int port, Duration latency) throws IOException {
        // The JDK reads these once. Without the first, a reply can wait 40 ms for an acknowledgement.
        System.setProperty("sun.net.httpserver.nodelay", "true");
        System.setProperty("sun.net.httpserver.maxIdleConnections", Integer.toString(CONNECTIONS));
        InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
        HttpServer server = HttpServer.create(new InetSocketAddress(loopback, port), CONNECTIONS);
        SandboxServer started = new SandboxServer(sandbox, latency, server);
        server.createContext("/", started::serve);
        server.setExecutor(started.threads);
        server.start();
        return started;
    }

    public int port() {
        return server.getAddress().getPort();
    }

    /** The address without a path or a final slash. */
    public String rootUrl() {
        return "http://127.0.0.1:" + port();
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdown();
    }

    private void serve(HttpExchange exchange) throws IOException {
        try (exchange) {
            SandboxRequest request = read(exchange);
            SandboxResponse response = answer(request);
            response.headers().forEach(exchange.getResponseHeaders()::set);
            if (request.method().equals("HEAD")) {
                exchange.sendResponseHeaders(response.status(), -1);
                return;
            }
            byte[] body = response.body().getBytes(UTF_8);
            exchange.sendResponseHeaders(response.status(), body.length);
            exchange.getResponseBody().write(body);
        }
    }

    private SandboxResponse answer(SandboxRequest request) {
        if (request.target().equals("/sandbox/stats")) {
            if (request.method().equals("DELETE")) {
                stats = new RequestStats();
            }
            return respond(ServiceReply.ok(stats.toJson()));
        }
        if (request.target().startsWith("/client/v4/")) {
            stats.count(request.isWrite(), System.nanoTime());
        }
        Time.SYSTEM.sleep(latency);
        try {
            return sandbox.handle(request);
        } catch (SandboxDataException e) {
            return respond(ServiceReply.failure(500, ApiError.error(1000, String.valueOf(e.getMessage()))));
        }
    }

    private static SandboxResponse respond(ServiceReply reply) {
        return new SandboxResponse(reply.status(), Map.of("Content-Type", reply.contentType()), reply.body());
    }

    private static SandboxRequest read(HttpExchange exchange) throws IOException {
        Map<String, String> headers = new HashMap<>();
        exchange.getRequestHeaders().forEach((name, values) -> headers.put(name, String.join(", ", values)));
        URI uri = exchange.getRequestURI();
        String target = uri.getRawPath() + (uri.getRawQuery() == null ? "" : "?" + uri.getRawQuery());
        String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
        return new SandboxRequest(exchange.getRequestMethod(), target, headers, body);
    }
}
