package dev.stack.cli.command.deploy;

import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flag;
import dev.stack.cli.arguments.Flags;
import dev.stack.cli.arguments.Usage;
import dev.stack.cli.command.Command;
import dev.stack.cli.context.Approval;
import dev.stack.cli.context.Connector;
import dev.stack.cli.context.DefaultStageWarnings;
import dev.stack.cli.context.PlanFlags;
import dev.stack.cli.context.StackSource;
import dev.stack.cloudflare.key.KeyType;
import dev.stack.cloudflare.mint.MintTerms;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.diagnostic.Suggestions;
import dev.stack.core.plan.PlanOptions;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Stack;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** {@code stack keys rotate}, which is an apply of one minted key with a new value. */
public record KeysRotateCommand(
        Arguments arguments, StackSource source, Connector connector, PlanFlags choices, PlanExecution execution)
        implements Command {
    private static final Flag REVOKE_OLD =
            Flag.toggle("--revoke-old", "For a leak: revoke the old key as soon as the new one is stored.");

    public static final Usage USAGE = Usage.of(
                    "keys rotate",
                    "Mint a new key now, for a key that has 'mint'. Needs no provider keys.",
                    "stack keys rotate openai --stage prod",
                    "stack keys rotate openai --stage prod --revoke-old")
            .taking("NAME", "1", "The key, by its name in the file.")
            .with(Flags.LOADING)
            .with(REVOKE_OLD, Flags.YES, Flags.ACCEPT, Flags.EVENTS, Flags.PLAN_FORMAT)
            .with(Flags.CONNECTING);

    @Override
    public int run() {
        Approval approval = execution.approval();
        Connector.Connected<Stack> connected = connector.connectWhile(this::load);
        PlanOptions options = choices.options(PlanOptions.Goal.APPLY);
        options.consents().add(PlanOptions.Consent.ROTATE_NOW);
        if (arguments.has(REVOKE_OLD)) {
            options.consents().add(PlanOptions.Consent.REVOKE_OLD);
        }
        return execution.carryOut(
                connected.cloudflare(),
                DefaultStageWarnings.annotate(source, connected.cloudflare().plan(connected.loaded(), options)),
                approval);
    }

    /** Limited to the named keys, without even their gateway, so that a leak's remedy changes nothing else. */
    private Stack load() {
        Stack stack = source.loader().loadWithNoValues(source.stage(), List.of());
        String name = arguments.operand().orElseThrow();
        List<Resource> keys = stack.ofType(KeyType.NAME);
        List<Resource> named = keys.stream()
                .filter(key -> key.address().equals(name) || key.address().startsWith(name + "["))
                .toList();
        if (named.isEmpty()) {
            throw new StackException(
                    SourceFile.quote(name) + " names no provider key of " + stack.owner(),
                    Suggestions.remedy(
                            name, keys.stream().map(Resource::address).toList()));
        }
        for (Resource key : named) {
            if (MintTerms.of(key).isEmpty()) {
                throw new StackException(
                        "'" + key.address() + "' has a declared value, so stack cannot make another",
                        "Give its variable a new key and run 'stack apply', or declare 'mint' in place of 'value'.");
            }
        }
        Stack.Directives file = stack.directives();
        Set<String> targets = named.stream().map(Resource::address).collect(Collectors.toSet());
        return new Stack(
                stack.owner(),
                stack.protect(),
                stack.resources(),
                stack.outputs(),
                stack.warnings(),
                new Stack.Directives(file.strict(), file.account(), List.of(), targets, false));
    }
}
