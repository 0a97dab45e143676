package dev.stack.cloudflare.customprovider;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.Read;
import dev.stack.core.mark.Comment;
import dev.stack.core.schema.Property;
import dev.stack.core.schema.Wire;
import dev.stack.core.value.Json;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A custom provider as Cloudflare has it, in the file's terms. */
public final class LiveProvider {
    /** An account that lacks the feature has no custom providers, which matters only to a file that declares one. */
    public static final Read READ = Read.list(CustomProviderType.LIST).ifAvailable();

    public static final Property NOTE = CustomProviderType.DESCRIPTION;

    private final JsonNode row;

    private LiveProvider(JsonNode row) {
        this.row = row;
    }

    public static List<LiveProvider> allOf(Account account) {
        return account.rows(CustomProviderType.LIST).stream()
                .map(LiveProvider::new)
                .toList();
    }

    public String slug() {
        return Json.text(row, CustomProviderType.SLUG.wireName());
    }

    public Comment comment() {
        return DeclaredProvider.commentOf(row);
    }

    /** Normalised, and without a name that only repeats the slug. */
    public Map<Property, JsonNode> settings() {
        Map<Property, JsonNode> settings = new LinkedHashMap<>();
        settings.put(CustomProviderType.SLUG, TextNode.valueOf(slug()));
        for (Property property : CustomProviderType.PLAIN) {
            JsonNode value = Wire.read(property, row.path(property.wireName()));
            if (!(value.isTextual() && value.asText().equals(slug()))) {
                settings.put(property, value);
            }
        }
        settings.put(CustomProviderType.HEADERS, DeclaredProvider.headersOf(row));
        return settings;
    }
}
