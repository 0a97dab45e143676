package dev.stack.cloudflare.account;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.api.Api;
import dev.stack.core.value.Json;

/** A Secrets Store. */
public record Store(String id, String name) {
    public static Store of(JsonNode row) {
        return new Store(Json.text(row, "id"), Json.text(row, "name"));
    }

    /** Creates the account's first store. Whoever loses a race for it gets the winner's. */
    public static Store createFirst(String name, Api api) {
        return of(api.create(
                () -> api.object(Endpoints.STORES.post(() -> Json.object().put("name", name))),
                () -> api.list(Endpoints.STORES).stream().findFirst()));
    }
}
