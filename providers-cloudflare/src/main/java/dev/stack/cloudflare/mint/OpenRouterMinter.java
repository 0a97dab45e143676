package dev.stack.cloudflare.mint;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.account.Rows;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.api.Vendor;
import dev.stack.cloudflare.credential.Budget;
import dev.stack.cloudflare.credential.IssuedKey;
import dev.stack.cloudflare.credential.Terms;
import dev.stack.core.value.Json;
import dev.stack.core.value.Words;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import okhttp3.HttpUrl;

/** The keys of the default workspace, each known by its hash. */
final class OpenRouterMinter extends Minter {
    private static final String KEYS = "/api/v1/keys";
    private static final String HASH = "hash";
    private static final String EXPIRY = "expires_at";
    private static final String LIMIT = "limit";
    private static final String PERIOD = "limit_reset";

    OpenRouterMinter(String prefix) {
        super(Vendor.OPENROUTER, prefix);
    }

    @Override
    NewKey mint(VendorApi api, Terms terms, String name, Instant now) {
        ObjectNode body = terms.budget().equals(Budget.NONE) ? Json.object() : limit(terms.budget());
        terms.expiresAfter()
                .ifPresent(lifetime -> body.put(
                        EXPIRY,
                        now.plus(lifetime).truncatedTo(ChronoUnit.SECONDS).toString()));
        JsonNode reply = api.create(api.url(KEYS).build(), body.put("name", name));
        String hash = api.id(reply.path("data"), HASH);
        return new NewKey(
                IssuedKey.minted("", hash, hash, name, true, IssuedKey.Settings.UNTOLD),
                api.value(reply, "key"),
                /* leftStray= */ false);
    }

    @Override
    public List<IssuedKey> list(Api cloudflare, String project) {
        VendorApi api = at(cloudflare);
        return api
                .pages(
                        HASH,
                        soFar -> api.url(KEYS)
                                .addQueryParameter("include_disabled", "true")
                                .addQueryParameter("offset", String.valueOf(soFar.size()))
                                .build())
                .stream()
                .map(row -> keyOf(api, row, cloudflare.serverTime()))
                .toList();
    }

    @Override
    public Optional<IssuedKey> find(Api cloudflare, String project, String id) {
        VendorApi api = at(cloudflare);
        return api.find(url(api, id)).map(reply -> keyOf(api, reply.path("data"), cloudflare.serverTime()));
    }

    @Override
    public void setBudget(Api cloudflare, IssuedKey key, Budget budget) {
        VendorApi api = at(cloudflare);
        api.update("PATCH", url(api, key.id()), limit(budget));
    }

    @Override
    public boolean revoke(Api cloudflare, IssuedKey key) {
        VendorApi api = at(cloudflare);
        return api.delete(url(api, key.handle())) == VendorApi.Deletion.CONFIRMED;
    }

    private static HttpUrl url(VendorApi api, String hash) {
        return api.url(KEYS).addPathSegment(hash).build();
    }

    private static ObjectNode limit(Budget budget) {
        return budget.equals(Budget.NONE)
                ? Json.object().putNull(LIMIT).putNull(PERIOD)
                : Json.object()
                        .put(LIMIT, BigDecimal.valueOf(budget.cents(), 2))
                        .put(PERIOD, Words.label(budget.period()));
    }

    private static IssuedKey keyOf(VendorApi api, JsonNode row, Instant now) {
        String hash = api.id(row, HASH);
        Optional<Instant> expires = Optional.ofNullable(row.get(EXPIRY))
                .flatMap(end -> end.isNull() ? Optional.of(Instant.MAX) : Rows.time(end.asText()));
        Budget.Period period = Stream.of(Budget.Period.values())
                .filter(known -> Words.label(known).equals(Json.text(row, PERIOD)))
                .findFirst()
                .orElse(Budget.Period.NEVER);
        Optional<Budget> budget = Optional.ofNullable(row.get(LIMIT))
                .filter(limit -> row.has(PERIOD))
                .map(limit -> new Budget(Math.round(limit.asDouble() * 100), period));
        boolean works = expires.orElse(Instant.MAX).isAfter(now)
                && !row.path("disabled").asBoolean();
        return IssuedKey.minted(
                "", hash, hash, Json.text(row, "name"), works, IssuedKey.Settings.ofKey(budget, expires));
    }
}
