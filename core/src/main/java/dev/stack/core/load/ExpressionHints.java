package dev.stack.core.load;

import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.diagnostic.Suggestions;
import java.util.List;
import java.util.Optional;

/** Remedies for an expression that is written as another tool would have it. */
final class ExpressionHints {
    private static final List<String> ROOTS = List.of("stack", "stage", "env", "var", "file", "each", "resources");

    private ExpressionHints() {}

    static String remedyFor(String expression) {
        return meant(expression)
                        .filter(meant -> !meant.equals(expression))
                        .map(meant -> "Did you mean " + SourceFile.quote("${" + meant + "}") + "?")
                        .orElse(
                                "Use ${env.NAME}, ${var.name}, ${file:path}, ${stack}, ${stage}, ${each.key} or ${each.value}.")
                + " Write $${ for a literal ${.";
    }

    private static Optional<String> meant(String expression) {
        if (expression.matches("[A-Z][A-Z\\d_]*")) {
            return Optional.of("env." + expression);
        }
        String[] parts = expression.split("[.:]", 2);
        return Suggestions.nearest(parts[0], ROOTS)
                .filter(root -> root.startsWith("sta") == (parts.length == 1))
                .map(root -> parts.length == 1 ? root : root + (root.equals("file") ? ":" : ".") + parts[1]);
    }
}
