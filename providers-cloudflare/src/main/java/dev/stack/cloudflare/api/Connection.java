package dev.stack.cloudflare.api;

import dev.stack.cloudflare.SandboxTransport;
import dev.stack.cloudflare.sandbox.Sandbox;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.value.Redactor;
import dev.stack.core.value.Secret;
import java.util.Map;
import java.util.Optional;
import okhttp3.HttpUrl;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Where Cloudflare is and how to sign in.
 *
 * @param credentials the headers that authenticate a call to the API
 * @param gatewayUrl where gateways take traffic, with no final slash
 * @param transport answers every request in place of the network
 * @param variables win over the environment, since a transport has its own vendors and gateway token
 */
@API(status = API.Status.STABLE)
public record Connection(
        String apiUrl,
        String accountId,
        Map<String, Secret> credentials,
        String gatewayUrl,
        @Nullable Transport transport,
        Map<String, String> variables) {

    public static final String TOKEN = "CLOUDFLARE_API_TOKEN";
    public static final String ACCOUNT = "CLOUDFLARE_ACCOUNT_ID";

    @API(status = API.Status.INTERNAL)
    public static final String VENDOR_URL = "STACK_VENDOR_URL";

    @API(status = API.Status.INTERNAL)
    public static final String KEY = "CLOUDFLARE_API_KEY";

    private static final String EMAIL = "CLOUDFLARE_EMAIL";
    public static final String API_URL = "https://api.cloudflare.com/client/v4";
    public static final String GATEWAY_URL = "https://gateway.ai.cloudflare.com";
    private static final String TRY_SANDBOX = " To try stack without an account, pass --sandbox.";

    /**
     * A connection to the network, or to a sandbox.
     *
     * @deprecated pass a {@link Transport}, or use {@link SandboxTransport#connect}
     */
    @Deprecated
    public Connection(
            String apiUrl,
            String accountId,
            Map<String, Secret> credentials,
            String gatewayUrl,
            @Nullable Sandbox sandbox) {
        this(
                apiUrl,
                accountId,
                credentials,
                gatewayUrl,
                sandbox == null ? null : new SandboxTransport(sandbox),
                sandbox == null ? Map.of() : SandboxTransport.connect(sandbox).variables());
    }

    /**
     * A connection to a sandbox.
     *
     * @deprecated use {@link SandboxTransport#connect}
     */
    @Deprecated
    @SuppressWarnings("InlineMeSuggester")
    public static Connection toSandbox(Sandbox sandbox) {
        return SandboxTransport.connect(sandbox);
    }

    /**
     * The sandbox that is plugged in, if any.
     *
     * @deprecated use {@link #transport}
     */
    @Deprecated
    public @Nullable Sandbox sandbox() {
        return transport instanceof SandboxTransport plugged ? plugged.sandbox() : null;
    }

    /**
     * Reads the environment.
     *
     * @param account wins over the environment
     * @param redactor is told the credentials
     */
    public static Connection fromEnvironment(
            Map<String, String> environment, @Nullable String account, Redactor redactor) {
        Diagnostics diagnostics = new Diagnostics();
        Map<String, Secret> credentials = credentials(environment, redactor, diagnostics);
        String accountId = (account != null ? account : environment.getOrDefault(ACCOUNT, "")).strip();
        if (accountId.isEmpty()) {
            diagnostics.add(Diagnostic.error(ACCOUNT + " is not set", "Set it, or pass --account." + TRY_SANDBOX));
        } else if (!accountId.matches("[\\w-]{1,64}")
                || credentials.values().stream()
                        .anyMatch(credential ->
                                credential.reveal().replaceFirst("^Bearer ", "").equals(accountId))) {
            diagnostics.add(Diagnostic.error(
                    "the account id in " + (account != null ? "--account" : ACCOUNT) + " is not valid",
                    "Use the 32 hexadecimal digits in the dashboard's address."));
        }
        diagnostics.throwIfErrors();
        String apiUrl = address(environment, "CLOUDFLARE_BASE_URL")
                .or(() -> address(environment, "CLOUDFLARE_API_BASE_URL"))
                .orElse(API_URL);
        String gatewayUrl = address(environment, "STACK_GATEWAY_URL").orElse(GATEWAY_URL);
        return new Connection(apiUrl, accountId, credentials, gatewayUrl, null, Map.of());
    }

    /** Where the account's gateways are, with no final slash. */
    public String gatewayRoot() {
        return gatewayUrl + "/v1/" + accountId;
    }

    /** The URL in a variable, which must be safe to send credentials to. It is never quoted: it may hold a password. */
    public static Optional<String> address(Map<String, String> environment, String variable) {
        String text = environment.getOrDefault(variable, "").strip();
        if (text.isEmpty()) {
            return Optional.empty();
        }
        HttpUrl url = HttpUrl.parse(text);
        boolean hasLogin = url != null && !(url.username() + url.password()).isEmpty();
        if (url == null || hasLogin || url.query() != null || url.fragment() != null) {
            throw new StackException(
                    variable + " is not a valid address", "Use an https:// URL with no user, password or query.");
        }
        if (!url.isHttps() && !url.host().matches("localhost|::1|127(\\.\\d{1,3}){3}")) {
            throw new StackException(
                    variable + " would send credentials over plain HTTP",
                    "Use https://. Plain HTTP is for loopback only.");
        }
        return Optional.of(url.toString().replaceAll("/+$", ""));
    }

    /** A credential from the environment that is fit for a header; "" where it is unset or blank. */
    public static String headerValue(Map<String, String> environment, String variable, Redactor redactor) {
        String value = environment.getOrDefault(variable, "").strip();
        redactor.learn(Secret.of(value));
        if (!value.matches("[!-~]*")) {
            throw new StackException(
                    variable + " holds a space, a line break or another character that a header cannot carry",
                    "Set it to the bare value, without 'Bearer' or quotes.");
        }
        return value;
    }

    private static Map<String, Secret> credentials(
            Map<String, String> environment, Redactor redactor, Diagnostics diagnostics) {
        String token = headerValue(environment, TOKEN, redactor);
        if (!token.isEmpty()) {
            return Map.of("Authorization", Secret.of("Bearer " + token));
        }
        String key = headerValue(environment, KEY, redactor);
        String email = headerValue(environment, EMAIL, new Redactor());
        if (key.isEmpty()) {
            diagnostics.add(Diagnostic.error(
                    "no Cloudflare credentials: " + TOKEN
                            + (environment.containsKey(TOKEN) ? " is blank" : " is not set"),
                    "Set it to a token that may edit AI Gateway and Secrets Store." + TRY_SANDBOX));
        } else if (email.isEmpty()) {
            diagnostics.add(Diagnostic.error(KEY + " is set without " + EMAIL, "Set both, or use " + TOKEN + "."));
        }
        return Map.of("X-Auth-Key", Secret.of(key), "X-Auth-Email", Secret.of(email));
    }
}
