package dev.stack.cli.command.deploy;

import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flags;
import dev.stack.cli.arguments.Usage;
import dev.stack.cli.command.Command;
import dev.stack.cli.context.CommandContext;
import dev.stack.cli.context.ConnectedStage;
import dev.stack.cli.context.PlanFile;
import dev.stack.cli.view.ContentsView;
import dev.stack.cloudflare.inventory.StageContents;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.diagnostic.Suggestions;
import dev.stack.core.mark.Owner;
import java.nio.file.Files;

/** {@code stack show}. */
public record ShowCommand(Arguments arguments, CommandContext context) implements Command {
    public static final Usage USAGE = Usage.of(
                    "show",
                    "Print what a stage has at Cloudflare, or a saved plan. Needs no provider keys.",
                    "stack show --stage prod",
                    "stack show prod.plan --format markdown")
            .taking("PLAN", "0..1", "A file that 'stack plan --out' saved. Needs no account.")
            .onStage(Flags.STACK, Flags.PLAN_FORMAT);

    @Override
    public int run() {
        arguments.operand().ifPresentOrElse(this::showPlan, this::showStage);
        return SUCCESS;
    }

    private void showPlan(String typed) {
        boolean looksLikeStage = Owner.isName(typed) && !typed.contains("plan") && !SourceFile.holdsKey(typed);
        if (looksLikeStage && !Files.exists(context.folder().input(typed))) {
            throw new StackException(
                    "there is no saved plan " + SourceFile.quote(typed), Suggestions.didYouMean("--stage " + typed));
        }
        PlanCommand.print(PlanFile.read(typed, context.folder()).toShow(), arguments.format(), context.console());
    }

    private void showStage() {
        ConnectedStage stage = context.connectToOutline();
        StageContents contents = StageContents.read(stage.api(), stage.stack());
        stage.warnIfEmpty(contents.account());
        ContentsView view = new ContentsView(stage.owner(), contents);
        switch (arguments.format()) {
            case JSON, YAML -> context.console().result(view.json(), arguments.format());
            case MARKDOWN -> context.console().document(view.markdown(context.console()::scrub));
            default -> context.console().result(view.text());
        }
    }
}
