package dev.stack.cli.command.stages;

import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Usage;
import dev.stack.cli.command.Command;
import dev.stack.cli.context.CommandContext;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.mark.Owner;
import dev.stack.core.value.Digests;
import java.util.Locale;

/** {@code stack stages name}. Pipelines find their stages again by these names, so the function never changes. */
public record StagesNameCommand(Arguments arguments, CommandContext context) implements Command {
    /** What a gateway's id of 64 characters leaves beside a hyphen and the longest name of a stack. */
    private static final int LONGEST = 23;

    private static final int DIGEST_BYTES = 4;

    public static final Usage USAGE = Usage.of(
                    "stages name",
                    "Print a valid stage name for a branch. Needs no file and no account.",
                    "stage=$(stack stages name feature/New_Login)")
            .taking("BRANCH", "1", "The name of a branch, or any other text.");

    @Override
    public int run() {
        String branch = arguments.operand().orElseThrow().replaceFirst("^refs/heads/", "");
        if (branch.isBlank()) {
            throw new StackException(
                    "the branch is blank", "If it comes from a variable, check that the variable is set.");
        }
        context.console().value(Owner.isName(branch) && branch.length() <= LONGEST ? branch : withDigest(branch));
        return SUCCESS;
    }

    /** What is cut off or cannot be spelt may be all that tells two branches apart. */
    private static String withDigest(String branch) {
        String words =
                branch.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-").replaceFirst("^-", "");
        String start = words.substring(0, Math.min(words.length(), LONGEST - 1 - 2 * DIGEST_BYTES))
                .replaceFirst("-$", "");
        return (start.isEmpty() ? "branch" : start) + "-" + Digests.hex(branch, DIGEST_BYTES);
    }
}
