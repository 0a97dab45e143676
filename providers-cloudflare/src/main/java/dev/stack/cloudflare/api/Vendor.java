package dev.stack.cloudflare.api;

import dev.stack.core.value.Secret;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;

/** The table of what stack knows about each model vendor that Cloudflare routes by itself. A new vendor is one row. */
public final class Vendor {
    private static final String BEARER = "Authorization";

    /**
     * A request that costs nothing and needs a valid key.
     *
     * @param gatewayPath the same request behind a gateway, which maps paths differently for each vendor
     */
    public record KeyCheck(String host, String path, String gatewayPath) {}

    /**
     * The vendor's API for minting keys.
     *
     * @param credential the variable that holds the admin credential
     */
    public record KeyManagement(String credential, boolean hasProjects) {}

    public static final Vendor OPENAI = new Vendor("openai", "OpenAI")
            .nicknamed("chatgpt", "gpt")
            .keysStartWith("sk-proj-", "sk-svcacct-", "sk-admin-")
            .otherCredentialsStartWith("sk-admin-", "sess-", "eyJ")
            .checkedAt("api.openai.com", "/v1/models", "/models")
            .managedBy(new KeyManagement("OPENAI_ADMIN_KEY", /* hasProjects= */ true));

    public static final Vendor OPENROUTER = new Vendor("openrouter", "OpenRouter")
            .keysStartWith("sk-or-")
            // Its list of models is public, and so would pass any key.
            .checkedAt("openrouter.ai", "/api/v1/key", "/v1/key")
            .managedBy(new KeyManagement("OPENROUTER_MANAGEMENT_KEY", /* hasProjects= */ false));

    /** Not a vendor, but asked like one: the gateway itself answers for the prices. */
    public static final Vendor CLOUDFLARE = new Vendor("compat", "Cloudflare");

    public static final List<Vendor> ALL = List.of(
            OPENAI,
            new Vendor("anthropic", "Anthropic")
                    .nicknamed("claude")
                    .keysStartWith("sk-ant-")
                    .otherCredentialsStartWith("sk-ant-admin", "sk-ant-oat", "sk-ant-ort", "sk-ant-sid")
                    .checkedAt("api.anthropic.com", "/v1/models", "/v1/models")
                    .keyIn("x-api-key", Map.of("anthropic-version", "2023-06-01")),
            new Vendor("google-ai-studio", "Google")
                    .nicknamed("gemini", "google", "google-ai", "google-gemini", "ai-studio")
                    .keysStartWith("AIza")
                    .otherCredentialsStartWith("ya29.", "1//", "GOCSPX-")
                    .checkedAt("generativelanguage.googleapis.com", "/v1beta/models", "/v1beta/models")
                    .keyIn("x-goog-api-key", Map.of())
                    .badKeyIn400("API_KEY_INVALID"),
            new Vendor("google-vertex-ai", "Vertex AI")
                    .nicknamed("vertex", "vertex-ai", "google-vertex")
                    .jsonKey("project_id", "private_key", "client_email", "region"),
            new Vendor("grok", "xAI")
                    .nicknamed("xai")
                    .keysStartWith("xai-")
                    .otherCredentialsStartWith("xai-token-")
                    .checkedAt("api.x.ai", "/v1/models", "/v1/models")
                    .badKeyIn400("Incorrect API key"),
            new Vendor("groq", "Groq").keysStartWith("gsk_").checkedAt("api.groq.com", "/openai/v1/models", "/models"),
            new Vendor("deepseek", "DeepSeek").checkedAt("api.deepseek.com", "/models", "/models"),
            new Vendor("mistral", "Mistral")
                    .nicknamed("mistral-ai")
                    .checkedAt("api.mistral.ai", "/v1/models", "/v1/models"),
            new Vendor("perplexity-ai", "Perplexity").nicknamed("perplexity").keysStartWith("pplx-"),
            new Vendor("cerebras", "Cerebras")
                    .keysStartWith("csk-")
                    .checkedAt("api.cerebras.ai", "/v1/models", "/models"),
            OPENROUTER,
            new Vendor("cohere", "Cohere").checkedAt("api.cohere.com", "/v1/models", "/v1/models"),
            new Vendor("azure-openai", "Azure OpenAI").nicknamed("azure"),
            new Vendor("aws-bedrock", "Bedrock")
                    .nicknamed("aws", "bedrock", "amazon-bedrock")
                    .jsonKey("accessKeyId", "secretAccessKey", "region"),
            new Vendor("baseten", "Baseten"),
            new Vendor("parallel", "Parallel"),
            new Vendor("huggingface", "Hugging Face").keysStartWith("hf_"),
            new Vendor("replicate", "Replicate").keysStartWith("r8_"),
            new Vendor("fal", "fal"),
            new Vendor("ideogram", "Ideogram"),
            new Vendor("cartesia", "Cartesia"),
            new Vendor("deepgram", "Deepgram"),
            new Vendor("elevenlabs", "ElevenLabs"),
            new Vendor("fireworks", "Fireworks").keysStartWith("fw_"),
            new Vendor("workers-ai", "Workers AI").keysStartWith("cfat_", "cfut_"));

    private final String slug;
    private final String name;

    // Only the rows above set these.
    private List<String> nicknames = List.of();
    private List<String> keyPrefixes = List.of();
    private List<String> otherCredentialPrefixes = List.of();
    private List<String> jsonFields = List.of();
    private String keyHeader = BEARER;
    private Map<String, String> otherHeaders = Map.of();
    private @Nullable KeyCheck keyCheck;
    private @Nullable KeyManagement keyManagement;
    private @Nullable String badKeyIn400;

    private Vendor(String slug, String name) {
        this.slug = slug;
        this.name = name;
    }

    /** Never pass a custom provider's slug: even if it is a vendor's, its key is not that vendor's to see. */
    public static Optional<Vendor> of(String slug) {
        return ALL.stream().filter(vendor -> vendor.slug.equals(slug)).findFirst();
    }

    /** The vendor, if a key can be tried there for free. */
    public static Optional<Vendor> checkable(String slug) {
        return of(slug).filter(vendor -> vendor.keyCheck != null);
    }

    /** Cloudflare's name for the provider. */
    public String slug() {
        return slug;
    }

    public String name() {
        return name;
    }

    /** What people write in place of the slug. */
    public List<String> nicknames() {
        return nicknames;
    }

    /** Only prefixes that no other vendor uses, so not a bare {@code sk-}. */
    public List<String> keyPrefixes() {
        return keyPrefixes;
    }

    /** Whether the text is one of this vendor's admin keys or login tokens, which do not serve as an API key. */
    public boolean isOtherCredential(String text) {
        return otherCredentialPrefixes.stream().anyMatch(text::startsWith);
    }

    /** The fields that a key must have, for a vendor whose key is a JSON object. */
    public List<String> jsonFields() {
        return jsonFields;
    }

    /** Only for a vendor that is {@link #checkable}. */
    public KeyCheck keyCheck() {
        return Objects.requireNonNull(keyCheck, slug);
    }

    public Optional<KeyManagement> keyManagement() {
        return Optional.ofNullable(keyManagement);
    }

    /** Some vendors answer 400 both for a bad key and for a bad request. */
    public boolean saysBadKeyIn400(Http.Reply reply) {
        return reply.status() == 400 && badKeyIn400 != null && reply.body().contains(badKeyIn400);
    }

    /** An address at the vendor, or below the stand-in for all vendors that the environment names. */
    public HttpUrl url(String path, Map<String, String> environment) {
        Optional<String> standIn = Connection.address(environment, Connection.VENDOR_URL);
        String root = standIn.map(url -> url + "/" + slug)
                .orElse("https://" + keyCheck().host());
        return HttpUrl.get(root + path);
    }

    public Map<String, Secret> headersWith(Secret key) {
        Map<String, Secret> all = headersWithoutKey();
        all.put(keyHeader, keyHeader.equals(BEARER) ? Secret.of("Bearer " + key.reveal()) : key);
        return all;
    }

    public Map<String, Secret> headersWithoutKey() {
        Map<String, Secret> all = new HashMap<>();
        otherHeaders.forEach((header, value) -> all.put(header, Secret.of(value)));
        return all;
    }

    private Vendor nicknamed(String... names) {
        nicknames = List.of(names);
        return this;
    }

    private Vendor keysStartWith(String... prefixes) {
        keyPrefixes = List.of(prefixes);
        return this;
    }

    private Vendor otherCredentialsStartWith(String... prefixes) {
        otherCredentialPrefixes = List.of(prefixes);
        return this;
    }

    private Vendor jsonKey(String... fields) {
        jsonFields = List.of(fields);
        return this;
    }

    private Vendor keyIn(String header, Map<String, String> others) {
        keyHeader = header;
        otherHeaders = others;
        return this;
    }

    private Vendor checkedAt(String host, String path, String gatewayPath) {
        keyCheck = new KeyCheck(host, path, gatewayPath);
        return this;
    }

    private Vendor managedBy(KeyManagement management) {
        keyManagement = management;
        return this;
    }

    private Vendor badKeyIn400(String text) {
        badKeyIn400 = text;
        return this;
    }
}
