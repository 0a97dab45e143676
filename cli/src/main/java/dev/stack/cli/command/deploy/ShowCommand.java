package dev.stack.cli.command.deploy;

import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flags;
import dev.stack.cli.arguments.Usage;
import dev.stack.cli.command.Command;
import dev.stack.cli.context.Connector;
import dev.stack.cli.context.DefaultStageWarnings;
import dev.stack.cli.context.PlanFile;
import dev.stack.cli.context.StackSource;
import dev.stack.cli.terminal.Console;
import dev.stack.cli.view.ContentsView;
import dev.stack.cloudflare.inventory.StageContents;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.diagnostic.Suggestions;
import dev.stack.core.mark.Owner;
import dev.stack.core.resource.Stack;
import java.nio.file.Files;

/** {@code stack show}. */
public record ShowCommand(Arguments arguments, StackSource source, Connector connector, Console console)
        implements Command {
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
        if (Owner.isName(typed)
                && !typed.contains("plan")
                && !SourceFile.holdsKey(typed)
                && !Files.exists(source.folder().input(typed))) {
            throw new StackException(
                    "there is no saved plan " + SourceFile.quote(typed), Suggestions.didYouMean("--stage " + typed));
        }
        PlanCommand.print(PlanFile.read(typed, source.folder()).toShow(), arguments.format(), console);
    }

    private void showStage() {
        Connector.Connected<Stack> connected = connector.connectWhile(source::outline);
        StageContents contents = StageContents.read(connected.api(), connected.loaded());
        DefaultStageWarnings.warnIfEmpty(connected.loaded(), contents.account(), console);
        ContentsView view = new ContentsView(connected.loaded().owner(), contents);
        switch (arguments.format()) {
            case JSON, YAML -> console.result(view.json(), arguments.format());
            case MARKDOWN -> console.document(view.markdown(console::scrub));
            default -> console.result(view.text());
        }
    }
}
