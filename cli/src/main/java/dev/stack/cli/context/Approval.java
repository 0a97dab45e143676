package dev.stack.cli.context;

import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flags;
import dev.stack.cli.terminal.Console;
import dev.stack.core.diagnostic.StackException;

/** Whether a command may write without asking. */
public enum Approval {
    GIVEN,
    TO_ASK;

    /** The user answered no. The command fails, but that is no error to tell the user about. */
    public static final class Declined extends StackException {
        private Declined() {
            super("cancelled; nothing was changed", "");
        }
    }

    /** Fails at once where nobody could answer, rather than after the plan. */
    public static Approval of(Arguments arguments, Console console) {
        if (arguments.has(Flags.YES)) {
            return GIVEN;
        }
        if (arguments.readsStandardInput()) {
            throw new StackException(
                    "standard input holds a file, so there is no way to ask for approval",
                    "Pass --yes to go ahead without asking.");
        }
        if (!console.canAsk()) {
            throw new StackException(
                    "there is no terminal to ask for approval on", "Pass --yes to go ahead without asking.");
        }
        return TO_ASK;
    }

    public static void ask(String question, Console console) {
        if (!console.confirms(question)) {
            throw new Declined();
        }
    }
}
