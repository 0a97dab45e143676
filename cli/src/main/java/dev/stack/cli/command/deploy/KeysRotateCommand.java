package dev.stack.cli.command.deploy;

import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flag;
import dev.stack.cli.arguments.Flags;
import dev.stack.cli.arguments.Usage;
import dev.stack.cli.command.Command;
import dev.stack.cli.context.CommandContext;
import dev.stack.cli.context.ConnectedStage;
import dev.stack.cli.context.StackSource;
import dev.stack.cloudflare.credential.IssuingType;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.diagnostic.Suggestions;
import dev.stack.core.plan.PlanOptions;
import dev.stack.core.plan.PlanOptions.Consent;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Stack;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** {@code stack keys rotate}: an apply that gives one minted key or token a new value, or all those that are due. */
public record KeysRotateCommand(Arguments arguments, CommandContext context) implements Command {
    private static final Flag REVOKE_OLD =
            Flag.toggle("--revoke-old", "For a leak: revoke the old key as soon as the new one is stored.");
    private static final Flag DUE = Flag.toggle(
            "--due", "Rotate and revoke what is due by the terms of the last apply, and change nothing else.");

    public static final Usage USAGE = Usage.of(
                    "keys rotate",
                    "Replace a minted key or a token now, or all that are due. Needs no provider keys.",
                    "stack keys rotate openai --stage prod",
                    "stack keys rotate openai --stage prod --revoke-old",
                    "stack keys rotate --due --stage prod --yes")
            .taking("NAME", "0..1", "The key or token, by its name in the file.")
            .onStage(DUE, REVOKE_OLD, Flags.ALLOW_COMMANDS, Flags.YES, Flags.ACCEPT, Flags.EVENTS, Flags.PLAN_FORMAT);

    @Override
    public int run() {
        arguments.refuseTogether(DUE, REVOKE_OLD, "For a leak, name the key in place of --due.");
        if (arguments.has(DUE) == arguments.operand().isPresent()) {
            throw new StackException(
                    arguments.has(DUE) ? "--due takes no NAME" : "'stack keys rotate' needs a NAME, or --due",
                    "Name a key to replace it now, or pass --due alone for all that are due.");
        }
        PlanExecution execution = PlanExecution.of(context);
        ConnectedStage stage = context.connect(this::load);
        PlanOptions options = context.planOptions(PlanOptions.Goal.APPLY);
        options.consents().add(arguments.has(DUE) ? Consent.DUE_ONLY : Consent.ROTATE_NOW);
        if (arguments.has(REVOKE_OLD)) {
            options.consents().add(Consent.REVOKE_OLD);
        }
        return execution.carryOut(stage.cloudflare(), stage.plan(options));
    }

    /** Limited to the named keys, without even their gateway, so that a leak's remedy changes nothing else. */
    private Stack load(StackSource source) {
        Stack stack = arguments.has(DUE)
                ? source.loader().outline(source.stage())
                : source.loader().loadWithNoValues(source.stage(), List.of());
        Set<String> targets =
                arguments.operand().map(name -> named(name, stack)).orElse(Set.of());
        Stack.Directives file = stack.directives();
        Stack.Directives limited =
                new Stack.Directives(file.strict(), file.account(), List.of(), targets, /* withoutValues= */ false);
        return new Stack(stack.owner(), stack.protect(), stack.resources(), stack.outputs(), stack.warnings(), limited);
    }

    private Set<String> named(String name, Stack stack) {
        List<Resource> keys = stack.resources().stream()
                .filter(resource -> resource.kind() instanceof IssuingType)
                .toList();
        List<Resource> named = keys.stream()
                .filter(key -> key.address().equals(name) || key.address().startsWith(name + "["))
                .toList();
        if (named.isEmpty()) {
            List<String> addresses = keys.stream().map(Resource::address).toList();
            String message = SourceFile.quote(name) + " names no provider key or token of " + stack.owner();
            throw new StackException(message, Suggestions.remedy(name, addresses));
        }
        for (Resource key : named) {
            if (((IssuingType) key.kind()).issued(key).isEmpty()) {
                throw new StackException(
                        "'" + key.address() + "' has a declared value, so stack cannot make another",
                        (arguments.has(REVOKE_OLD) ? "Revoke the old key at its vendor first: stack cannot. " : "")
                                + "Give its variable a new key and run 'stack apply', or declare 'mint' in place of 'value'.");
            }
        }
        return named.stream().map(Resource::address).collect(Collectors.toSet());
    }
}
