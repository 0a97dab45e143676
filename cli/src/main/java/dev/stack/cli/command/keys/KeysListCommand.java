package dev.stack.cli.command.keys;

import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flag;
import dev.stack.cli.arguments.Flags;
import dev.stack.cli.arguments.Usage;
import dev.stack.cli.command.Command;
import dev.stack.cli.context.CommandContext;
import dev.stack.cli.context.ConnectedStage;
import dev.stack.cli.view.KeyListView;
import dev.stack.cloudflare.inventory.Inventory;
import dev.stack.cloudflare.inventory.StoredKey;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.mark.Owner;
import dev.stack.core.value.Durations;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** {@code stack keys list}. */
public record KeysListCommand(Arguments arguments, CommandContext context) implements Command {
    private static final Flag ALL =
            Flag.toggle("--all", "List every key of the account, unmanaged ones too. Needs no file.");
    private static final Flag MAX_AGE =
            Flag.valued("--max-age", "AGE", "Exit with 1 if a key was last rotated longer ago than this, such as 90d.");

    public static final Usage USAGE = Usage.of(
                    "keys list",
                            "List provider keys and tokens with their status, age and owner. Needs no provider keys.",
                    "stack keys list --stage prod", "stack keys list --all --max-age 90d")
            .onStage(Flags.STACK, ALL, MAX_AGE, Flags.TEXT_OR_JSON);

    @Override
    public int run() {
        Optional<Duration> maxAge = arguments.duration(MAX_AGE);
        List<Diagnostic> diagnostics = new ArrayList<>();
        Owner owner = null;
        Inventory inventory;
        if (arguments.has(ALL)) {
            inventory = Inventory.ofAccount(context.connector().connect().api());
            Stream.of(Flags.FILE, Flags.STACK, Flags.STAGE)
                    .filter(arguments::has)
                    .findFirst()
                    .ifPresent(idle -> diagnostics.add(Diagnostic.warning(
                            "--all lists the whole account, whatever " + idle.name() + " names",
                            "Leave out one of them.")));
        } else {
            ConnectedStage stage = context.connectToOutline();
            owner = stage.owner();
            inventory = stage.inventory();
        }
        KeyListView view = new KeyListView(owner, inventory, maxAge);
        maxAge.ifPresent(limit ->
                inventory.keys().forEach(key -> checkAge(key, inventory, limit).ifPresent(diagnostics::add)));
        return print(view.text(), view.json(), diagnostics);
    }

    private static Optional<Diagnostic> checkAge(StoredKey key, Inventory inventory, Duration limit) {
        if (inventory.isOlder(key, limit)) {
            String age = Durations.roughly(inventory.ageOf(key).orElseThrow());
            String message = "it is overdue for rotation: its value is " + age + " old, and --max-age is "
                    + Durations.format(limit.toSeconds());
            String remedy = key.owner()
                    .map(owner -> key.isMinted()
                            ? "Run 'stack keys rotate' in " + owner + "."
                            : "Get a new key from the vendor and apply " + owner + " with it.")
                    .orElse("No stack manages it, so replace it in the dashboard.");
            return Optional.of(Diagnostic.error(message, remedy).about(key.label()));
        }
        Diagnostic unknown =
                Diagnostic.warning("Cloudflare does not say how old its value is", "Check its age in the dashboard.");
        return key.secret().filter(secret -> secret.valueWritten().isEmpty()).map(secret -> unknown.about(key.label()));
    }
}
