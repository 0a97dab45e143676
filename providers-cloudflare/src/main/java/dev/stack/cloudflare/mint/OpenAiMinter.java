package dev.stack.cloudflare.mint;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.core.value.Json;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import okhttp3.HttpUrl;

/** Each key has a service account of its own, since deleting the account is the one sure way to revoke the key. */
final class OpenAiMinter implements Minter {
    private static final Vendor VENDOR =
            new Vendor("openai", "OpenAI", "api.openai.com", "OPENAI_ADMIN_KEY", "/v1/models", true, 32);
    private static final String ACCOUNTS = "service_accounts";
    private static final String KEYS = "api_keys";

    @Override
    public Vendor vendor() {
        return VENDOR;
    }

    @Override
    public Minted mint(VendorApi api, MintTerms terms, String name, Instant now) {
        ObjectNode body = terms.cents() == 0 ? Json.object() : limit(terms.cents());
        terms.expiresAfter().ifPresent(lifetime -> body.put("expires_in_seconds", lifetime.toSeconds()));
        JsonNode account = api.create(at(api, terms.project(), ACCOUNTS).build(), body.put("name", name));
        JsonNode key = account.path("api_key");
        return new Minted(
                new VendorKey(
                        terms.project(), api.id(key, "id"), api.id(account, "id"), name, now, true, terms.cents()),
                api.value(key, "value"));
    }

    @Override
    public List<VendorKey> list(VendorApi api, String project) {
        return api
                .pages("id", soFar -> {
                    HttpUrl.Builder page = at(api, project, ACCOUNTS).addQueryParameter("limit", "100");
                    return (soFar.isEmpty()
                                    ? page
                                    : page.addQueryParameter("after", Json.text(soFar.get(soFar.size() - 1), "id")))
                            .build();
                })
                .stream()
                .map(account -> new VendorKey(
                        project,
                        "",
                        Json.text(account, "id"),
                        Json.text(account, "name"),
                        created(account),
                        true,
                        VendorKey.UNTOLD))
                .toList();
    }

    @Override
    public Optional<VendorKey> find(VendorApi api, String project, String id, Instant now) {
        return api.find(at(api, project, KEYS)
                        .addPathSegment(id)
                        .addQueryParameter("include_disabled", "true")
                        .build())
                .map(key -> {
                    JsonNode account = key.at("/owner/service_account");
                    boolean expired = key.path("expires_at").isNumber()
                            && key.path("expires_at").asLong() <= now.getEpochSecond();
                    return new VendorKey(
                            project,
                            api.id(key, "id"),
                            Json.text(account, "id"),
                            Json.text(account, "name"),
                            created(key),
                            !expired && !Json.text(key, "status").equals("inactive"),
                            VendorKey.UNTOLD);
                });
    }

    @Override
    public void setBudget(VendorApi api, String project, String id, long cents) {
        api.update("POST", at(api, project, KEYS).addPathSegment(id).build(), limit(cents));
    }

    @Override
    public void revoke(VendorApi api, VendorKey key) {
        // A key that was revoked by hand may no longer name its account, which the list then shows by name.
        if (!key.handle().isEmpty()) {
            api.delete(at(api, key.project(), ACCOUNTS)
                    .addPathSegment(key.handle())
                    .build());
        }
    }

    private static ObjectNode limit(long cents) {
        ObjectNode limit =
                Json.object().put("currency", "USD").put("interval", "month").put("threshold_amount", cents);
        return Json.object().set("spend_limit", cents == 0 ? NullNode.getInstance() : limit);
    }

    private static Instant created(JsonNode row) {
        return Instant.ofEpochSecond(row.path("created_at").asLong());
    }

    private static HttpUrl.Builder at(VendorApi api, String project, String collection) {
        return api.url("/v1/organization/projects").addPathSegment(project).addPathSegment(collection);
    }
}
