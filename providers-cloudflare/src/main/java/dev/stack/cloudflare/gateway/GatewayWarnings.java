package dev.stack.cloudflare.gateway;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.CloudflareType;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.account.ProviderSlugs;
import dev.stack.cloudflare.gateway.GatewayRule.Reference;
import dev.stack.cloudflare.gateway.part.Otel;
import dev.stack.cloudflare.gateway.part.SpendLimits;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.diagnostic.Position;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.plan.Action;
import dev.stack.core.plan.Change;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Stack;
import dev.stack.core.value.Json;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Warns of gateway settings that will not have the expected effect, given the gateway's keys and secrets. */
public record GatewayWarnings(Resource gateway, Stack stack, Account account, Diagnostics diagnostics) {
    /** Providers for which Cloudflare is reported to have no prices. The same holds for every custom provider. */
    private static final Set<String> UNPRICED = Set.of("google-ai-studio", "openrouter");

    /** A gateway cannot be renamed, so a new id is planned as the removal of one gateway and the creation of another. */
    public static void ofChangedId(List<Change> changes, Diagnostics diagnostics) {
        String removed = gatewayIds(changes, Action::isRemoval);
        String created = gatewayIds(changes, Action.CREATE::equals);
        if (!removed.isEmpty() && !created.isEmpty()) {
            String message =
                    "this plan replaces the gateway " + removed + " with " + created + ", so every base URL changes";
            String remedy =
                    "Point each application at the new URLs, which 'stack apply' prints. To keep the URLs, keep the gateway's id.";
            diagnostics.add(Diagnostic.warning(message, remedy));
        }
    }

    private static String gatewayIds(List<Change> changes, Predicate<Action> action) {
        return changes.stream()
                .filter(change -> change.type().equals(GatewayType.NAME) && action.test(change.action()))
                .map(Change::id)
                .collect(Collectors.joining(", "));
    }

    /** Calls {@code keys}, which gives their aliases by provider, only if a setting makes the keys matter. */
    public void report(Supplier<Map<String, Set<String>>> keys) {
        DeclaredGateway declared = DeclaredGateway.planned(gateway, account);
        if (declared.expected(GatewayProperties.ZDR).asBoolean() && !keys.get().isEmpty()) {
            warn(
                    gateway.values().position(GatewayProperties.ZDR),
                    "zdr covers only Cloudflare's own credentials, not requests with this gateway's stored keys",
                    "For those, agree on retention with the vendor. 'collectLogs: false' keeps them out of the gateway's logs.");
        }
        List<Reference> steps = GatewayRule.allIn(gateway, stack.resources())
                .filter(GatewayRule::isRoute)
                .flatMap(GatewayRule::references)
                .toList();
        if (!steps.isEmpty()) {
            warnOfStepsWithoutKey(steps, keys.get());
        }
        if (declared.expected(SpendLimits.PROPERTY).valueStream().anyMatch(SpendLimits::isEnabled)) {
            warnOfUnpricedProviders(
                    Stream.concat(keys.get().keySet().stream(), steps.stream().map(Reference::provider)));
        }
        warnOfMissingSecrets();
    }

    private void warnOfStepsWithoutKey(List<Reference> steps, Map<String, Set<String>> keys) {
        for (Reference step : steps) {
            String provider = step.provider();
            if (ModelNameChecks.isKnown(provider)
                    && !provider.equals(ProviderSlugs.KEYLESS)
                    && !keys.getOrDefault(provider, Set.of()).contains(ProviderConfig.DEFAULT_ALIAS)) {
                warn(
                        step.position(),
                        step.rule().where() + " calls '" + provider + "', and the gateway has no stored key for it"
                                + (keys.containsKey(provider) ? " with the alias 'default'" : ""),
                        "That step would fail, or be billed to Cloudflare's credits. Add an AiGatewayProviderKey for it.");
            }
        }
    }

    private void warnOfUnpricedProviders(Stream<String> providers) {
        List<String> refused = providers
                .filter(provider -> UNPRICED.contains(provider) || provider.startsWith(ProviderConfig.CUSTOM_PREFIX))
                .distinct()
                .sorted()
                .toList();
        if (!refused.isEmpty()) {
            warn(
                    gateway.values().position(SpendLimits.PROPERTY),
                    "with any rule in spendLimits, the gateway may refuse every request for "
                            + String.join(", ", refused) + ", which it cannot price (HTTP 403, code 2040)",
                    "Try it with 'stack keys test'. If it does, use a policy as the budget, or another gateway for that provider.");
        }
    }

    private void warnOfMissingSecrets() {
        JsonNode exporters = gateway.values().get(Otel.PROPERTY);
        for (int i = 0; i < exporters.size(); i++) {
            String name = Json.text(exporters.path(i), Otel.REFERENCE);
            if (!name.isEmpty()
                    && !Otel.isSecretIn(account, name)
                    && !CloudflareType.secretNames(stack.resources()).contains(name)) {
                warn(
                        gateway.values().position(Otel.PROPERTY, String.valueOf(i), Otel.REFERENCE),
                        "the account has no secret " + SourceFile.quote(name)
                                + ", so the collector would get no credential",
                        "Declare it as a StoreSecret in the gateway's store. For the credential itself, use 'authorization'.");
            }
        }
    }

    private void warn(Position position, String message, String remedy) {
        diagnostics.add(Diagnostic.warning(message, remedy).at(position).about(gateway.address()));
    }
}
