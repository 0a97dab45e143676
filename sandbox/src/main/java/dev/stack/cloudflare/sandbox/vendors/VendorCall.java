package dev.stack.cloudflare.sandbox.vendors;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.sandbox.SandboxRequest;
import dev.stack.cloudflare.sandbox.minting.MintedKeys;
import dev.stack.cloudflare.sandbox.storage.Table;
import dev.stack.cloudflare.sandbox.wire.ApiError;
import dev.stack.cloudflare.sandbox.wire.EndpointContext;
import dev.stack.cloudflare.sandbox.wire.RequestTarget;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.core.value.Json;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A request as it reaches a vendor.
 *
 * @param target what follows the provider's slug
 */
public record VendorCall(EndpointContext context, Way way, Model model, SandboxRequest request, RequestTarget target) {
    private static final Pattern MODEL_IN_PATH = Pattern.compile(".*models/([^/:]+):\\w+");
    private static final List<String> KEY_HEADERS = List.of("Authorization", "x-api-key", "x-goog-api-key", "api-key");

    /** How the request came. */
    public enum Way {
        DIRECT,
        /** Through a gateway, in the vendor's own format. */
        NATIVE,
        /** Through a gateway that translates it for the vendor, and the answer back. */
        TRANSLATED
    }

    /** A request in the vendor's own format, whose target starts with the provider's slug. */
    public static VendorCall of(EndpointContext context, Way way, SandboxRequest request, RequestTarget target) {
        Matcher inPath = MODEL_IN_PATH.matcher(target.path());
        String name = inPath.matches() ? inPath.group(1) : Json.text(request.json(), "model");
        return new VendorCall(context, way, Model.of(target.segment(0), name), request, target.after(1));
    }

    /** Answers a request whose target starts with the vendor's slug. */
    public static ServiceReply direct(EndpointContext context, SandboxRequest request, RequestTarget target) {
        if (SandboxVendor.of(target.segment(0)).equals(SandboxVendor.OTHER)) {
            throw ApiError.noRoute();
        }
        return of(context, Way.DIRECT, request, target).withOwnKey();
    }

    public VendorCall to(Model other) {
        return new VendorCall(context, way, other, request, target);
    }

    public VendorCall without(String header) {
        return new VendorCall(context, way, model, request.without(header), target);
    }

    /** Whatever the request has in a place where vendors look for a key; "" if all are empty. */
    public String ownCredentials() {
        return KEY_HEADERS.stream().map(request::header).collect(Collectors.joining()) + keyInQuery();
    }

    /** The answer to the key that the request itself carries. */
    public ServiceReply withOwnKey() {
        String key = way == Way.TRANSLATED ? request.bearer("Authorization") : vendor().keyIn(request);
        key = key.isEmpty() ? keyInQuery() : key;
        if (key.isEmpty() && !isPublic()) {
            return vendor().reply("missingKey", Json.object());
        }
        boolean placeholder = way != Way.DIRECT && KeyVerdict.isPlaceholder(key) && !isStored(key);
        KeyVerdict byText = placeholder ? KeyVerdict.REJECTED : KeyVerdict.of(key);
        return answer(unlessRefused(context.account().hash(key), byText), key);
    }

    /** The answer to a key that the gateway added, of which only the verdict is known. */
    public ServiceReply withStoredKey(KeyVerdict verdict) {
        return answer(verdict, "");
    }

    /** The answer to the key that a secret holds. */
    public ServiceReply withStoredKey(JsonNode secret) {
        return withStoredKey(unlessRefused(Table.note(secret, "hash"), KeyVerdict.keptWith(secret)));
    }

    /** A minted key is judged at each use, since it can be revoked or expire. */
    private KeyVerdict unlessRefused(String hash, KeyVerdict byText) {
        return new MintedKeys(context).refuses(vendor().slug(), hash) ? KeyVerdict.REJECTED : byText;
    }

    /** Empty unless the request runs a model. */
    public Optional<RequestFormat> format() {
        return !request.method().equals("POST")
                ? Optional.empty()
                : RequestFormat.at(target.path())
                        .or(() -> Optional.of(RequestFormat.CHAT).filter(any -> vendor().equals(SandboxVendor.OTHER)));
    }

    public boolean isStreamed() {
        return body().path("stream").asBoolean() || target.path().endsWith(":streamGenerateContent");
    }

    SandboxVendor vendor() {
        return SandboxVendor.of(model.provider());
    }

    JsonNode body() {
        return request.json();
    }

    private ServiceReply answer(KeyVerdict verdict, String key) {
        SandboxVendor vendor = vendor();
        if (verdict == KeyVerdict.UNREACHABLE || context.options().down().contains(model.provider())) {
            return ServiceReply.htmlPage(503, "Service Unavailable");
        }
        if (isPublic()) {
            return models().all();
        }
        boolean describesKey = vendor.equals(SandboxVendor.OPENROUTER) && !request.isWrite();
        if (verdict == KeyVerdict.REJECTED || (verdict == KeyVerdict.ADMIN && !describesKey)) {
            return vendor.rejection(key);
        }
        boolean needsVersion = vendor.equals(SandboxVendor.ANTHROPIC) && way != Way.TRANSLATED;
        if (needsVersion && request.header("anthropic-version").isEmpty()) {
            return vendor.badRequest("The anthropic-version header is required.");
        }
        return format().map(this::run).orElseGet(() -> read(verdict));
    }

    private ServiceReply run(RequestFormat format) {
        if (!vendor().equals(SandboxVendor.OTHER) && !body().isObject()) {
            return vendor().badRequest("The body is not a JSON object.");
        }
        return model.standing() == ModelAvailability.RETIRED ? vendor().noSuchModel(model.name()) : format.answer(this);
    }

    private ServiceReply read(KeyVerdict verdict) {
        SandboxVendor vendor = vendor();
        String path = target.path();
        int slash = path.lastIndexOf('/');
        boolean all = vendor.isCheck(path, way);
        boolean one = slash > 0 && vendor.isCheck(path.substring(0, slash), way);
        if (request.isWrite() || !(all || one)) {
            return vendor.reply("noSuchEndpoint", Json.object());
        }
        if (verdict == KeyVerdict.RESTRICTED) {
            return vendor.reply("restrictedKey", Json.object());
        }
        if (vendor.equals(SandboxVendor.OPENROUTER)) {
            return vendor.reply("describedKey", Json.object().put("management", verdict == KeyVerdict.ADMIN));
        }
        return all ? models().all() : models().one(path.substring(slash + 1));
    }

    /** OpenRouter lists its models to anyone, which makes that list useless as a check of a key. */
    private boolean isPublic() {
        return vendor().equals(SandboxVendor.OPENROUTER)
                && !request.isWrite()
                && target.path().endsWith("models");
    }

    private ModelList models() {
        return new ModelList(context, vendor(), target.query());
    }

    private String keyInQuery() {
        return vendor().equals(SandboxVendor.GOOGLE) ? target.query().getOrDefault("key", "") : "";
    }

    private boolean isStored(String key) {
        String hash = context.account().hash(key);
        return context.account().liveSecrets().stream()
                .anyMatch(secret -> Json.text(secret, "name").contains("_" + model.provider() + "_")
                        && Table.note(secret, "hash").equals(hash));
    }
}
