package dev.stack.cloudflare.drift;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.CopiedMarks;
import dev.stack.cloudflare.account.Facts;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.customprovider.CustomProviderType;
import dev.stack.cloudflare.customprovider.LiveProvider;
import dev.stack.cloudflare.gateway.GatewayType;
import dev.stack.core.plan.Change;
import dev.stack.core.resource.Resource;
import dev.stack.core.value.Json;
import dev.stack.core.value.Words;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Ties audit entries to resources: an entry concerns a resource if the two share a subject. A subject is an id that
 * Cloudflare generated, a secret's name, or a resource's key. Names are needed for a deleted object, whose id is no longer known.
 */
final class AuditSubjects {
    private static final Pattern GENERATED_ID = Pattern.compile("[0-9a-f][0-9a-f-]{31,35}");
    private static final Pattern GATEWAY_PATH = Pattern.compile(".*/ai-gateway/gateways/([^/]+)(?:/([^/]+).*)?");
    private static final List<String> COLLECTIONS = List.of("policies", "routes", "modelAliases");

    private AuditSubjects() {}

    /** A gateway's collections have endpoints of their own, so an edit of a route is not blamed for a setting. */
    static Set<String> of(Change change, Account account) {
        Set<String> subjects = of(change.type(), change.id(), account);
        COLLECTIONS.stream()
                .filter(change::shows)
                .forEach(name -> subjects.add(change.key() + "/" + Words.snakeCase(name)));
        return subjects;
    }

    static Set<String> of(String type, String id, Account account) {
        Set<String> subjects = new HashSet<>(Set.of(Resource.key(type, id)));
        if (type.equals(CustomProviderType.NAME)) {
            account.rows(LiveProvider.READ.call()).stream()
                    .filter(Json.has("slug", id))
                    .forEach(row -> subjects.add(Json.text(row, "id")));
        } else {
            String secretName = type.equals(GatewayType.NAME) ? CopiedMarks.CLAIM_PREFIX + id : id;
            subjects.add(secretName);
            account.secretsNamed(secretName)
                    .forEach(secret -> subjects.addAll(List.of(secret.id(), secret.fact(Facts.ID.name()))));
            account.configs().stream()
                    .filter(config -> config.secretName().equals(secretName))
                    .forEach(config -> subjects.addAll(List.of(config.id(), config.secretId())));
        }
        subjects.remove("");
        return subjects;
    }

    /** An entry's subjects. Any member may be missing. A name counts only within its product: a Worker may share a gateway's. */
    static Set<String> in(JsonNode entry) {
        String path = Json.text(entry.path("raw"), "uri").replaceFirst("/?(\\?.*)?$", "");
        String id = Json.text(entry.path("resource"), "id");
        JsonNode response = entry.at("/resource/response");
        Set<String> subjects = new HashSet<>();
        GENERATED_ID.matcher(path + "/" + id).results().forEach(each -> subjects.add(each.group()));
        Matcher below = GATEWAY_PATH.matcher(path);
        if (below.matches() && "provider_configs".equals(below.group(2))) {
            String alias = Json.text(response, "alias");
            String named = alias.isEmpty() ? ProviderConfig.DEFAULT_ALIAS : alias;
            subjects.add(ProviderConfig.secretName(below.group(1), Json.text(response, "provider_slug"), named));
        } else if (below.matches()) {
            subjects.add(Resource.key(GatewayType.NAME, below.group(1))
                    + (below.group(2) == null ? "" : "/" + below.group(2)));
        } else if (path.endsWith("/ai-gateway/gateways")
                || (path.isEmpty()
                        && Json.text(entry.path("resource"), "product").matches("(?i).*ai.?gateway.*"))) {
            subjects.add(Resource.key(GatewayType.NAME, id));
        } else if (path.contains("/ai-gateway/custom-providers")) {
            subjects.add(Resource.key(CustomProviderType.NAME, Json.text(response, "slug")));
        } else if (path.contains("/secrets_store/")) {
            subjects.addAll(response.findValuesAsText("name"));
        }
        return subjects;
    }
}
