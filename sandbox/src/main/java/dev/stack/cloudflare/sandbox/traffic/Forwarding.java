package dev.stack.cloudflare.sandbox.traffic;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.gateways.KeySlot;
import dev.stack.cloudflare.sandbox.vendors.KeyVerdict;
import dev.stack.cloudflare.sandbox.vendors.Model;
import dev.stack.cloudflare.sandbox.vendors.Prices;
import dev.stack.cloudflare.sandbox.vendors.RequestFormat;
import dev.stack.cloudflare.sandbox.vendors.VendorCall;
import dev.stack.cloudflare.sandbox.wire.ApiError;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.core.value.Json;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Takes a request to one model: spend rules, the key, the key's rate limit, the vendor with retries, and the log.
 *
 * @param facts collects the members of the log entry
 */
record Forwarding(GatewayRequest request, VendorCall call, Model model, ObjectNode facts) {
    static final String KEY_ALIAS = "cf-aig-byok-alias";

    Forwarding(GatewayRequest request, VendorCall call) {
        this(request, call, call.model(), Json.object());
    }

    AttemptResult send(Retries retries) {
        AttemptResult outcome;
        try {
            String keySlug = model.keySlug(request.account).orElseThrow(() -> {
                note("no such provider");
                return GatewayError.noSuchProvider();
            });
            List<WindowCounter> spending = new SpendRules(request, model).require();
            ServiceReply reply = ask(payment(keySlug), retries);
            BigDecimal cost =
                    reply.status() < 400 ? call.format().flatMap(this::meter).orElse(BigDecimal.ZERO) : BigDecimal.ZERO;
            spending.forEach(counter -> counter.add(cost));
            outcome = new AttemptResult(model, reply, cost, false);
        } catch (ApiError refusal) {
            outcome = new AttemptResult(
                    model, refusal.reply(), BigDecimal.ZERO, refusal.reply().status() == 429);
        }
        request.record(call, outcome.reply(), facts);
        return outcome;
    }

    /** Pays with the request's own key, else a stored one, else Cloudflare's credits. */
    private Supplier<ServiceReply> payment(String keySlug) {
        if (!call.ownCredentials().isEmpty()) {
            note("the request's own key displaces any stored one");
            return call::withOwnKey;
        }

        String alias = call.request().header(KEY_ALIAS);
        KeySlot slot = new KeySlot(request.gatewayId, keySlug, alias.isEmpty() ? "default" : alias);
        List<String> aliases = slot.providerConfigs(request.account).stream()
                .map(config -> Json.text(config, "alias"))
                .toList();
        if (!aliases.isEmpty() && !aliases.contains(slot.alias())) {
            note("no key has the alias " + slot.alias());
            throw GatewayError.of(
                    400, 2040, "No key has this alias. Configured aliases: " + String.join(", ", aliases));
        }
        Optional<ObjectNode> secret = slot.served(request.account);
        if (secret.isPresent()) {
            note("the stored key with the alias " + slot.alias());
            use(slot.config(request.account).orElseThrow());
            facts.put("byok", slot.alias());
            return () -> call.withStoredKey(secret.get());
        }
        if (model.provider().equals("workers-ai")
                && !request.setting("workers_ai_billing_mode").asText("").equals("unified")) {
            note("needs no key, and is billed to the account");
            return () -> call.withStoredKey(KeyVerdict.VALID);
        }
        boolean byokOnly = request.setting("byok_only").asBoolean();
        if (byokOnly || call.request().header("cf-aig-no-wholesale").equals("true")) {
            note("no stored key, and " + (byokOnly ? "'byokOnly'" : "only this test")
                    + " forbids Cloudflare's credits");
            throw GatewayError.of(400, 2044, "No key is stored for this provider, and Unified Billing is not allowed");
        }
        note("no stored key, so Cloudflare's credits pay");
        facts.put("wholesale", true);
        return () -> call.withStoredKey(KeyVerdict.VALID);
    }

    private void use(ObjectNode config) {
        JsonNode limit = config.path("rate_limit");
        long seconds = config.path("rate_limit_period").asLong();
        WindowCounter counter = WindowCounter.fixed(request, "key " + Json.text(config, "id"), seconds);
        if (limit.asLong() > 0 && !counter.admits("the key's rate limit", limit)) {
            throw GatewayError.rateLimited();
        }
        config.put(
                "last_used_at", LocalDate.ofInstant(request.now, ZoneOffset.UTC).toString());
    }

    private ServiceReply ask(Supplier<ServiceReply> vendor, Retries retries) {
        long waited = 0;
        int tried = 1;
        ServiceReply reply = vendor.get();
        while (tried < retries.tries() && retries.worthAnother().test(reply.status())) {
            waited += retries.waitAfter(tried++);
            reply = vendor.get();
        }
        facts.put("duration", waited);
        note("answered " + reply.status() + (tried > 1 ? " after " + tried + " tries" : "")
                + (waited > 0 ? " and " + waited + " ms of waiting" : ""));
        return reply;
    }

    /** Logs the tokens, and the cost where there is a price. */
    private Optional<BigDecimal> meter(RequestFormat format) {
        Optional<Prices> custom = Json.parse(call.request().header("cf-aig-custom-cost"))
                .filter(JsonNode::isObject)
                .map(own -> new Prices(price(own.path("per_token_in")), price(own.path("per_token_out"))));
        Optional<BigDecimal> cost = custom.or(() -> Prices.of(model))
                .map(prices -> prices.cost(RequestFormat.TOKENS_IN, format.tokensOut()));
        facts.put("tokens_in", RequestFormat.TOKENS_IN)
                .put("tokens_out", format.tokensOut())
                .put("cost", cost.orElse(null))
                .put("custom_cost", custom.isPresent());
        return cost;
    }

    /** By way of a double, which bounds the exponent that a header can bring. */
    private static BigDecimal price(JsonNode number) {
        double dollars = number.asDouble();
        return Double.isFinite(dollars) && dollars > 0 ? BigDecimal.valueOf(dollars) : BigDecimal.ZERO;
    }

    private void note(String step) {
        request.note(model.label() + ": " + step);
    }
}
