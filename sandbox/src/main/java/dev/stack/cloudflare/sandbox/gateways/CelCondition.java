package dev.stack.cloudflare.sandbox.gateways;

import dev.cel.common.CelOptions;
import dev.cel.common.CelValidationException;
import dev.cel.parser.CelParser;
import dev.cel.parser.CelParserFactory;
import dev.cel.parser.CelStandardMacro;
import dev.cel.runtime.CelEvaluationException;
import dev.cel.runtime.CelRuntime;
import dev.cel.runtime.CelRuntimeFactory;
import java.util.Map;
import java.util.Optional;

/** A policy's condition, in CEL. The library is slow to start, so the usual condition does without it. */
public record CelCondition(String text) {

    boolean isWellFormed() {
        return isAlways() || !Syntax.PARSER.parse(text).hasError();
    }

    /** Empty where it cannot be told, as for a field that is missing. */
    public Optional<Boolean> holds(Map<String, ?> variables) {
        return isAlways() ? Optional.of(true) : Evaluation.of(text, variables);
    }

    private boolean isAlways() {
        return text.strip().equals("true");
    }

    private static final class Syntax {
        static final CelOptions OPTIONS = CelOptions.current()
                .enablePrattParser(true)
                .enableOptionalSyntax(true)
                .build();
        static final CelParser PARSER = CelParserFactory.standardCelParserBuilder()
                .setOptions(OPTIONS)
                .setStandardMacros(CelStandardMacro.STANDARD_MACROS)
                .build();
    }

    private static final class Evaluation {
        static final CelRuntime RUNTIME =
                CelRuntimeFactory.plannerRuntimeBuilder().build();

        static Optional<Boolean> of(String text, Map<String, ?> variables) {
            try {
                Object result = RUNTIME.createProgram(Syntax.PARSER.parse(text).getAst())
                        .eval(variables);
                return result instanceof Boolean answer ? Optional.of(answer) : Optional.empty();
            } catch (CelValidationException | CelEvaluationException untold) {
                return Optional.empty();
            }
        }
    }
}
