package dev.stack.cloudflare.sandbox;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.gateways.KeySlot;
import dev.stack.cloudflare.sandbox.gateways.LogsApi;
import dev.stack.cloudflare.sandbox.minting.AdminCall;
import dev.stack.cloudflare.sandbox.storage.AccountData;
import dev.stack.cloudflare.sandbox.storage.CredentialFields;
import dev.stack.cloudflare.sandbox.storage.FileStorage;
import dev.stack.cloudflare.sandbox.storage.Ids;
import dev.stack.cloudflare.sandbox.storage.Storage;
import dev.stack.cloudflare.sandbox.storage.Table;
import dev.stack.cloudflare.sandbox.tokens.IssuedTokens;
import dev.stack.cloudflare.sandbox.traffic.GatewayRouter;
import dev.stack.cloudflare.sandbox.traffic.PolicyDecision;
import dev.stack.cloudflare.sandbox.vendors.Model;
import dev.stack.cloudflare.sandbox.vendors.VendorCall;
import dev.stack.cloudflare.sandbox.wire.ApiError;
import dev.stack.cloudflare.sandbox.wire.EndpointContext;
import dev.stack.cloudflare.sandbox.wire.RequestTarget;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.core.value.Json;
import dev.stack.core.value.Time;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/** A stand-in for one Cloudflare account, its gateways' traffic and the vendors behind them. Thread-safe. */
@API(status = API.Status.STABLE)
public final class Sandbox {
    public static final String ACCOUNT_ID = "0123456789abcdef0123456789abcdef";

    /** May do everything, as may any token that is not named here. */
    public static final String TOKEN = "sandbox-token";

    /** Is refused every write. */
    public static final String READ_ONLY_TOKEN = "sandbox-read-only";

    /** Is refused everywhere. */
    public static final String INVALID_TOKEN = "sandbox-invalid";

    /** Belongs to the account, so that the user's endpoint does not verify it. */
    public static final String ACCOUNT_TOKEN = "sandbox-account";

    /** The audit log shows its writes as those of a person in the dashboard. */
    @API(status = API.Status.INTERNAL)
    public static final String DASHBOARD_TOKEN = "sandbox-dashboard";

    /** Manages keys at OpenAI. */
    @API(status = API.Status.INTERNAL)
    public static final String OPENAI_ADMIN_KEY = "sk-admin-made-up-for-the-sandbox";
    /** Manages keys at OpenRouter. */
    @API(status = API.Status.INTERNAL)
    public static final String OPENROUTER_MANAGEMENT_KEY = "sk-or-v1-made-up-for-the-sandbox";

    /** May do everything but read or manage the account's tokens. */
    public static final String NO_TOKEN_ADMIN_TOKEN = "sandbox-no-token-admin";

    /** A header of each gateway reply that Cloudflare does not send: the request's steps, as a JSON array of texts. */
    @API(status = API.Status.INTERNAL)
    public static final String STEPS_HEADER = "Sandbox-Steps";

    private static final DateTimeFormatter HTTP_DATE = DateTimeFormatter.ofPattern(
                    "EEE, dd MMM uuuu HH:mm:ss 'GMT'", Locale.US)
            .withZone(ZoneOffset.UTC);

    private final EndpointContext context;
    private final AccountData account;
    private final Storage storage;

    /** An empty sandbox in memory. */
    public Sandbox(SandboxOptions options, Time time) {
        this(new EndpointContext(new AccountData(), options, time), new Storage());
    }

    private Sandbox(EndpointContext context, Storage storage) {
        this.context = context;
        this.account = context.account();
        this.storage = storage;
    }

    /**
     * A sandbox kept in a folder, which its first write creates.
     *
     * @throws SandboxDataException here or on any later call, if the data is damaged, too new or out of reach
     */
    public static Sandbox open(Path folder, SandboxOptions options, Time time) {
        AccountData account = new AccountData();
        FileStorage storage = new FileStorage(folder, account);
        storage.refresh();
        return new Sandbox(new EndpointContext(account, options, time), storage);
    }

    public synchronized SandboxResponse handle(SandboxRequest request) {
        Map<String, String> headers = new HashMap<>();
        Supplier<ServiceReply> work = () -> answer(request, headers);
        // Traffic through a gateway is logged, whatever its method.
        boolean mayChangeAccount = request.target().startsWith("/v1/") || request.isWrite();
        ServiceReply reply = mayChangeAccount ? storage.write(work) : storage.read(work);
        headers.put("Content-Type", reply.contentType());
        headers.put("Date", HTTP_DATE.format(context.time().now()));
        headers.put("cf-ray", Ids.hex().substring(0, 16) + "-SBX");
        return new SandboxResponse(reply.status(), headers, reply.body());
    }

    /** Whether it has neither a gateway nor a secret. */
    @API(status = API.Status.INTERNAL)
    public synchronized boolean isEmpty() {
        return storage.read(
                () -> account.gateways.size() == 0 && account.liveSecrets().isEmpty());
    }

    /** Whether a secret of this name has this value. */
    public synchronized boolean holds(String secretName, String value) {
        return storage.read(() -> secretsNamed(secretName).anyMatch(secret -> hasValue(secret, value)));
    }

    /** Whether the gateway would send a stored key for this provider and alias. */
    public synchronized boolean serves(String gateway, String provider, String alias) {
        return storage.read(
                () -> new KeySlot(gateway, provider, alias).served(account).isPresent());
    }

    /** Whether the gateway would send this very key for this provider and alias. */
    public synchronized boolean serves(String gateway, String provider, String alias, String value) {
        KeySlot slot = new KeySlot(gateway, provider, alias);
        return storage.read(() -> slot.served(account).stream().anyMatch(secret -> hasValue(secret, value)));
    }

    /** Whether a credential of {@code otel}, {@code stripe} or a custom provider's headers contains this value. */
    public synchronized boolean holdsCredential(String value) {
        return storage.read(() -> CredentialFields.isHeld(account, value));
    }

    /** Whether a secret of this name holds the current value of an active token. */
    public synchronized boolean holdsLiveToken(String secretName) {
        IssuedTokens tokens = new IssuedTokens(context);
        return storage.read(() -> secretsNamed(secretName)
                .flatMap(secret -> account.tokens.withHash(Table.note(secret, "hash")).stream())
                .anyMatch(tokens::isLive));
    }

    /**
     * Whether the gateway exists and its policies leave a way for this model. A bare id matches here, and actors need no
     * metadata, so only a request to {@link #handle} shows what traffic meets.
     */
    public synchronized boolean admits(String gateway, String provider, String model) {
        return storage.read(() -> account.gateways.has(gateway)
                && PolicyDecision.leavesAWay(account.policies.of(gateway), Model.of(provider, model)));
    }

    /** For this project's own tests, which read and change what no API shows, as a person at a vendor's dashboard does. */
    @API(status = API.Status.INTERNAL)
    public synchronized <T> T inside(Function<EndpointContext, T> work) {
        return storage.write(() -> work.apply(context));
    }

    /** An independent sandbox in memory, with the same data. Its rate limits start afresh. */
    @API(status = API.Status.INTERNAL)
    public synchronized Sandbox copy(SandboxOptions options, Time time) {
        return new Sandbox(new EndpointContext(storage.read(account::copy), options, time), new Storage());
    }

    /** Adds an entry to a gateway's log. What it leaves out is that of a successful, free request made now. */
    public synchronized void log(String gateway, ObjectNode entry) {
        editGateway(gateway, existing -> LogsApi.add(context, gateway, entry));
    }

    /** Changes a stored gateway without the API's checks. */
    public synchronized void editGateway(String id, Consumer<ObjectNode> edit) {
        storage.write(() -> {
            edit.accept(account.gateways.find(id).orElseThrow(() -> new IllegalArgumentException("no gateway " + id)));
            return id;
        });
    }

    /** A copy of all that is stored, without any key, token or credential, and without the audit log. */
    public synchronized JsonNode snapshot() {
        return storage.read(account::masked).without(account.auditLog.name());
    }

    private ServiceReply answer(SandboxRequest request, Map<String, String> headers) {
        try {
            RequestTarget target = RequestTarget.parse(request.target());
            if (target.segment(0).equals("client") && target.segment(1).equals("v4")) {
                return target.segment(2).equals("accounts") && target.segment(4).equals("ai")
                        ? new GatewayRouter(context, request, headers).atApi(target.segment(3), target.after(5))
                        : new ApiRouter(context, request, headers).handle(target.after(2));
            }
            return switch (target.segment(0)) {
                case "v1" -> new GatewayRouter(context, request, headers).atGateway(target.after(1));
                case "vendor" ->
                    AdminCall.answer(context, request, target.after(1))
                            .orElseGet(() -> VendorCall.direct(context, request, target.after(1)));
                default -> throw ApiError.noRoute();
            };
        } catch (ApiError refusal) {
            return refusal.reply();
        }
    }

    private Stream<ObjectNode> secretsNamed(String name) {
        return account.stores.rows().stream()
                .flatMap(store -> account.secretNamed(Json.text(store, "id"), name).stream());
    }

    private boolean hasValue(JsonNode secret, String value) {
        return Table.note(secret, "hash").equals(account.hash(value));
    }
}
