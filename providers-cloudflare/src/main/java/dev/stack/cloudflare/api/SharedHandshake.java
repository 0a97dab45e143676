package dev.stack.cloudflare.api;

import dev.stack.core.value.Parallel;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import okhttp3.HttpUrl;
import okhttp3.Interceptor;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;

/**
 * Makes the first requests to a server share one TLS handshake. OkHttp alone opens a connection for each of them, and
 * then closes all but one when the server turns out to speak HTTP/2. Here the others wait until the first has connected
 * or failed. After a failure each connects by itself, and so reports its own error.
 */
final class SharedHandshake {
    /** For each server, whether the first attempt connected. */
    private final Map<String, CompletableFuture<Boolean>> firstAttempts = new ConcurrentHashMap<>();

    void install(OkHttpClient.Builder client) {
        client.addInterceptor(this::beforeConnecting).addNetworkInterceptor(this::onceConnected);
    }

    /** Leaves an HTTP/2 connection in the client's pool, and sends no request. OkHttp closes one for HTTP/1.1. */
    static void connect(OkHttpClient client, HttpUrl url) {
        OkHttpClient sendingNothing = client.newBuilder()
                .addNetworkInterceptor(connected -> {
                    throw new IOException("only a connection was wanted");
                })
                .build();
        try {
            sendingNothing.newCall(new Request.Builder().url(url).build()).execute().close();
        } catch (IOException connectedOrNot) {
            // If connecting failed, the first real request fails in the same way and reports it.
        }
    }

    private Response beforeConnecting(Interceptor.Chain chain) throws IOException {
        CompletableFuture<Boolean> own = new CompletableFuture<>();
        CompletableFuture<Boolean> first = firstAttempts.putIfAbsent(serverOf(chain), own);
        if (first != null) {
            Parallel.await(first);
        }
        try {
            return chain.proceed(chain.request());
        } finally {
            own.complete(false);
        }
    }

    private Response onceConnected(Interceptor.Chain chain) throws IOException {
        firstAttempts.getOrDefault(serverOf(chain), new CompletableFuture<>()).complete(true);
        return chain.proceed(chain.request());
    }

    private static String serverOf(Interceptor.Chain chain) {
        return chain.request().url().host() + ":" + chain.request().url().port();
    }
}
