package dev.stack.cloudflare.inventory;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.CloudflareCatalog;
import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.Observer;
import dev.stack.cloudflare.account.Read;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.customprovider.CustomProviderType;
import dev.stack.cloudflare.customprovider.LiveProvider;
import dev.stack.cloudflare.gateway.GatewayProperties;
import dev.stack.cloudflare.gateway.GatewayType;
import dev.stack.cloudflare.gateway.LiveGateway;
import dev.stack.cloudflare.key.KeyName;
import dev.stack.cloudflare.key.KeyProperties;
import dev.stack.cloudflare.secret.ManagedSecret;
import dev.stack.cloudflare.secret.Notes;
import dev.stack.cloudflare.store.Stores;
import dev.stack.core.mark.Comment;
import dev.stack.core.mark.Lifecycle;
import dev.stack.core.mark.Mark;
import dev.stack.core.mark.Owner;
import dev.stack.core.plan.Holding;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Stack;
import dev.stack.core.schema.Property;
import dev.stack.core.value.Json;
import dev.stack.core.value.Words;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The resources that carry a stage's marks, described as in a stack file. Reading them never writes. */
public record StageContents(Account account, List<LiveResource> resources) {
    /**
     * Something that a stage owns, as Cloudflare has it.
     *
     * @param address its key in the file, or its id where no file has it
     * @param properties under the names that a stack file gives them
     * @param remarks what else there is to know, in words
     */
    public record LiveResource(String address, String type, String id, ObjectNode properties, List<String> remarks) {}

    /** The stack supplies only the addresses of the resources, and may have none. */
    public static StageContents read(Api api, Stack stack) {
        Account account = Observer.observe(api, soFar -> reads(stack.owner(), soFar));
        List<LiveResource> resources = CloudflareCatalog.INSTANCE.holdings(account).stream()
                .filter(holding -> holding.ownership().belongsTo(stack.owner()))
                .map(holding -> describe(holding, stack, account))
                .toList();
        return new StageContents(account, resources);
    }

    private static List<Read> reads(Owner owner, Account soFar) {
        List<Read> reads = new ArrayList<>(List.of(LiveProvider.READ));
        new GatewayType()
                .undeclared(Stack.named(owner), soFar).stream()
                        .filter(soFar.gatewayIds()::contains)
                        .forEach(gateway -> reads.addAll(LiveGateway.reads(gateway)));
        KeyName.gatewaysUsedBy(owner, soFar).stream()
                .filter(soFar.gatewayIds()::contains)
                .forEach(gateway -> reads.add(Read.configs(gateway)));
        return reads;
    }

    private static LiveResource describe(Holding holding, Stack stack, Account account) {
        Resource declared = stack.resources().stream()
                .filter(resource -> resource.key().equals(holding.key()))
                .findFirst()
                .orElse(null);
        String address = declared == null ? holding.id() : declared.address();
        String type = holding.type().isEmpty() ? "unknown" : holding.type();
        LiveResource live = new LiveResource(address, type, holding.id(), Json.object(), new ArrayList<>());
        switch (holding.type()) {
            case GatewayType.NAME -> describeGateway(live, stack, account);
            case CustomProviderType.NAME -> describeProvider(live, account);
            case "" -> live.remarks().add("a newer release of stack wrote it");
            default ->
                account.secretsNamed(holding.id()).stream()
                        .filter(secret -> secret.ownership().equals(holding.ownership()))
                        .findFirst()
                        .ifPresent(secret -> describeSecret(live, secret, declared, account));
        }
        Lifecycle lifecycle = holding.ownership().mark().map(Mark::lifecycle).orElse(Lifecycle.PLAIN);
        if (lifecycle.protect()) {
            live.properties().put("protect", true);
        }
        if (lifecycle.retain()) {
            live.properties().put("retain", true);
        }
        return live;
    }

    private static void describeGateway(LiveResource live, Stack stack, Account account) {
        if (account.gateway(live.id()).isEmpty()) {
            live.remarks().add("it does not exist: it was deleted, or an apply stopped before creating it");
            return;
        }
        LiveGateway gateway = new LiveGateway(live.id(), account);
        if (!gateway.storeId().isEmpty()) {
            live.properties().put(GatewayProperties.STORE.name(), Stores.label(gateway.storeId(), stack, account));
        }
        for (LiveGateway.Part part : gateway.parts()) {
            set(live, part.property(), part.value());
            if (!part.obstacle().isEmpty()) {
                live.remarks().add(part.property().name() + " may differ from what is shown: " + part.obstacle());
            }
        }
    }

    private static void describeProvider(LiveResource live, Account account) {
        LiveProvider provider = LiveProvider.of(live.id(), account);
        provider.settings().forEach((property, value) -> set(live, property, value));
        setNote(live, LiveProvider.NOTE, provider.comment());
    }

    private static void describeSecret(
            LiveResource live, StoredSecret secret, @Nullable Resource declared, Account account) {
        Optional<KeyName> key = KeyName.of(secret);
        if (key.isPresent()) {
            describeKey(live, StoredKey.of(key.get(), declared, account));
        } else if (secret.listsScopes()) {
            live.properties().set("scopes", Json.array(secret.scopes()));
        }
        setNote(live, ManagedSecret.COMMENT, secret.comment());
        secret.valueWritten()
                .ifPresent(time -> live.remarks()
                        .add("its value was written at " + time.truncatedTo(ChronoUnit.SECONDS)
                                + (secret.isEditedByHand() ? ", and it was edited by hand" : "")));
    }

    private static void describeKey(LiveResource live, StoredKey key) {
        ObjectNode properties = live.properties()
                .put(KeyProperties.GATEWAY.name(), key.name().gateway())
                .put(KeyProperties.PROVIDER.name(), key.name().provider())
                .put(KeyProperties.ALIAS.name(), key.name().alias())
                .put(KeyProperties.ENABLED.name(), key.config().isPresent());
        key.config().ifPresent(config -> {
            properties.put(KeyProperties.DEFAULT_CONFIG.name(), config.isDefault());
            if (config.rateLimit() > 0) {
                properties
                        .put(KeyProperties.RATE_LIMIT.name(), config.rateLimit())
                        .put(KeyProperties.RATE_LIMIT_PERIOD.name(), config.rateLimitPeriod());
            }
        });
        live.remarks().add("its status is " + Words.label(key.status()));
        if (key.isMinted()) {
            String due = key.due()
                    .map(time -> ", and its rotation is due at " + time)
                    .orElse("");
            live.remarks().add("stack minted it" + due);
        }
    }

    private static void setNote(LiveResource live, Property property, Comment comment) {
        if (!Notes.current(comment).isEmpty()) {
            live.properties().put(property.name(), Notes.current(comment));
        }
    }

    private static void set(LiveResource live, Property property, JsonNode value) {
        if (!value.isMissingNode() && !value.isNull() && !(value.isContainerNode() && value.isEmpty())) {
            live.properties().set(property.name(), value);
        }
    }
}
