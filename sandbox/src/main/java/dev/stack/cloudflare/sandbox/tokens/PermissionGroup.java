package dev.stack.cloudflare.sandbox.tokens;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.core.value.Json;
import java.util.Arrays;
import java.util.Optional;

/** The permission groups that the sandbox knows. Only the id of the first is Cloudflare's own. */
enum PermissionGroup {
    GATEWAY_RUN("644535f4ed854494a59cb289d634b257", "AI Gateway Run"),
    GATEWAY_READ("00000000000000000000000000000001", "AI Gateway Read"),
    GATEWAY_WRITE("00000000000000000000000000000002", "AI Gateway Write"),
    SECRETS_READ("00000000000000000000000000000003", "Secrets Store Read"),
    SECRETS_WRITE("00000000000000000000000000000004", "Secrets Store Write"),
    TOKENS_WRITE("00000000000000000000000000000005", "Account API Tokens Write"),
    WORKERS_AI_READ("00000000000000000000000000000006", "Workers AI Read");

    private final String id;
    private final String title;

    PermissionGroup(String id, String title) {
        this.id = id;
        this.title = title;
    }

    static Optional<PermissionGroup> of(JsonNode reference) {
        return Arrays.stream(values())
                .filter(group -> group.id.equals(Json.text(reference, "id")))
                .findFirst();
    }

    ObjectNode toJson() {
        return Json.object().put("id", id).put("name", title);
    }
}
