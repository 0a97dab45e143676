package dev.stack.core.diagnostic;

import java.util.List;

/** Ends a pass that would otherwise go on to collect more mistakes, since going on is what a limit prevents. */
public final class LimitPassed extends StackException {
    public LimitPassed(List<Diagnostic> diagnostics) {
        super(diagnostics);
    }

    public LimitPassed(Position position, String message, String remedy) {
        super(position, message, remedy);
    }
}
