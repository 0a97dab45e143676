package dev.stack.cloudflare.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.load.TrustStore;
import dev.stack.core.value.Json;
import dev.stack.core.value.Parallel;
import dev.stack.core.value.Secret;
import java.io.IOException;
import java.net.Proxy;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import okhttp3.ConnectionPool;
import okhttp3.ConnectionSpec;
import okhttp3.HttpUrl;
import okhttp3.MediaType;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;
import okio.AsyncTimeout;
import okio.BufferedSink;
import okio.BufferedSource;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** Sends each request exactly once, and follows no redirect: both decisions belong to the caller. */
public final class Http {
    private static final int MAX_RESPONSE_BYTES = 16 << 20;
    private static final int IDLE_CONNECTIONS = 128;
    private static final Pattern HEADER_VALUE = Pattern.compile("[ -~]*");

    /** A response. Its body may echo a secret, so scrub whatever is shown of it. */
    @API(status = API.Status.STABLE)
    public record Reply(int status, UnaryOperator<String> headers, String body) {
        /** The header's value, or "". Several of one name are joined by commas. */
        public String header(String name) {
            return headers.apply(name);
        }

        public JsonNode json() {
            return Json.parse(body).orElse(MissingNode.getInstance());
        }

        @Override
        public String toString() {
            return "HTTP " + status;
        }
    }

    private final @Nullable Transport transport;
    private final Surroundings surroundings;
    private final SlowRequestNotifier silence;
    private final Map<Boolean, OkHttpClient> clients = new ConcurrentHashMap<>();
    private final Map<String, Future<?>> handshakes = new ConcurrentHashMap<>();

    Http(@Nullable Transport transport, Surroundings surroundings) {
        this.transport = transport;
        this.surroundings = surroundings;
        this.silence = new SlowRequestNotifier(SlowRequestNotifier.PATIENCE, surroundings.notices());
    }

    /** Builds a client and a call that is never made. */
    public static void warmUp() {
        OkHttpClient.Builder client = new OkHttpClient.Builder().connectionSpecs(List.of(ConnectionSpec.CLEARTEXT));
        Request.Builder request = new Request.Builder().url("http://127.0.0.1/").post(new OneShotBody(""));
        client.build().newCall(request.build());
    }

    /**
     * Sends one request.
     *
     * @param json the body, or null for none
     * @throws IOException where no complete response came
     */
    public Reply send(String method, HttpUrl url, Map<String, Secret> headers, @Nullable String json)
            throws IOException {
        Map<String, String> sent = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        sent.put("User-Agent", "stack");
        sent.put("Accept", "application/json");
        if (json != null) {
            sent.put("Content-Type", "application/json");
        }
        headers.forEach((name, value) -> sent.put(name, fitForHeader(name, value)));
        String target = url.encodedPath() + (url.encodedQuery() == null ? "" : "?" + url.encodedQuery());
        Instant began = surroundings.time().now();
        String outcome = "no response";
        try {
            Reply reply = transport == null
                    ? overNetwork(method, url, sent, json)
                    : transport.send(method, target, sent, json == null ? "" : json);
            outcome = String.valueOf(reply.status());
            return reply;
        } finally {
            long millis = Duration.between(began, surroundings.time().now()).toMillis();
            surroundings.log().accept(method + " " + target + " -> " + outcome + " in " + millis + " ms");
        }
    }

    private Reply overNetwork(String method, HttpUrl url, Map<String, String> headers, @Nullable String json)
            throws IOException {
        Request.Builder request =
                new Request.Builder().url(url).method(method, json == null ? null : new OneShotBody(json));
        headers.forEach(request::header);
        AsyncTimeout watch = silence.watch(method, url);
        try (Response response = connected(url).newCall(request.build()).execute()) {
            BufferedSource body = response.body().source();
            if (body.request(MAX_RESPONSE_BYTES + 1L)) {
                throw new StackException(
                        url.host() + " sent more than the limit of " + (MAX_RESPONSE_BYTES >> 20)
                                + " MiB in one response",
                        "Check the address, and any proxy in between.");
            }
            return new Reply(response.code(), name -> String.join(", ", response.headers(name)), body.readUtf8());
        } catch (NumberFormatException malformedHeader) {
            throw new IOException("the response has a malformed header");
        } finally {
            watch.exit();
        }
    }

    private OkHttpClient connected(HttpUrl url) {
        Optional.ofNullable(handshakes.get(url.host())).ifPresent(Parallel::await);
        return clientFor(url);
    }

    /**
     * Begins the TLS handshake on another thread, and makes the first requests to that host wait for it. OkHttp alone
     * would open a connection for each of them, and close all but one when the server turns out to speak HTTP/2.
     */
    void connectAhead(HttpUrl url) {
        if (transport == null && url.isHttps()) {
            handshakes.put(url.host(), CompletableFuture.runAsync(() -> connect(url), Parallel::run));
        }
    }

    /** Leaves an HTTP/2 connection in the pool, and sends no request. OkHttp closes one for HTTP/1.1. */
    private void connect(HttpUrl url) {
        Request request = new Request.Builder().url(url).build();
        OkHttpClient sendingNothing = clientFor(url)
                .newBuilder()
                .addNetworkInterceptor(connected -> {
                    throw new IOException("only a connection was wanted");
                })
                .build();
        try {
            sendingNothing.newCall(request).execute().close();
        } catch (IOException connectedOrNot) {
            // If connecting failed, the first real request fails in the same way and reports it.
        }
    }

    OkHttpClient clientFor(HttpUrl url) {
        return clients.computeIfAbsent(url.isHttps(), this::newClient);
    }

    private OkHttpClient newClient(boolean tls) {
        OkHttpClient.Builder client = new OkHttpClient.Builder()
                .connectionSpecs(List.of(tls ? ConnectionSpec.MODERN_TLS : ConnectionSpec.CLEARTEXT))
                .connectionPool(new ConnectionPool(IDLE_CONNECTIONS, 30, TimeUnit.SECONDS))
                .retryOnConnectionFailure(false)
                .followRedirects(false)
                .followSslRedirects(false)
                .connectTimeout(Duration.ofSeconds(10))
                .readTimeout(Duration.ofSeconds(30))
                .callTimeout(Duration.ofSeconds(60));
        if (tls) {
            new ProxyRules(surroundings.environment(), surroundings.redactor()).install(client);
            TrustStore.of(surroundings.environment())
                    .ifPresent(trust -> client.sslSocketFactory(trust.sockets(), trust.manager()));
        } else {
            // Loopback has no slow address family to race against.
            client.proxy(Proxy.NO_PROXY).fastFallback(false);
        }
        return client.build();
    }

    public static boolean fitsInHeader(Secret value) {
        return HEADER_VALUE.matcher(value.reveal()).matches();
    }

    /** OkHttp's own complaint would quote the value. */
    private static String fitForHeader(String name, Secret value) {
        if (!fitsInHeader(value)) {
            throw new StackException(
                    "the value for the header " + name + " holds a line break or a character outside ASCII",
                    "Check how the key was copied.");
        }
        return value.reveal();
    }

    /** OkHttp repeats some requests by itself, as after a 503, unless their body says that it cannot be sent twice. */
    private static final class OneShotBody extends RequestBody {

        private final byte[] bytes;

        OneShotBody(String json) {
            this.bytes = json.getBytes(UTF_8);
        }

        @Override
        public MediaType contentType() {
            return MediaType.get("application/json");
        }

        @Override
        public long contentLength() {
            return bytes.length;
        }

        @Override
        public void writeTo(BufferedSink sink) throws IOException {
            sink.write(bytes);
        }

        @Override
        public boolean isOneShot() {
            return true;
        }
    }
}
