package dev.stack.cli.command.keys;

import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flags;
import dev.stack.cli.arguments.Usage;
import dev.stack.cli.command.Command;
import dev.stack.cli.context.CommandContext;
import dev.stack.cli.context.ConnectedStage;
import dev.stack.cli.view.TrialView;
import dev.stack.cloudflare.inventory.Inventory;
import dev.stack.cloudflare.inventory.StoredKey;
import dev.stack.cloudflare.vendor.GatewayProbe;
import dev.stack.cloudflare.vendor.Trial;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.diagnostic.Suggestions;
import dev.stack.core.mark.Owner;
import dev.stack.core.value.Parallel;
import java.util.List;
import java.util.Optional;

/** {@code stack keys test}. */
public record KeysTestCommand(Arguments arguments, CommandContext context) implements Command {
    public static final Usage USAGE = Usage.of(
                    "keys test", "Send a free request through the gateway with each stored key. Needs CF_AIG_TOKEN.",
                    "stack keys test --stage prod", "stack keys test openai --stack chat --stage prod")
            .taking(
                    "KEY",
                    "0..1",
                    "A key's name in the file, its secret's name, PROVIDER or PROVIDER/ALIAS. Default: all.")
            .onStage(Flags.STACK, Flags.TEXT_OR_JSON);

    @Override
    public int run() {
        ConnectedStage stage = context.connectToOutline();
        Owner owner = stage.owner();
        GatewayProbe probe = new GatewayProbe(stage.api());
        Inventory inventory = stage.inventory();
        Optional<String> typed = arguments.operand();

        List<Trial> trials = Parallel.map(choose(typed, inventory, owner), key -> probe.test(key, inventory.account()));

        boolean singledOut = typed.isPresent() && trials.size() == 1;
        List<Diagnostic> diagnostics = trials.stream()
                .flatMap(trial -> trial.diagnostic(singledOut).stream())
                .toList();
        return print(TrialView.text(trials), TrialView.json(owner, trials), diagnostics);
    }

    /** Having nothing to test is an error, so that a mistyped stage cannot pass for a healthy one. */
    private static List<StoredKey> choose(Optional<String> typed, Inventory inventory, Owner owner) {
        if (inventory.keys().isEmpty()) {
            throw new StackException(
                    owner + " has no provider keys to test",
                    "Check the stack and the stage. 'stack keys list --all' shows who has keys.");
        }
        if (typed.isPresent() && inventory.named(typed.get()).isEmpty()) {
            List<String> labels =
                    inventory.keys().stream().map(StoredKey::label).toList();
            throw new StackException(
                    owner + " has no key " + SourceFile.quote(typed.get()), Suggestions.remedy(typed.get(), labels));
        }
        return typed.map(inventory::named).orElse(inventory.keys());
    }
}
