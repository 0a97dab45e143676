package dev.stack.cloudflare.call;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.account.ProviderSlugs;
import dev.stack.cloudflare.api.Http;
import dev.stack.cloudflare.inventory.StoredKey;
import dev.stack.cloudflare.vendor.GatewayClient;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.diagnostic.Suggestions;
import dev.stack.core.value.Durations;
import dev.stack.core.value.Json;
import dev.stack.core.value.Redactor;
import dev.stack.core.value.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Explains why a call got no completion, in the terms of the stack file and with the remedy.
 *
 * @param said the reply's status and message in brackets, to append to a message
 */
public record FailureExplanation(
        StageGateway gateway, CallRequest request, Http.Reply reply, String provider, String said) {
    private static final Pattern SPEND_RULE = Pattern.compile("rule '([^']+)'");
    private static final int API_DENIES_TOKEN = 10_000;

    public static Diagnostic of(StageGateway gateway, CallResult result) {
        CallRequest request = result.request();
        Redactor redactor = gateway.api().surroundings().redactor();
        // A vendor's error repeats the model's name, which may be shown unless the user typed a key in its place.
        if (redactor.scrubOutput(request.model()).equals(request.model()) && !SourceFile.holdsKey(request.name())) {
            redactor.allow(request.model());
        }
        String said = " (" + GatewayClient.quote(result.reply(), redactor) + ")";
        String provider = result.provider().orElse("");
        return new FailureExplanation(gateway, request, result.reply(), provider, said).explain();
    }

    private Diagnostic explain() {
        OptionalInt code = GatewayClient.errorCode(reply);
        JsonNode ofApi = reply.json().path("errors").path(0);
        if (code.isPresent()) {
            return byGateway(code.getAsInt());
        }
        if (ofApi.path("code").asInt() == API_DENIES_TOKEN) {
            return Diagnostic.error(
                    "Cloudflare refused " + GatewayClient.TOKEN + said,
                    "A model alias needs a token of this account with the permission Workers AI Read.");
        }
        if (request.isModelAlias() && ofApi.isObject()) {
            return unanswered();
        }
        return GatewayClient.isByPolicy(reply)
                ? PolicyRefusal.of(gateway, request).explain(reply)
                : byVendor();
    }

    private Diagnostic byGateway(int code) {
        return switch (code) {
            case GatewayClient.BAD_TOKEN_CODE ->
                Diagnostic.error(
                        "the gateway refused " + GatewayClient.TOKEN + said,
                        "Set it to a token of this account with the permission AI Gateway Run. A new token can take a minute."
                                + (request.isModelAlias()
                                        ? " For a model alias, a rejected provider key looks the same."
                                        : ""));
            case 2003 -> rateLimit();
            case 2041, 2045 -> spendLimit();
            case 2040 -> reply.status() == 403 ? unpriced() : missingKey();
            case 2021, 2044, 2049, 2052 -> missingKey();
            case 2005 -> request.isDirect() ? byVendor() : unanswered();
            case 2008 ->
                Diagnostic.error(
                        "the gateway knows no provider '" + request.provider() + "'",
                        gateway.customProvider(request.provider())
                                .map(slug -> "Requests call that custom provider '" + slug + "'.")
                                .orElseGet(() -> ProviderSlugs.remedy(request.provider())));
            case 2016, 2017 ->
                gateway.error(
                        "the guardrails stopped the call" + said, "Change the prompt, or 'guardrails'.", "guardrails");
            case 2029, 2030 ->
                gateway.error("a DLP policy stopped the call" + said, "Change the prompt, or 'dlp'.", "dlp");
            default ->
                Diagnostic.error(
                        "the gateway refused the call with code " + code + said, "Look it up in the gateway's log.");
        };
    }

    /** The rate limits of a gateway, a key and a route all have code 2003, so the message names each that may apply. */
    private Diagnostic rateLimit() {
        List<String> limits = new ArrayList<>();
        JsonNode settings = gateway.settings();
        long own = settings.path("rate_limiting_limit").asLong();
        if (own > 0) {
            limits.add("the gateway's 'rateLimitingLimit' "
                    + rate(own, settings.path("rate_limiting_interval").asLong()));
        }
        for (StoredKey key : gateway.inventory().keys()) {
            boolean mayServe = request.isDirect()
                    ? gateway.key(request.provider(), request.keyAlias()).equals(Optional.of(key))
                    : key.name().gateway().equals(gateway.id()) && key.name().hasDefaultAlias();
            ProviderConfig config = key.config().orElse(null);
            if (mayServe && config != null && config.rateLimit() > 0) {
                limits.add("the 'rateLimit' of the key '" + key.label() + "' "
                        + rate(config.rateLimit(), config.rateLimitPeriod()));
            }
        }
        if (request.isRoute()
                && !gateway.declares("routes").path(request.name()).has("models")) {
            limits.add("a rate element of the route '" + request.name() + "'");
        }
        String message = "a rate limit is used up: "
                + (limits.isEmpty() ? "none that the stage sets" + said : Words.either(limits));
        String remedy = "Wait for the next interval, or raise the limit.";
        return own > 0 ? gateway.error(message, remedy, "rateLimitingLimit") : Diagnostic.error(message, remedy);
    }

    private Diagnostic spendLimit() {
        Matcher rule = SPEND_RULE.matcher(reply.body());
        String id = rule.find() ? rule.group(1) : "";
        String limit = id.isEmpty() ? "a spend limit" : "the spend limit '" + id + "'";
        String remedy = "Wait until its window has passed, or raise its 'limit' under 'spendLimits'.";
        return gateway.error(limit + " is used up" + said, remedy, "spendLimits", id);
    }

    private Diagnostic unpriced() {
        return gateway.error(
                "the gateway has 'spendLimits', and so refuses a provider that it cannot price" + said,
                "Use a budget under 'policies' instead, or give this provider a gateway without 'spendLimits'.",
                "spendLimits");
    }

    private Diagnostic missingKey() {
        if (!request.isDirect()) {
            return unanswered();
        }
        String slug = request.provider();
        if (slug.equals(ProviderSlugs.KEYLESS)) {
            return gateway.error(
                    "the gateway would bill Workers AI to Cloudflare's credits, which 'stack call' never spends" + said,
                    "Set 'workersAiBillingMode: postpaid' and apply, or send a request of your own.",
                    "workersAiBillingMode");
        }
        String message =
                "the key is missing: the gateway has none for " + slug + " with the alias '" + request.keyAlias() + "'";
        List<String> others = gateway.keys(slug).stream()
                .filter(key -> key.config().isPresent())
                .map(key -> "--alias " + key.name().alias())
                .toList();
        String remedy = gateway.key(slug, request.keyAlias())
                .map(key -> key.status() == StoredKey.Status.DISABLED
                        ? "The file switches '" + key.label() + "' off. Remove its 'enabled: false', and apply."
                        : "Run 'stack apply' to put the key '" + key.label() + "' in place.")
                .orElse("Declare an AiGatewayProviderKey for it and apply"
                        + (others.isEmpty() ? "." : ", or pass " + Words.either(others) + "."));
        return Diagnostic.error(message, remedy + (others.isEmpty() ? creditsWarning() : ""));
    }

    private String creditsWarning() {
        return gateway.settings().path("byok_only").asBoolean()
                ? ""
                : " Only this test forbids Cloudflare's credits. Without 'byokOnly: true', they can pay for an application's requests.";
    }

    /** A route or a model alias is missing, or none of its models answered. */
    private Diagnostic unanswered() {
        String property = request.isRoute() ? "routes" : "modelAliases";
        String named = (request.isRoute() ? "route '" : "model alias '") + request.name() + "'";
        JsonNode declared = gateway.declares(property).path(request.name());
        Optional<List<String>> live = gateway.list(Words.snakeCase(property))
                .map(rows -> rows.stream().map(row -> Json.text(row, "name")).toList());
        if (live.isPresent() && !live.get().contains(request.name())) {
            String other = live.get().isEmpty()
                    ? "Declare it under '" + property + "', and apply."
                    : Suggestions.remedy(request.name(), live.get());
            return Diagnostic.error(
                    "the gateway has no " + named, declared.isObject() ? "Run 'stack apply' first." : other);
        }
        List<String> keyless = gateway.providersOf(request.name()).stream()
                .filter(slug -> request.isRoute()
                        && !slug.equals(ProviderSlugs.KEYLESS)
                        && gateway.boundKey(slug, ProviderConfig.DEFAULT_ALIAS).isEmpty())
                .toList();
        String missing = keyless.isEmpty() ? "" : ", and the key is missing for " + String.join(", ", keyless);
        String remedy = "Each needs a key with the alias 'default'. Call each model by itself to see why it fails.";
        String message = "no model of the " + named + " answered" + said + missing;
        return gateway.error(message, remedy + (keyless.isEmpty() ? "" : creditsWarning()), property, request.name());
    }

    private Diagnostic byVendor() {
        if (reply.status() / 100 == 2) {
            return Diagnostic.error(
                    "the reply is not a chat completion" + said, "Check the address, and any proxy in between.");
        }
        if (!request.isDirect()) {
            return unanswered();
        }

        Optional<StoredKey> key = gateway.boundKey(provider, request.keyAlias());
        if (GatewayClient.rejectsKey(provider, reply)) {
            // A gateway that finds no key may pass the request on without one.
            return key.map(stored -> Diagnostic.error(
                            provider + " rejected the stored key '" + stored.label() + "'" + said,
                            "Give the key a new value, and apply."))
                    .orElseGet(this::missingKey);
        }
        boolean failed = reply.status() >= 500 || GatewayClient.errorCode(reply).isPresent();
        return Diagnostic.error(
                provider + (failed ? " failed to answer" : " refused the call") + said,
                failed
                        ? "Try again later. A route with a second model would fall back to it."
                        : reply.status() == 429
                                ? "The limit is the vendor's own. Wait, or check your quota there."
                                : "Check the model's name, and that the key may use the model.");
    }

    private static String rate(long requests, long seconds) {
        return "(" + Words.count(requests, "request") + " in " + Durations.format(seconds) + ")";
    }
}
