package dev.stack.cloudflare.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stack.core.diagnostic.StackException;
import dev.stack.core.value.Redactor;
import dev.stack.core.value.Secret;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.SocketAddress;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import okhttp3.Credentials;
import okhttp3.HttpUrl;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import org.jspecify.annotations.Nullable;

/** {@code HTTPS_PROXY} and {@code NO_PROXY}, read as curl reads them. Plain HTTP is loopback, and never proxied. */
final class ProxyRules extends ProxySelector {
    private static final String LOGIN = "Proxy-Authorization";

    private final @Nullable HttpUrl proxy;
    private final List<String> exempt;

    ProxyRules(Map<String, String> environment, Redactor redactor) {
        String address = either(environment, "https_proxy", "HTTPS_PROXY");
        this.proxy = address.isEmpty() ? null : HttpUrl.parse(address.contains("://") ? address : "http://" + address);
        this.exempt = List.of(either(environment, "no_proxy", "NO_PROXY")
                .toLowerCase(Locale.ROOT)
                .split("[,\\s]+", -1));
        if (!address.isEmpty() && (proxy == null || proxy.isHttps())) {
            throw new StackException(
                    "HTTPS_PROXY is not an address that stack can use", "Write it as http://host:port.");
        }
        if (proxy != null) {
            redactor.learn(Secret.of(proxy.password()));
        }
    }

    void install(OkHttpClient.Builder client) {
        client.proxySelector(this);
        if (proxy == null) {
            return;
        }
        client.addInterceptor(new ProxyGate(url -> !isExempt(url.uri())));
        if (!proxy.username().isEmpty()) {
            String credentials = Credentials.basic(proxy.username(), proxy.password(), UTF_8);
            AtomicBoolean refused = new AtomicBoolean();
            client.proxyAuthenticator((route, response) -> {
                // After a refusal, OkHttp would try the same password at the proxy's other addresses.
                Request asked = response.request();
                refused.compareAndSet(false, asked.header(LOGIN) != null);
                return refused.get()
                        ? null
                        : asked.newBuilder().header(LOGIN, credentials).build();
            });
        }
    }

    @Override
    public List<Proxy> select(URI uri) {
        if (proxy == null || !"https".equals(uri.getScheme()) || isExempt(uri)) {
            return List.of(Proxy.NO_PROXY);
        }
        return List.of(new Proxy(Proxy.Type.HTTP, InetSocketAddress.createUnresolved(proxy.host(), proxy.port())));
    }

    @Override
    public void connectFailed(URI uri, SocketAddress address, IOException failure) {
        // There is no other proxy to try; the request itself reports the failure.
    }

    private boolean isExempt(URI uri) {
        String host = String.valueOf(uri.getHost()).toLowerCase(Locale.ROOT);
        String withPort = host + ":" + (uri.getPort() < 0 ? 443 : uri.getPort());
        for (String entry : exempt) {
            String domain = "." + entry.replaceFirst("^\\*?\\.", "");
            if (entry.equals("*") || ("." + host).endsWith(domain) || ("." + withPort).endsWith(domain)) {
                return true;
            }
        }
        return false;
    }

    private static String either(Map<String, String> environment, String lower, String upper) {
        String value = environment.getOrDefault(lower, "").strip();
        return value.isEmpty() ? environment.getOrDefault(upper, "").strip() : value;
    }
}
