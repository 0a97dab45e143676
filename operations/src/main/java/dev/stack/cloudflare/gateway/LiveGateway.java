package dev.stack.cloudflare.gateway;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.Read;
import dev.stack.cloudflare.gateway.part.GatewayCollection;
import dev.stack.cloudflare.gateway.part.Setting;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.diagnostic.Position;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.mark.Lifecycle;
import dev.stack.core.mark.Mark;
import dev.stack.core.mark.Owner;
import dev.stack.core.plan.Trees;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Values;
import dev.stack.core.schema.Property;
import dev.stack.core.schema.Wire;
import dev.stack.core.value.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A gateway that the account has, in the file's terms, for import and drift. It is released, so it keeps its package. */
public record LiveGateway(String id, Account account) {

    /**
     * One setting or collection, normalised.
     *
     * @param obstacle why declaring it would be refused or would change it, or ""
     */
    public record Part(Property property, JsonNode value, String obstacle) {}

    /** Routes, aliases and policies are beta features. An account that lacks one must still have the rest read. */
    public static List<Read> reads(String id) {
        return GatewayProperties.COLLECTIONS.stream()
                .map(collection -> collection.read(id).ifAvailable())
                .toList();
    }

    /** "" where no store is attached. */
    public String storeId() {
        return Json.text(json(), GatewayProperties.STORE.wireName());
    }

    public boolean authenticates() {
        return json().path(GatewayProperties.AUTHENTICATION.wireName()).asBoolean();
    }

    public Optional<Owner> owner() {
        return Claim.secretOf(id, account)
                .flatMap(claim -> claim.ownership().mark())
                .map(Mark::owner);
    }

    /** Every setting and collection except the store. */
    public List<Part> parts() {
        List<Part> parts = new ArrayList<>();
        for (Setting setting : GatewayProperties.SETTINGS) {
            if (!setting.isStore()) {
                Property property = setting.property();
                JsonNode value = setting.imported(
                        json(), account, Claim.of(id, account).fingerprints().keySet());
                boolean unset = Trees.same(value, property.fallback());
                parts.add(checked(
                        property, value, unset ? Optional.empty() : setting.lossIn(json().path(property.wireName()))));
            }
        }
        GatewayProperties.COLLECTIONS.forEach(collection -> parts.add(describe(collection)));
        return parts;
    }

    private Part describe(GatewayCollection collection) {
        List<JsonNode> live = collection.live(id, account);
        if (live.isEmpty()) {
            String obstacle = account.couldNotRead(collection.read(id).call())
                    ? "Cloudflare does not let this token list them"
                    : "";
            return new Part(collection.property(), MissingNode.getInstance(), obstacle);
        }
        ObjectNode entries = collection.describe(live);
        List<String> names =
                live.stream().map(row -> Json.text(row, "name")).distinct().toList();
        if (names.size() != live.size() || !names.stream().allMatch(entries::has)) {
            return new Part(collection.property(), entries, "not each has a name of its own");
        }
        Optional<String> loss =
                live.stream().flatMap(row -> collection.lossIn(row).stream()).findFirst();
        return checked(collection.property(), entries, loss);
    }

    /** Runs the checks that the value would meet in a stack file, and makes the first error the obstacle. */
    private Part checked(Property property, JsonNode value, Optional<String> loss) {
        if (loss.isPresent()) {
            return new Part(property, value, "a stack file cannot express " + loss.get() + " as Cloudflare has it");
        }
        if (value.isMissingNode()) {
            return new Part(property, value, "");
        }
        Property interval = GatewayProperties.RATE_INTERVAL;
        ObjectNode declared = Json.object().put(GatewayProperties.ID.name(), id);
        declared.set(interval.name(), Wire.read(interval, json().path(interval.wireName())));
        declared.set(property.name(), value);
        Values values =
                new Values(declared, Set.of(), Map.of(), Map.of("", new Position(SourceFile.unquoted(id), 1, 1)));
        Resource gateway = new Resource(id, new GatewayType(), new Owner("", ""), Lifecycle.PLAIN, values);
        Diagnostics diagnostics = new Diagnostics();
        GatewayChecks.ALL.forEach(check -> check.run(gateway, diagnostics));
        Optional<Diagnostic> error =
                diagnostics.all().stream().filter(Diagnostic::isError).findFirst();
        return new Part(property, value, error.map(Diagnostic::message).orElse(""));
    }

    private JsonNode json() {
        return account.gateway(id).orElseThrow();
    }
}
