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

/** Tells why a question got no completion, in the terms of the stack file and with the remedy. */
public final class FailureExplanation {
    private static final Pattern SPEND_RULE = Pattern.compile("rule '([^']+)'");
    private static final int API_DENIES_TOKEN = 10_000;

    private final StageGateway gateway;
    private final CallResult answer;
    private final CallRequest question;
    private final Http.Reply reply;

    /** What was said, to follow a message. */
    private final String said;

    private FailureExplanation(StageGateway gateway, CallResult answer) {
        this.gateway = gateway;
        this.answer = answer;
        this.question = answer.question();
        this.reply = answer.reply();
        Redactor redactor = gateway.api().surroundings().redactor();
        // Vendors repeat the model's name, unless what was typed in its place is a secret.
        if (redactor.scrubOutput(question.model()).equals(question.model()) && !SourceFile.holdsKey(question.name())) {
            redactor.allow(question.model());
        }
        this.said = " (" + GatewayClient.quote(reply, redactor) + ")";
    }

    public static Diagnostic of(StageGateway gateway, CallResult answer) {
        return new FailureExplanation(gateway, answer).explain();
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
        if (question.isModelAlias() && ofApi.isObject()) {
            return unanswered();
        }
        return GatewayClient.isByPolicy(reply)
                ? PolicyRefusal.of(gateway, question).explain(reply)
                : byVendor();
    }

    private Diagnostic byGateway(int code) {
        return switch (code) {
            case GatewayClient.BAD_TOKEN_CODE ->
                Diagnostic.error(
                        "the gateway refused " + GatewayClient.TOKEN + said,
                        "Set it to a token of this account with the permission AI Gateway Run. A new token can take a minute."
                                + (question.isModelAlias()
                                        ? " For a model alias, a rejected provider key looks the same."
                                        : ""));
            case 2003 -> rateLimit();
            case 2041, 2045 -> spendLimit();
            case 2040 -> reply.status() == 403 ? unpriced() : missingKey();
            case 2021, 2044, 2049, 2052 -> missingKey();
            case 2005 -> question.isDirect() ? byVendor() : unanswered();
            case 2008 ->
                Diagnostic.error(
                        "the gateway knows no provider '" + question.provider() + "'",
                        gateway.customProvider(question.provider())
                                .map(slug -> "Requests call that custom provider '" + slug + "'.")
                                .orElseGet(() -> ProviderSlugs.remedy(question.provider())));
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

    /** Three kinds of limit share one code, so all that exist are named. */
    private Diagnostic rateLimit() {
        List<String> limits = new ArrayList<>();
        JsonNode settings = gateway.settings();
        long own = settings.path("rate_limiting_limit").asLong();
        if (own > 0) {
            limits.add("the gateway's 'rateLimitingLimit' "
                    + rate(own, settings.path("rate_limiting_interval").asLong()));
        }
        for (StoredKey key : gateway.inventory().keys()) {
            boolean mayServe = question.isDirect()
                    ? gateway.key(question.provider(), question.keyAlias()).equals(Optional.of(key))
                    : key.name().gateway().equals(gateway.id()) && key.name().hasDefaultAlias();
            key.config()
                    .filter(config -> mayServe && config.rateLimit() > 0)
                    .ifPresent(config -> limits.add("the 'rateLimit' of the key '" + key.label() + "' "
                            + rate(config.rateLimit(), config.rateLimitPeriod())));
        }
        if (question.isRoute()
                && !gateway.declares("routes").path(question.name()).has("models")) {
            limits.add("a rate element of the route '" + question.name() + "'");
        }
        String message = "a rate limit is used up: "
                + (limits.isEmpty() ? "none that the stage sets" + said : Words.either(limits));
        String remedy = "Wait for the next interval, or raise the limit.";
        return own > 0 ? gateway.error(message, remedy, "rateLimitingLimit") : Diagnostic.error(message, remedy);
    }

    private Diagnostic spendLimit() {
        Matcher rule = SPEND_RULE.matcher(reply.body());
        String id = rule.find() ? rule.group(1) : "";
        return gateway.error(
                (id.isEmpty() ? "a spend limit" : "the spend limit '" + id + "'") + " is used up" + said,
                "Wait until its window has passed, or raise its 'limit' under 'spendLimits'.",
                "spendLimits",
                id);
    }

    private Diagnostic unpriced() {
        return gateway.error(
                "the gateway has 'spendLimits', and so refuses a provider that it cannot price" + said,
                "Use a budget under 'policies' instead, or give this provider a gateway without 'spendLimits'.",
                "spendLimits");
    }

    private Diagnostic missingKey() {
        if (!question.isDirect()) {
            return unanswered();
        }
        String provider = question.provider();
        if (provider.equals(ProviderSlugs.KEYLESS)) {
            return gateway.error(
                    "the gateway would bill Workers AI to Cloudflare's credits, which 'stack call' never spends" + said,
                    "Set 'workersAiBillingMode: postpaid' and apply, or send a request of your own.",
                    "workersAiBillingMode");
        }
        String message = "the key is missing: the gateway has none for " + provider + " with the alias '"
                + question.keyAlias() + "'";
        List<String> others = gateway.keys(provider).stream()
                .filter(key -> key.config().isPresent())
                .map(key -> "--alias " + key.name().alias())
                .toList();
        return Diagnostic.error(
                message,
                gateway.key(provider, question.keyAlias())
                        .map(key -> key.status() == StoredKey.Status.DISABLED
                                ? "The file switches '" + key.label() + "' off. Remove its 'enabled: false', and apply."
                                : "Run 'stack apply' to put the key '" + key.label() + "' in place.")
                        .orElse("Declare an AiGatewayProviderKey for it and apply"
                                + (others.isEmpty() ? "." : ", or pass " + Words.either(others) + ".")));
    }

    /** A route or a model alias is missing, or none of its models answered. */
    private Diagnostic unanswered() {
        String property = question.isRoute() ? "routes" : "modelAliases";
        String named = (question.isRoute() ? "route '" : "model alias '") + question.name() + "'";
        JsonNode declared = gateway.declares(property).path(question.name());
        Optional<List<String>> live = gateway.list(question.isRoute() ? "routes" : "model_aliases")
                .map(rows -> rows.stream().map(row -> Json.text(row, "name")).toList());
        if (live.isPresent() && !live.get().contains(question.name())) {
            String other = live.get().isEmpty()
                    ? "Declare it under '" + property + "', and apply."
                    : Suggestions.remedy(question.name(), live.get());
            return Diagnostic.error(
                    "the gateway has no " + named, declared.isObject() ? "Run 'stack apply' first." : other);
        }
        List<String> keyless = gateway.providersOf(question.name()).stream()
                .filter(provider -> question.isRoute()
                        && !provider.equals(ProviderSlugs.KEYLESS)
                        && gateway.key(provider, ProviderConfig.DEFAULT_ALIAS)
                                .flatMap(StoredKey::config)
                                .isEmpty())
                .toList();
        return gateway.error(
                "no model of the " + named + " answered" + said
                        + (keyless.isEmpty() ? "" : ", and the key is missing for " + String.join(", ", keyless)),
                "Each needs a key with the alias 'default'. Call each model by itself to see why it fails.",
                property,
                question.name());
    }

    private Diagnostic byVendor() {
        if (reply.status() / 100 == 2) {
            return Diagnostic.error(
                    "the reply is not a chat completion" + said, "Check the address, and any proxy in between.");
        }
        if (!question.isDirect()) {
            return unanswered();
        }
        String provider = answer.provider().orElseThrow();
        Optional<StoredKey> key = gateway.key(provider, question.keyAlias())
                .filter(found -> found.config().isPresent());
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
