package dev.stack.cloudflare.mint;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.account.Rows;
import dev.stack.core.value.Json;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;

/** The keys of the default workspace, each known by its hash. */
final class OpenRouterMinter implements Minter {
    private static final Vendor VENDOR = new Vendor(
            "openrouter", "OpenRouter", "openrouter.ai", "OPENROUTER_MANAGEMENT_KEY", "/api/v1/key", false, 64);
    private static final String KEYS = "/api/v1/keys";
    private static final String HASH = "hash";

    @Override
    public Vendor vendor() {
        return VENDOR;
    }

    @Override
    public Minted mint(VendorApi api, MintTerms terms, String name, Instant now) {
        ObjectNode body = terms.cents() == 0 ? Json.object() : limit(terms.cents());
        terms.expiresAfter()
                .ifPresent(lifetime -> body.put(
                        "expires_at",
                        now.plus(lifetime).truncatedTo(ChronoUnit.SECONDS).toString()));
        JsonNode reply = api.create(api.url(KEYS).build(), body.put("name", name));
        return new Minted(keyOf(api, reply.path("data"), now), api.value(reply, "key"));
    }

    @Override
    public List<VendorKey> list(VendorApi api, String project) {
        return api
                .pages(
                        HASH,
                        soFar -> api.url(KEYS)
                                .addQueryParameter("include_disabled", "true")
                                .addQueryParameter("offset", String.valueOf(soFar.size()))
                                .build())
                .stream()
                .map(row -> keyOf(api, row, Instant.EPOCH))
                .toList();
    }

    @Override
    public Optional<VendorKey> find(VendorApi api, String project, String id, Instant now) {
        return api.find(api.url(KEYS).addPathSegment(id).build()).map(reply -> keyOf(api, reply.path("data"), now));
    }

    @Override
    public void setBudget(VendorApi api, String project, String id, long cents) {
        api.update("PATCH", api.url(KEYS).addPathSegment(id).build(), limit(cents));
    }

    @Override
    public void revoke(VendorApi api, VendorKey key) {
        api.delete(api.url(KEYS).addPathSegment(key.handle()).build());
    }

    private static ObjectNode limit(long cents) {
        return cents == 0
                ? Json.object().putNull("limit").putNull("limit_reset")
                : Json.object().put("limit", BigDecimal.valueOf(cents, 2)).put("limit_reset", "monthly");
    }

    private static VendorKey keyOf(VendorApi api, JsonNode row, Instant now) {
        String hash = api.id(row, HASH);
        boolean expired = Rows.time(Json.text(row, "expires_at"))
                .filter(end -> !end.isAfter(now))
                .isPresent();
        return new VendorKey(
                "",
                hash,
                hash,
                Json.text(row, "name"),
                Rows.time(Json.text(row, "created_at")).orElse(Instant.EPOCH),
                !expired && !row.path("disabled").asBoolean(),
                row.has("limit") ? Math.round(row.path("limit").asDouble() * 100) : VendorKey.UNTOLD);
    }
}
