package dev.stack.cloudflare.gateway;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.gateway.part.GatewayCollection;
import dev.stack.cloudflare.gateway.part.Setting;
import dev.stack.core.plan.Difference;
import dev.stack.core.plan.Sight;
import dev.stack.core.resource.Resource;
import dev.stack.core.value.Json;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Records a saved plan's preconditions on a gateway: the state of its settings, its claim and each of its entries.
 * Saved plans hash the state texts, so they must never be reworded. See {@code ReleasedPlansTest}.
 */
record GatewayPreconditions(DeclaredGateway gateway, Difference difference) {
    private static final String NEVER_CHANGED = "never changed";
    private static final String STORE_IS_LEFT = "only the store is left to detach";

    static Sight ofSettings(Optional<JsonNode> live, boolean restsOn) {
        if (live.isEmpty()) {
            return Sight.of("gateway", restsOn, Sight.ABSENT).passingThrough(NEVER_CHANGED);
        }
        String created = Json.text(live.get(), "created_at");
        String modified = Json.text(live.get(), "modified_at");
        ArrayNode state = Json.array().add(created).add(modified);
        if (modified.isEmpty()) {
            GatewayProperties.SETTINGS.forEach(setting -> state.add(setting.in(live.get())));
        }
        return Sight.of("gateway", restsOn, Json.compact(state)).alsoIn(created.equals(modified), NEVER_CHANGED);
    }

    void record(List<Setting> changes) {
        Optional<JsonNode> live = gateway.live();
        // Credentials that differ only by a missing fingerprint may come from an earlier attempt at this same plan. The
        // precondition on the claim checks that case.
        Predicate<Setting> hasFingerprint =
                setting -> !gateway.claim().fingerprint(setting.name()).isEmpty();
        boolean writesSettings = live.isEmpty()
                || changes.stream().anyMatch(hasFingerprint.or(setting -> !gateway.isAsDeclared(setting, live.get())));
        // The store is detached by an update of its own, after the removals.
        boolean changesStore = changes.stream().anyMatch(Setting::isStore);
        boolean detaches = changesStore && live.isPresent() && gateway.storeId().isEmpty();
        difference.saw(ofSettings(live, writesSettings)
                .alsoIn(detaches && changes.size() == 1, STORE_IS_LEFT)
                .passingThrough(detaches && changes.size() > 1, STORE_IS_LEFT));
        recordClaim(live.isEmpty(), changes);
        gateway.managedCollections().forEach(this::recordEntries);
    }

    private void recordClaim(boolean creates, List<Setting> changes) {
        Resource resource = gateway.resource();
        Optional<StoredSecret> claim = Claim.secretOf(resource.id(), gateway.account());
        String seen = claim.flatMap(secret -> secret.mark(Claim.KIND))
                .map(mark -> gateway.claim().savedPlanState(mark.lifecycle()))
                .orElse("");
        String during = gateway.claimWhileWriting(changes).savedPlanState(resource.lifecycle());
        boolean written = creates
                || !seen.equals(during)
                || !gateway.claim().declared().equals(gateway.declaredNames())
                || changes.stream().anyMatch(gateway::hasCredentials);
        difference.saw(StoredSecret.sight("claim", claim, written, seen)
                .passingThrough(creates || !seen.equals(during), during)
                .passingThrough(creates, Sight.ABSENT));
    }

    private void recordEntries(GatewayCollection collection) {
        String property = collection.property().name();
        Map<String, List<JsonNode>> byName = new LinkedHashMap<>();
        gateway.value(collection.property()).fieldNames().forEachRemaining(name -> byName.put(name, new ArrayList<>()));
        for (JsonNode row : collection.live(gateway.resource().id(), gateway.account())) {
            byName.computeIfAbsent(Json.text(row, "name"), unseen -> new ArrayList<>())
                    .add(row);
        }
        byName.forEach((name, named) -> {
            boolean changes = difference.shows(property + "." + name);
            ArrayNode state = Json.array();
            named.forEach(row -> state.add(row.path("id").asText())
                    .add(row.path("modified_at").asText())
                    .add(row.path("updated_at").asText())
                    .add(collection.describe(List.of(row))));
            // An attempt that failed halfway may have left two entries of one name, or a temporary entry.
            boolean restsOn = changes && named.size() < 2 && !collection.isTemporary(name);
            String seen = named.isEmpty() ? Sight.ABSENT : Json.compact(state);
            difference.saw(
                    Sight.of(property + " entry '" + name + "'", restsOn, seen).passingThrough(changes, Sight.ABSENT));
        });
    }
}
