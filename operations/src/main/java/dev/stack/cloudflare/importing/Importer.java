package dev.stack.cloudflare.importing;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.Observer;
import dev.stack.cloudflare.account.Read;
import dev.stack.cloudflare.account.Store;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.customprovider.LiveProvider;
import dev.stack.cloudflare.gateway.GatewayProperties;
import dev.stack.cloudflare.gateway.GatewayType;
import dev.stack.cloudflare.gateway.LiveGateway;
import dev.stack.cloudflare.store.StoreType;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.diagnostic.Suggestions;
import dev.stack.core.value.Json;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Describes live gateways, with their keys and the custom providers that those use. It never writes. */
public final class Importer {
    /** A stack file, and what to know before adopting it. */
    public record Imported(String yaml, List<Diagnostic> warnings) {}

    private final ImportDraft draft;
    private final Account account;
    private final List<String> gateways;
    private final Map<String, String> storeAddresses = new HashMap<>();

    private Importer(String stack, Optional<String> stage, List<String> gateways, Account account) {
        this.draft = new ImportDraft(stack, stage, account);
        this.account = account;
        this.gateways = gateways;
    }

    public static Imported read(String stack, List<String> gatewayIds, Api api) {
        return read(stack, Optional.empty(), gatewayIds, api);
    }

    /** With a stage, the file declares only that stage, with {@code protect: true}. */
    public static Imported read(String stack, Optional<String> stage, List<String> gatewayIds, Api api) {
        List<String> gateways = gatewayIds.stream().distinct().toList();
        Account account = Observer.observe(api, soFar -> {
            List<Read> reads = new ArrayList<>(List.of(LiveProvider.READ));
            for (String id :
                    gateways.stream().filter(soFar.gatewayIds()::contains).toList()) {
                reads.add(Read.configs(id));
                reads.addAll(LiveGateway.reads(id));
            }
            return reads;
        });
        Diagnostics missing = new Diagnostics();
        for (String id :
                gateways.stream().filter(id -> account.gateway(id).isEmpty()).toList()) {
            Set<String> ids = account.gatewayIds();
            String remedy = ids.isEmpty() ? "It has none at all. Check the account's id." : Suggestions.remedy(id, ids);
            missing.add(Diagnostic.error("the account has no gateway " + SourceFile.quote(id), remedy));
        }
        missing.throwIfErrors();
        return new Importer(stack, stage, gateways, account).describe();
    }

    /** The lines that an import writes for one setting; none where it is at its default, or a file cannot hold it. */
    public static List<String> declaration(LiveGateway.Part part, Account account) {
        String name = part.property().name();
        ObjectNode gateway = Json.object();
        new ImportDraft(name, Optional.empty(), account)
                .declare(name, gateway, part.property(), part.value(), List.of());
        return gateway.isEmpty() ? List.of() : YamlPrinter.entry(name, gateway.path(name));
    }

    private Imported describe() {
        declareStores();
        KeyImport keys = new KeyImport(draft, gateways);
        keys.declareCustomProviders();
        for (String id : gateways) {
            LiveGateway gateway = new LiveGateway(id, account);
            keys.declare(gateway, declareGateway(gateway));
        }

        if (!draft.variables.all().isEmpty()) {
            draft.warnings.add(Diagnostic.warning(
                    "an apply writes the declared values of keys and credentials over those that are in use",
                    "To keep them, adopt with '" + draft.adoption() + "'. Before any other apply, set "
                            + String.join(", ", draft.variables.all()) + " to the values in use."));
        }
        return new Imported(draft.text(), draft.warnings);
    }

    /** Declares the attached stores. With none attached and several in the account, the first is declared to hold the claims. */
    private void declareStores() {
        Set<String> attached = gateways.stream()
                .map(id -> new LiveGateway(id, account).storeId())
                .collect(Collectors.toSet());
        List<Store> used = account.stores().stream()
                .filter(store -> attached.contains(store.id()))
                .toList();
        boolean several = account.stores().size() > 1;
        for (Store store : used.isEmpty() && several ? account.stores().subList(0, 1) : used) {
            String address = draft.resources.resource("store");
            ObjectNode resource = ImportDraft.resource(StoreType.NAME);
            draft.add(address, several ? resource.put("id", store.id()) : resource);
            storeAddresses.put(store.id(), address);
        }
    }

    private String declareGateway(LiveGateway gateway) {
        boolean alone = gateways.size() == 1;
        String address = draft.resources.resource(alone ? "gateway" : gateway.id());
        ObjectNode resource = ImportDraft.resource(GatewayType.NAME).put(GatewayProperties.ID.name(), gateway.id());
        if (storeAddresses.containsKey(gateway.storeId())) {
            resource.put(GatewayProperties.STORE.name(), storeAddresses.get(gateway.storeId()));
        } else if (!gateway.storeId().isEmpty()) {
            draft.leaveOut(address, GatewayProperties.STORE.name(), "the attached store does not exist");
        }
        for (LiveGateway.Part part : gateway.parts()) {
            if (part.obstacle().isEmpty()) {
                draft.declare(
                        address, resource, part.property(), part.value(), alone ? List.of() : List.of(gateway.id()));
            } else {
                draft.leaveOut(address, part.property().name(), part.obstacle());
            }
        }
        gateway.owner()
                .ifPresent(owner -> draft.warn(
                        address,
                        "the gateway '" + gateway.id() + "' already belongs to " + owner,
                        "Before another stage adopts it, give it and its keys 'retain: true' and 'removed: true' in their file, and apply there. "
                                + "To give up the whole stage, run 'stack release --stack " + owner.stack()
                                + " --stage " + owner.stage() + "'."));
        draft.add(address, resource);
        return address;
    }
}
