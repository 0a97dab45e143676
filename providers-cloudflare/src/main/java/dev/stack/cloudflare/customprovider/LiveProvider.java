package dev.stack.cloudflare.customprovider;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.Read;
import dev.stack.cloudflare.account.Session;
import dev.stack.cloudflare.api.Call;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.mark.Comment;
import dev.stack.core.mark.Mark;
import dev.stack.core.mark.Ownership;
import dev.stack.core.plan.Sight;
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

    LiveProvider(JsonNode row) {
        this.row = row;
    }

    /** The provider with that slug. It need not {@link #exists exist}. */
    static LiveProvider among(List<JsonNode> rows, String slug) {
        return new LiveProvider(Json.first(rows, "slug", slug).orElse(MissingNode.getInstance()));
    }

    public static LiveProvider of(String slug, Account account) {
        return among(account.rows(CustomProviderType.LIST), slug);
    }

    public static List<LiveProvider> allOf(Account account) {
        return account.rows(CustomProviderType.LIST).stream()
                .map(LiveProvider::new)
                .toList();
    }

    public String slug() {
        return text(CustomProviderType.SLUG.wireName());
    }

    /** Without a mark that was copied from another provider. */
    public Comment comment() {
        Comment comment = Comment.parse(text(NOTE.wireName()));
        boolean copied = comment.ownership() instanceof Mark mark && mark.isBoundToOtherThan(slug());
        return copied ? new Comment(Ownership.Nobody.UNMARKED, comment.note()) : comment;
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
        settings.put(CustomProviderType.HEADERS, headers());
        return settings;
    }

    boolean exists() {
        return !row.isMissingNode();
    }

    Call call() {
        return CustomProviderType.LIST.below(text("id"));
    }

    /** Its state changes with every write of the provider. Saved plans hash it, so its form never changes. */
    Sight sight() {
        String state = text("id") + " " + text("modified_at") + " " + text(NOTE.wireName());
        return Sight.of("custom provider", /* restsOn= */ true, exists() ? state : Sight.ABSENT);
    }

    StackException movedMeanwhile() {
        return Session.movedMeanwhile("the custom provider '" + slug() + "'");
    }

    JsonNode value(Property property) {
        return Wire.read(property.shape(), row.path(property.wireName()));
    }

    /** Cloudflare returns the headers as JSON inside a string. Any other text is taken to be a mask. */
    JsonNode headers() {
        String json = text(CustomProviderType.HEADERS.wireName());
        return Wire.read(CustomProviderType.HEADERS, Json.parse(json).orElse(MissingNode.getInstance()));
    }

    String text(String member) {
        return Json.text(row, member);
    }
}
