package dev.stack.cloudflare.importing;

import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.credential.Budget;
import dev.stack.cloudflare.credential.Held;
import dev.stack.cloudflare.credential.Terms;
import dev.stack.cloudflare.customprovider.CustomProviderType;
import dev.stack.cloudflare.customprovider.LiveProvider;
import dev.stack.cloudflare.gateway.LiveGateway;
import dev.stack.cloudflare.key.KeyProperties;
import dev.stack.cloudflare.key.KeyType;
import dev.stack.cloudflare.mint.MintProperties;
import dev.stack.cloudflare.secret.ManagedSecret;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.load.StackLoader;
import dev.stack.core.mark.Ownership;
import dev.stack.core.value.Json;
import dev.stack.core.value.Words;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** Declares the keys of the imported gateways, and the custom providers that they use. */
final class KeyImport {

    private final ImportDraft draft;
    private final List<String> gateways;
    private final List<ProviderConfig> all = new ArrayList<>();
    private final Map<String, String> providerAddresses = new HashMap<>();
    private final Set<String> secretNames = new HashSet<>();

    KeyImport(ImportDraft draft, List<String> gateways) {
        this.draft = draft;
        this.gateways = gateways;
        gateways.forEach(id -> all.addAll(draft.account.configs(id)));
        all.sort(Comparator.comparing(ProviderConfig::provider)
                .thenComparing(config -> !config.alias().equals(ProviderConfig.DEFAULT_ALIAS))
                .thenComparing(ProviderConfig::alias));
    }

    void declareCustomProviders() {
        for (LiveProvider provider : LiveProvider.allOf(draft.account)) {
            String slug = provider.slug();
            if (all.stream().noneMatch(config -> config.usesCustomProvider(slug))) {
                continue;
            }
            String address = draft.resources.resource(slug + "-provider");
            if (belongsToAnotherStage(provider.comment().ownership())) {
                String remedy = "Its keys name it by its slug.";
                draft.warn(address, "the custom provider '" + slug + "' is left out: another stage manages it", remedy);
                continue;
            }
            ObjectNode resource = ImportDraft.resource(CustomProviderType.NAME);
            provider.settings()
                    .forEach((property, value) -> draft.declare(address, resource, property, value, List.of(slug)));
            draft.declareNote(address, resource, LiveProvider.NOTE, provider.comment());
            draft.add(address, resource);
            providerAddresses.put(slug, address);
        }
    }

    void declare(LiveGateway gateway, String gatewayAddress) {
        for (ProviderConfig config :
                all.stream().filter(each -> each.gateway().equals(gateway.id())).toList()) {
            List<String> words = config.alias().equals(ProviderConfig.DEFAULT_ALIAS)
                    ? List.of(config.provider())
                    : List.of(config.provider(), config.alias());
            String address = draft.resources.resource(
                    (gateways.size() == 1 ? "" : gateway.id() + "-") + String.join("-", words));
            Optional<Diagnostic> obstacle = obstacle(config, gateway);
            if (obstacle.isPresent()) {
                Diagnostic why = obstacle.get();
                draft.warn(address, "the key is commented out: " + why.message(), why.remedy());
                draft.addAsComment(
                        address,
                        describe(config, address, gatewayAddress, () -> variableFor(config, words, new UniqueNames())));
                continue;
            }
            ObjectNode resource =
                    describe(config, address, gatewayAddress, () -> variableFor(config, words, draft.variables));
            Optional<StoredSecret> secret = draft.account.secret(gateway.storeId(), config.secretName());
            secret.ifPresent(live -> draft.declareNote(address, resource, ManagedSecret.COMMENT, live.comment()));
            if (secret.filter(config::pointsTo).isEmpty()) {
                draft.warn(
                        address,
                        "its config does not use the secret '" + config.secretName()
                                + "', where the gateway looks for the key",
                        "Adopting writes that secret and recreates the config.");
            }
            draft.add(address, resource);
        }
    }

    private ObjectNode describe(
            ProviderConfig config, String address, String gatewayAddress, Supplier<String> variable) {
        String provider = providerAddresses.getOrDefault(config.provider(), config.provider());
        ObjectNode resource = ImportDraft.resource(KeyType.NAME)
                .put(KeyProperties.GATEWAY.name(), gatewayAddress)
                .put(KeyProperties.PROVIDER.name(), provider);
        boolean defaultAlias = config.alias().equals(ProviderConfig.DEFAULT_ALIAS);
        if (!defaultAlias) {
            resource.put(KeyProperties.ALIAS.name(), config.alias());
        }
        // A value in place of 'mint' would make the next apply revoke the minted key.
        Held.in(draft.account.secretWithId(config.secretId()))
                .terms()
                .ifPresentOrElse(
                        terms -> resource.set(MintProperties.MINT.name(), mintOf(terms)),
                        () -> resource.set(
                                KeyProperties.VALUE.name(), YamlPrinter.verbatim("${env." + variable.get() + "}")));
        if (config.isDefault() != defaultAlias) {
            resource.put(KeyProperties.DEFAULT_CONFIG.name(), config.isDefault());
        }
        if (config.rateLimit() > 0) {
            resource.put(KeyProperties.RATE_LIMIT.name(), config.rateLimit());
            LongNode period = LongNode.valueOf(config.rateLimitPeriod());
            draft.declare(address, resource, KeyProperties.RATE_LIMIT_PERIOD, period, List.of());
        }
        return resource;
    }

    private static ObjectNode mintOf(Terms terms) {
        ObjectNode mint = Json.object();
        terms.texts().forEach(mint::put);
        if (!terms.budget().equals(Budget.NONE)) {
            mint.put("budget", BigDecimal.valueOf(terms.budget().cents(), 2));
            mint.put("budgetPeriod", Words.label(terms.budget().period()));
        }
        return mint.removeIf(term -> term.asText().isEmpty());
    }

    /** Two gateways may hold different keys of one provider, so each gets a variable of its own. */
    private String variableFor(ProviderConfig config, List<String> words, UniqueNames variables) {
        boolean elsewhereToo = all.stream()
                .anyMatch(other -> !other.gateway().equals(config.gateway())
                        && other.provider().equals(config.provider())
                        && other.alias().equals(config.alias()));
        List<String> name = new ArrayList<>(elsewhereToo ? List.of(config.gateway()) : List.of());
        name.addAll(words);
        return variables.variable(ImportedValues.below(name, "API_KEY"));
    }

    /** Why an apply would refuse the key, if it would. */
    private Optional<Diagnostic> obstacle(ProviderConfig config, LiveGateway gateway) {
        if (draft.account.secretsBehind(config).stream()
                .anyMatch(secret -> belongsToAnotherStage(secret.ownership()))) {
            return because("another stage manages it", "Leave it to that stage, or release it there.");
        }
        if (!StackLoader.accepts(ManagedSecret.NAME, TextNode.valueOf(config.secretName()))) {
            return because(
                    "'" + config.secretName() + "' cannot be the name of a secret",
                    "Give it an alias of letters, digits, '_' and '-'.");
        }
        if (!secretNames.add(config.secretName().toLowerCase(Locale.ROOT))) {
            return because("another key has the secret '" + config.secretName() + "' too", "Give it another alias.");
        }
        if (draft.account.stores().stream().noneMatch(store -> store.id().equals(gateway.storeId()))) {
            return because(
                    "its gateway has no store attached",
                    "Declare a SecretsStore, name it as the gateway's 'store', and uncomment the key.");
        }
        return gateway.authenticates()
                ? Optional.empty()
                : because(
                        "its gateway has authentication off, so anyone could spend it",
                        "Once your clients send a gateway token, set 'authentication: true' and uncomment the key.");
    }

    /** The stage that owns an imported gateway does not count as another: releasing it releases its keys and providers too. */
    private boolean belongsToAnotherStage(Ownership ownership) {
        return ownership != Ownership.Nobody.UNMARKED
                && gateways.stream()
                        .flatMap(id -> new LiveGateway(id, draft.account).owner().stream())
                        .noneMatch(ownership::belongsTo);
    }

    private static Optional<Diagnostic> because(String message, String remedy) {
        return Optional.of(Diagnostic.warning(message, remedy));
    }
}
