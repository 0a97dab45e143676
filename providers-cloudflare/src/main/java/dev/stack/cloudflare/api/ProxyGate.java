package dev.stack.cloudflare.api;

import java.io.IOException;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import okhttp3.HttpUrl;
import okhttp3.Interceptor;
import okhttp3.Response;

/**
 * Stops at a proxy's first refusal, because a few wrong passwords lock a company account. The first request to each host
 * goes alone. If the proxy refuses it, the requests that waited, and all later ones, fail without being sent.
 */
final class ProxyGate implements Interceptor {
    /** A refused login holds for every host. Any other refusal may be a rule about one host. */
    private static final String EVERY_HOST = "*";

    private final Predicate<HttpUrl> isProxied;
    private final Set<String> admitted = ConcurrentHashMap.newKeySet();
    private final Map<String, String> refusals = new ConcurrentHashMap<>();

    ProxyGate(Predicate<HttpUrl> isProxied) {
        this.isProxied = isProxied;
    }

    @Override
    public Response intercept(Chain chain) throws IOException {
        String host = chain.request().url().host();
        if (!isProxied.test(chain.request().url())) {
            return chain.proceed(chain.request());
        }
        if (!admitted.contains(host)) {
            synchronized (this) {
                if (!admitted.contains(host)) {
                    return unlessRefused(chain, host);
                }
            }
        }
        return unlessRefused(chain, host);
    }

    private Response unlessRefused(Chain chain, String host) throws IOException {
        String earlier = refusals.getOrDefault(EVERY_HOST, refusals.get(host));
        if (earlier != null) {
            throw new IOException(earlier);
        }
        try {
            Response response = chain.proceed(chain.request());
            admitted.add(host);
            return response;
        } catch (IOException failure) {
            if (NetworkFailure.isProxyRefusal(failure)) {
                refusals.put(
                        NetworkFailure.proxyStatus(failure) == 407 ? EVERY_HOST : host,
                        String.valueOf(failure.getMessage()));
            }
            throw failure;
        }
    }
}
