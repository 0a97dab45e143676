package dev.stack.cloudflare.gateway.part;

import dev.cel.common.CelIssue;
import dev.cel.common.CelOptions;
import dev.cel.common.CelSourceLocation;
import dev.cel.common.CelValidationException;
import dev.cel.common.CelValidationResult;
import dev.cel.common.ast.CelExpr;
import dev.cel.parser.CelParser;
import dev.cel.parser.CelParserFactory;
import dev.cel.parser.CelStandardMacro;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A policy's condition, in CEL. The CEL library is slow to load, so the condition {@code true} bypasses it. */
public record PolicyCondition(String text) {

    public boolean isAlways() {
        return text.strip().equals("true");
    }

    public CelValidationResult parsed() {
        return Library.PARSER.parse(text);
    }

    /** Where and why it does not parse. */
    Optional<String> mistake() {
        return isAlways() ? Optional.empty() : Library.mistake(text);
    }

    /** The variables that it reads and that no request has. */
    List<String> unknownVariables() {
        return isAlways() ? List.of() : Library.unknownVariables(text);
    }

    private static final class Library {
        /** Cloudflare's variables, and the names of CEL's types. */
        private static final String KNOWN =
                "metadata|cf|bool|bytes|double|int|list|map|null_type|optional|string|type|uint";

        /** Cloudflare's dialect is not published, so no optional syntax is refused. */
        private static final CelParser PARSER = CelParserFactory.standardCelParserBuilder()
                .setStandardMacros(CelStandardMacro.STANDARD_MACROS)
                .setOptions(CelOptions.current()
                        .enablePrattParser(true)
                        .enableOptionalSyntax(true)
                        .build())
                .build();

        static Optional<String> mistake(String text) {
            CelValidationResult parsed = PARSER.parse(text);
            if (!parsed.hasError()) {
                return Optional.empty();
            }
            CelIssue first = parsed.getErrors().get(0);
            CelSourceLocation at = first.getSourceLocation();
            return Optional.of("at character " + (Math.max(0, at.getColumn()) + 1)
                    + (text.strip().contains("\n") ? " of its line " + at.getLine() : "") + ": "
                    + first.getMessage().replace("Syntax error: ", ""));
        }

        static List<String> unknownVariables(String text) {
            try {
                return variables(PARSER.parse(text).getAst().getExpr())
                        .filter(name -> !name.matches(KNOWN))
                        .distinct()
                        .toList();
            } catch (CelValidationException reportedAsMistake) {
                return List.of();
            }
        }

        private static Stream<String> variables(CelExpr part) {
            return switch (part.getKind()) {
                case IDENT -> Stream.of(part.ident().name());
                case SELECT -> variables(part.select().operand());
                case CALL ->
                    Stream.concat(part.call().target().stream(), part.call().args().stream())
                            .flatMap(Library::variables);
                case LIST -> part.list().elements().stream().flatMap(Library::variables);
                case COMPREHENSION -> {
                    CelExpr.CelComprehension loop = part.comprehension();
                    List<String> own = List.of(loop.iterVar(), loop.accuVar());
                    yield Stream.concat(
                            variables(loop.iterRange()),
                            variables(loop.loopStep()).filter(name -> !own.contains(name)));
                }
                default -> Stream.empty();
            };
        }
    }
}
