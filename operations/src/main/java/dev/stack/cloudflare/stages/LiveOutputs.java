package dev.stack.cloudflare.stages;

import dev.stack.cloudflare.CloudflareCatalog;
import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.CloudflareType;
import dev.stack.cloudflare.secret.StoreSecretType;
import dev.stack.cloudflare.token.TokenType;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.load.CommonProperties;
import dev.stack.core.mark.Mark;
import dev.stack.core.mark.Owner;
import dev.stack.core.mark.Ownership;
import dev.stack.core.resource.Output;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Stack;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apiguardian.api.API;

/** Fills in a stage's outputs from what the stage itself has at Cloudflare. */
@API(status = API.Status.STABLE)
public final class LiveOutputs {

    private LiveOutputs() {}

    /**
     * The values by name, in the file's order.
     *
     * @throws StackException unless every output has a value
     */
    public static Map<String, String> of(Stack stack, Account account) {
        Diagnostics diagnostics = new Diagnostics();
        Map<String, String> values = new LinkedHashMap<>();
        boolean unapplied = ownsNothingYet(stack, account);
        if (unapplied) {
            diagnostics.add(Diagnostic.error(stack.owner() + " is not applied yet", applyFirst(stack.owner())));
        }
        for (Output output : stack.outputs()) {
            output.evaluate(attribute -> read(attribute, account, unapplied, diagnostics))
                    .ifPresent(value -> values.put(output.name(), value));
        }
        diagnostics.throwIfErrors();
        return values;
    }

    /** An item of a Worker's {@code secrets_store_secrets} for each token that no command delivers. */
    @API(status = API.Status.INTERNAL)
    public static List<Map<String, String>> bindings(Stack stack, Account account) {
        Diagnostics diagnostics = new Diagnostics();
        Set<String> names = stack.outputs().stream().map(Output::name).collect(Collectors.toSet());
        List<Map<String, String>> bindings = new ArrayList<>();
        for (Resource token : stack.ofType(TokenType.NAME)) {
            if (token.values().has(TokenType.DELIVER)) {
                continue;
            }
            String name = token.values().text(TokenType.BINDING);
            if (!names.add(name)) {
                diagnostics.add(
                        Diagnostic.error("an output or another token has the name " + name, "Set another 'binding'.")
                                .about(token.address()));
            }
            Map<String, String> binding = new LinkedHashMap<>(Map.of("binding", name));
            read(new Output.Attribute(StoreSecretType.storeOf(token), "id"), account, false, diagnostics)
                    .ifPresent(id -> binding.put("store_id", id));
            read(new Output.Attribute(token, "secretName"), account, false, diagnostics)
                    .ifPresent(secret -> binding.put("secret_name", secret));
            bindings.add(binding);
        }
        diagnostics.throwIfErrors();
        return bindings;
    }

    private static boolean ownsNothingYet(Stack stack, Account account) {
        return !stack.resources().stream()
                        .allMatch(resource -> CloudflareType.of(resource).isShared(resource))
                && CloudflareCatalog.INSTANCE.holdings(account).stream()
                        .noneMatch(holding -> holding.ownership().belongsTo(stack.owner()));
    }

    private static Optional<String> read(
            Output.Attribute attribute, Account account, boolean unapplied, Diagnostics diagnostics) {
        Resource resource = attribute.resource();
        CloudflareType type = CloudflareType.of(resource);
        Ownership ownership = type.isShared(resource) ? Ownership.Nobody.SHARED : type.find(resource, account);
        if (ownership == Ownership.Nobody.ABSENT && resource.values().flag(CommonProperties.OPTIONAL)) {
            return Optional.of("");
        }
        boolean usable = ownership == Ownership.Nobody.SHARED || ownership.belongsTo(resource.owner());
        Optional<String> value = usable ? type.attribute(resource, attribute.name(), account) : Optional.empty();
        // A stage that was never applied has one error already, so its absent resources get none.
        boolean explained = unapplied && (usable || ownership == Ownership.Nobody.ABSENT);
        if (value.isEmpty() && !explained) {
            diagnostics.add(whyNot(resource, ownership).about(resource.address()));
        }
        return value;
    }

    private static Diagnostic whyNot(Resource resource, Ownership ownership) {
        String named = resource.kind().name() + " '" + resource.id() + "'";
        if (ownership instanceof Ownership.Newer) {
            return Diagnostic.error(
                    named + " carries a mark that a newer release of stack wrote", "Upgrade stack and run again.");
        }
        if (ownership instanceof Mark mark && !mark.belongsTo(resource.owner())) {
            return Diagnostic.error(
                    named + " belongs to " + mark.owner() + ", not to " + resource.owner(),
                    "Check the stage, or give this one another name.");
        }
        String unmanaged = named + " exists, but " + resource.owner() + " does not manage it";
        return ownership == Ownership.Nobody.UNMARKED
                ? Diagnostic.error(unmanaged, "Take it over with 'stack apply --adopt'.")
                : Diagnostic.error(named + " is not applied yet", applyFirst(resource.owner()));
    }

    private static String applyFirst(Owner owner) {
        return "Run 'stack apply --stage " + owner.stage() + "' first.";
    }
}
