package dev.stack.cloudflare.mint;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.api.Vendor;
import dev.stack.cloudflare.credential.Budget;
import dev.stack.cloudflare.credential.IssuedKey;
import dev.stack.cloudflare.credential.Terms;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.value.Json;
import dev.stack.core.value.Parallel;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import okhttp3.HttpUrl;

/** Each key has a service account of its own, since deleting the account is the one sure way to revoke the key. */
final class OpenAiMinter extends Minter {
    private static final String ACCOUNTS = "service_accounts";
    private static final String KEYS = "api_keys";
    private static final String LIMIT = "spend_limit";
    private static final String EXPIRY = "expires_at";

    OpenAiMinter(String prefix) {
        super(Vendor.OPENAI, prefix);
    }

    @Override
    NewKey mint(VendorApi api, Terms terms, String name, Instant now) {
        ObjectNode body = terms.budget().equals(Budget.NONE) ? Json.object() : limit(terms.budget());
        terms.expiresAfter().ifPresent(lifetime -> body.put("expires_in_seconds", lifetime.toSeconds()));
        JsonNode account = api.create(
                url(api, terms.project(), ACCOUNTS).build(),
                body.put("name", name),
                "If this is OpenAI's Default project, name another: that one takes no service accounts.");
        JsonNode key = account.path("api_key");
        return new NewKey(
                IssuedKey.minted(
                        terms.project(),
                        api.id(key, "id"),
                        api.id(account, "id"),
                        name,
                        true,
                        IssuedKey.Settings.UNTOLD),
                api.value(key, "value"),
                /* leftStray= */ false);
    }

    /** The accounts have the names, and the keys have the terms. Two lists serve all the keys of a project. */
    @Override
    public List<IssuedKey> list(Api cloudflare, String project) {
        VendorApi api = at(cloudflare);
        Supplier<List<JsonNode>> accounts = Parallel.start(() -> pages(api, url(api, project, ACCOUNTS)));
        Map<String, JsonNode> keys = new HashMap<>();
        pages(
                        api,
                        url(api, project, KEYS)
                                .addQueryParameter("status", "all")
                                .addQueryParameter("owner_project_access", "any"))
                .forEach(
                        key -> keys.merge(Json.text(key.at("/owner/service_account"), "id"), key, OpenAiMinter::older));
        Instant now = cloudflare.serverTime();
        return accounts.get().stream()
                .map(account -> keyOf(
                        project, account, keys.getOrDefault(Json.text(account, "id"), MissingNode.getInstance()), now))
                .toList();
    }

    @Override
    public Optional<IssuedKey> find(Api cloudflare, String project, String id) {
        VendorApi api = at(cloudflare);
        return api.find(url(api, project, KEYS)
                        .addPathSegment(id)
                        .addQueryParameter("include_disabled", "true")
                        .build())
                // A key that was revoked by hand may no longer name its account, and there is then nothing to delete.
                .filter(key -> key.at("/owner/service_account").hasNonNull("id"))
                .map(key -> keyOf(project, key.at("/owner/service_account"), key, cloudflare.serverTime()));
    }

    @Override
    public void setBudget(Api cloudflare, IssuedKey key, Budget budget) {
        VendorApi api = at(cloudflare);
        if (key.id().isEmpty()) {
            throw new StackException(
                    "OpenAI does not list the key of " + key.name() + " yet",
                    "Run the command again in a few minutes.");
        }
        api.update(
                "POST", url(api, key.project(), KEYS).addPathSegment(key.id()).build(), limit(budget));
    }

    @Override
    public boolean revoke(Api cloudflare, IssuedKey key) {
        VendorApi api = at(cloudflare);
        return api.delete(url(api, key.project(), ACCOUNTS)
                        .addPathSegment(key.handle())
                        .build())
                == VendorApi.Deletion.CONFIRMED;
    }

    /** Somebody may have given an account further keys. Ours came with the account. */
    private static JsonNode older(JsonNode one, JsonNode other) {
        return other.path("created_at").asLong() < one.path("created_at").asLong() ? other : one;
    }

    /** The list of keys may lag behind that of the accounts, so a new account without a key counts as working. */
    private IssuedKey keyOf(String project, JsonNode account, JsonNode key, Instant now) {
        Optional<Instant> expires = Optional.ofNullable(key.get(EXPIRY))
                .map(end -> end.isNumber() ? Instant.ofEpochSecond(end.asLong()) : Instant.MAX);
        Optional<Budget> budget = Optional.ofNullable(key.get(LIMIT))
                .map(limit -> new Budget(limit.path("threshold_amount").asLong(), Budget.Period.MONTHLY));
        boolean works = key.isMissingNode()
                ? Instant.ofEpochSecond(account.path("created_at").asLong())
                        .plus(listLag())
                        .isAfter(now)
                : expires.orElse(Instant.MAX).isAfter(now)
                        && !Json.text(key, "status").equals("inactive")
                        && !Json.text(key, "owner_project_access").equals("inactive");
        return IssuedKey.minted(
                project,
                Json.text(key, "id"),
                Json.text(account, "id"),
                Json.text(account, "name"),
                works,
                IssuedKey.Settings.ofKey(budget, expires));
    }

    private static List<JsonNode> pages(VendorApi api, HttpUrl.Builder collection) {
        HttpUrl first = collection.addQueryParameter("limit", "100").build();
        return api.pages(
                "id",
                soFar -> soFar.isEmpty()
                        ? first
                        : first.newBuilder()
                                .addQueryParameter("after", Json.text(soFar.get(soFar.size() - 1), "id"))
                                .build());
    }

    private static ObjectNode limit(Budget budget) {
        ObjectNode limit =
                Json.object().put("currency", "USD").put("interval", "month").put("threshold_amount", budget.cents());
        return Json.object().set(LIMIT, budget.equals(Budget.NONE) ? NullNode.getInstance() : limit);
    }

    private static HttpUrl.Builder url(VendorApi api, String project, String collection) {
        return api.url("/v1/organization/projects").addPathSegment(project).addPathSegment(collection);
    }
}
