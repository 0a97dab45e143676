package dev.stack.cloudflare.sandbox.secrets;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.storage.AccountData;
import dev.stack.cloudflare.sandbox.storage.Ids;
import dev.stack.cloudflare.sandbox.storage.Table;
import dev.stack.cloudflare.sandbox.vendors.KeyVerdict;
import dev.stack.cloudflare.sandbox.wire.ApiError;
import dev.stack.cloudflare.sandbox.wire.EndpointContext;
import dev.stack.cloudflare.sandbox.wire.Timestamps;
import dev.stack.core.value.Json;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** The life of a secret, shared by the Secrets Store and the provider configs that reach into it. */
public record SecretLifecycle(EndpointContext context) {
    private static final int MAX_NAME = 255;
    private static final int MAX_COMMENT = 255;
    private static final int MAX_VALUE_BYTES = 65_536;
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9_-]+");
    private static final Set<String> SCOPES =
            Set.of("workers", "ai_gateway", "dex", "access", "containers", "websearch");

    public ObjectNode create(String store, JsonNode fields) {
        String name = Json.text(fields, "name");
        require(!name.isEmpty(), "secret_name_empty");
        require(name.length() <= MAX_NAME, "secret_name_too_long");
        require(NAME.matcher(name).matches(), "secret_name_invalid");
        check(fields);
        if (isTaken(store, name)) {
            throw new ApiError(400, 1003, "secret_name_already_exists: " + name);
        }
        int quota = context.options().secretQuota();
        if (context.account().liveSecrets().size() >= quota) {
            throw new ApiError(400, 1003, "maximum_secrets_exceeded: max " + quota);
        }
        ObjectNode secret = Json.object()
                .put("id", Ids.hex())
                .put("name", name)
                .put("store_id", store)
                .put("created", context.now())
                .putNull("comment")
                .putNull("scopes");
        write(secret, fields);
        startPending(secret);
        context.account().addSecret(secret);
        return secret;
    }

    /** The copy keeps the original's comment and scopes unless the fields give others. */
    ObjectNode duplicate(ObjectNode original, JsonNode fields) {
        ObjectNode merged = original.deepCopy().retain("comment", "scopes");
        fields.forEachEntry(merged::set);
        ObjectNode copy = create(Json.text(original, "store_id"), merged);
        Table.notes(copy).setAll(Table.notes(original).deepCopy().retain("hash", "verdict"));
        return copy;
    }

    public ObjectNode patch(ObjectNode secret, JsonNode fields) {
        check(fields);
        require(!fields.has("comment") || !Json.text(fields, "comment").isEmpty(), "secret_comment_empty");
        write(secret, fields);
        if (fields.has("value") && context.has(Quirk.PATCH_RETURNS_TO_PENDING)) {
            startPending(secret);
        }
        return secret;
    }

    void delete(ObjectNode secret) {
        if (context.has(Quirk.DELETED_SECRETS_LISTED)) {
            context.account().markDeleted(secret);
        } else {
            context.account().removeSecret(secret);
        }
    }

    /** Deletes the secret that a provider config points to. */
    public void deleteBehind(JsonNode config) {
        find(Json.text(config, "secret_id")).ifPresent(this::delete);
    }

    Optional<ObjectNode> find(String id) {
        return context.account().secrets.find(id).filter(secret -> !AccountData.isDeleted(secret));
    }

    public boolean isUsable(ObjectNode secret) {
        return Table.note(secret, "usableAt").compareTo(context.now()) <= 0;
    }

    public void bind(ObjectNode secret) {
        Table.notes(secret).putIfAbsent("boundAt", TextNode.valueOf(context.now()));
    }

    public ObjectNode view(ObjectNode secret) {
        ObjectNode view = Table.shown(secret);
        if (AccountData.isDeleted(secret)) {
            return view;
        }
        boolean awaitsBinding = context.has(Quirk.SECRET_STAYS_PENDING);
        boolean active = isUsable(secret)
                && !(awaitsBinding && Table.note(secret, "boundAt").isEmpty());
        if (active && context.has(Quirk.ACTIVATION_MOVES_MODIFIED)) {
            String bound = awaitsBinding ? Table.note(secret, "boundAt") : "";
            view.put(
                    "modified",
                    Collections.max(List.of(Json.text(secret, "modified"), Table.note(secret, "usableAt"), bound)));
        }
        return view.put("status", active ? "active" : "pending");
    }

    private boolean isTaken(String store, String name) {
        if (!context.has(Quirk.SECRET_NAMES_IGNORE_CASE)) {
            return context.account().secretNamed(store, name).isPresent();
        }
        return context.account().liveSecrets().stream()
                .anyMatch(other -> Json.text(other, "store_id").equals(store)
                        && Json.text(other, "name").equalsIgnoreCase(name));
    }

    private void write(ObjectNode secret, JsonNode fields) {
        secret.put("modified", context.now());
        String comment = Json.text(fields, "comment");
        if (!comment.isEmpty()) {
            int kept = Math.min(comment.length(), context.options().commentLimit());
            secret.put("comment", comment.substring(0, kept));
        }
        if (fields.has("scopes")) {
            JsonNode scopes = fields.path("scopes");
            secret.set("scopes", scopes.isNull() ? scopes : Json.array(new TreeSet<>(Json.texts(scopes))));
        }
        if (fields.has("value")) {
            String value = Json.text(fields, "value");
            Table.notes(secret)
                    .put("hash", context.account().hash(value))
                    .put("verdict", KeyVerdict.of(value).name());
        }
    }

    private void startPending(ObjectNode secret) {
        Instant usableAt = context.time().now().plus(context.options().pending());
        Table.notes(secret).put("usableAt", Timestamps.format(usableAt));
    }

    private static void check(JsonNode fields) {
        String value = Json.text(fields, "value");
        require(!fields.has("value") || !value.isEmpty(), "secret_value_empty");
        require(value.getBytes(UTF_8).length <= MAX_VALUE_BYTES, "secret_value_too_long");
        require(Json.text(fields, "comment").length() <= MAX_COMMENT, "secret_comment_too_long");
        require(SCOPES.containsAll(Json.texts(fields.path("scopes"))), "secret_scope_invalid");
    }

    private static void require(boolean fine, String message) {
        if (!fine) {
            throw new ApiError(400, 1001, message);
        }
    }
}
