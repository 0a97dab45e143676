package dev.stack.core.load;

import dev.stack.core.diagnostic.LimitPassed;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.diagnostic.Suggestions;
import dev.stack.core.mark.Owner;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Fills in {@code ${...}} expressions. What it substitutes is never parsed again. */
final class Interpolator {
    /** One instance of a {@code forEach}. */
    record Each(String key, Node value) {}

    private static final String DEFAULT = ":-";
    private static final int COST_OF_A_STEP = 64;
    private static final Pattern SOURCE = Pattern.compile("(?s)env\\.[\\w.-]+(?::-.*)?|file:.+");

    private final Owner owner;
    private final Variables variables;
    private final Sources sources;
    private final Set<Node> underWay = Collections.newSetFromMap(new IdentityHashMap<>());
    private long spent;

    Interpolator(Owner owner, Variables variables, Sources sources) {
        this.owner = owner;
        this.variables = variables;
        this.sources = sources;
    }

    /** The map, list or null that a node stands for where it is one variable; otherwise the node itself. */
    Node follow(Node node, @Nullable Each each) {
        spend(node, COST_OF_A_STEP);
        if (!(node instanceof Node.Scalar scalar) || scalar.style() == Node.Style.VERBATIM) {
            return node;
        }
        String expression = Template.soleExpression(scalar.text()).orElse("");
        if (!namesVariable(expression)) {
            return node;
        }
        enter(scalar);
        try {
            Node target = valueOrDefault(expression, scalar, each)
                    .map(value -> follow(value, each))
                    .orElseGet(() -> asWholeValue(defaultIn(expression), scalar));
            return target instanceof Node.Scalar && !target.isNull() ? node : target;
        } finally {
            underWay.remove(scalar);
        }
    }

    static List<Template.Piece> pieces(Node.Scalar scalar) {
        if (scalar.style() == Node.Style.VERBATIM) {
            return List.of(new Template.Piece(scalar.text(), false));
        }
        String remedy = "Expressions do not nest. Write $${ for a literal ${.";
        return Template.parse(scalar.text())
                .orElseThrow(() -> mistake(scalar, "a '${' is not closed, or holds another '${'", remedy));
    }

    /**
     * Adds the scalar's text to the result, and returns that.
     *
     * @throws StackException for a mistake in an expression
     */
    InterpolatedText substitute(Node.Scalar scalar, @Nullable Each each, InterpolatedText result) {
        enter(scalar);
        try {
            result.passedThrough(scalar);
            for (Template.Piece piece : pieces(scalar)) {
                spend(scalar, COST_OF_A_STEP + piece.text().length());
                if (piece.isExpression()) {
                    evaluate(piece.text(), scalar, each, result);
                } else {
                    result.append(piece.text());
                }
            }
            return result;
        } finally {
            underWay.remove(scalar);
        }
    }

    /** The same for one expression of a scalar. */
    InterpolatedText evaluate(String expression, Node.Scalar at, @Nullable Each each, InterpolatedText result) {
        if (expression.equals("stack") || expression.equals("stage")) {
            result.append(expression.equals("stack") ? owner.stack() : owner.stage());
        } else if (expression.equals("each.key")) {
            result.append(instance(each, at).key());
        } else if (expression.startsWith("env.") || expression.startsWith("file:")) {
            fetch(expression, at, result);
        } else if (namesVariable(expression)) {
            Node value = valueOrDefault(expression, at, each).orElse(null);
            if (value == null) {
                result.append(defaultIn(expression));
            } else if (value instanceof Node.Scalar scalar && !value.isNull()) {
                substitute(scalar, each, result);
            } else {
                String named = "${" + expression.split(DEFAULT, 2)[0] + "}";
                throw mistake(at, named + " is " + value.noun() + ", where text is needed", "Give it a single value.");
            }
        } else if (expression.startsWith("resources.")) {
            String remedy = "To refer to a resource, write its name, as in 'store: store'.";
            throw mistake(at, "${resources...} works in outputs only", remedy);
        } else {
            String remedy = ExpressionHints.remedyFor(expression);
            throw mistake(at, "unknown expression " + SourceFile.quote("${" + expression + "}"), remedy);
        }
        return result;
    }

    private void fetch(String expression, Node.Scalar at, InterpolatedText result) {
        if (!SOURCE.matcher(expression).matches()) {
            String message =
                    "this expression names no " + (expression.startsWith("env.") ? "environment variable" : "file");
            throw mistake(at, message, "Write ${env.NAME}, ${env.NAME:-default} or ${file:path}.");
        }
        String value;
        try {
            if (expression.startsWith("file:")) {
                String path = expression.substring("file:".length()).strip();
                result.cameFrom("the file " + sources.path(path));
                value = sources.file(path, result.exact);
            } else {
                value = fetchVariable(expression.substring("env.".length()), result);
            }
        } catch (EnvFile.OddLine mistake) {
            // Unlike a variable that is not set, it is a mistake also where no value is needed.
            throw mistake;
        } catch (StackException missing) {
            missing.diagnostics().forEach(reason -> result.unavailable.add(reason.at(at.position())));
            return;
        }
        spend(at, value.length());
        result.append(value);
    }

    private String fetchVariable(String expression, InterpolatedText result) {
        String name = expression.split(DEFAULT, 2)[0];
        String fallback = expression.contains(DEFAULT) ? defaultIn(expression) : null;
        result.cameFromVariable(name);
        String madeUp = result.madeUp.get(name);
        if (madeUp == null && fallback == null && sources.isUnset(name)) {
            result.unset.add(name);
        }
        return madeUp != null ? madeUp : sources.variable(name, fallback);
    }

    /** Empty where the expression's default applies: the variable is not defined, has no value or is blank. */
    private Optional<Node> valueOrDefault(String expression, Node.Scalar at, @Nullable Each each) {
        Predicate<Node> blank = value -> follow(value, each).isNull()
                || (value instanceof Node.Scalar scalar && scalar.text().isBlank());
        return lookUp(expression, at, each).filter(value -> !expression.contains(DEFAULT) || !blank.test(value));
    }

    private static String defaultIn(String expression) {
        return expression.substring(expression.indexOf(DEFAULT) + DEFAULT.length());
    }

    /** A default that is a property's whole value may leave the property out, or be an empty list. */
    private static Node asWholeValue(String fallback, Node.Scalar at) {
        if (fallback.equals("[]")) {
            return new Node.Sequence(List.of(), at.position());
        }
        if (fallback.startsWith("[")) {
            at.hide();
            throw mistake(at, "a default is a single value, or []", "Give the variable its list under 'vars'.");
        }
        return new Node.Scalar(fallback, Node.Style.PLAIN, at.position(), at.lastLine());
    }

    /** An undefined variable is a mistake, unless the expression has a default. */
    private Optional<Node> lookUp(String expression, Node.Scalar at, @Nullable Each each) {
        int fallback = expression.indexOf(DEFAULT);
        String name =
                fallback < 0 ? expression : expression.substring(0, fallback).strip();
        List<String> path = List.of(name.split("\\.", -1));
        boolean isVariable = path.get(0).equals("var");
        List<Node> candidates = isVariable
                ? variables.candidates(path.subList(1, path.size()))
                : List.of(instance(each, at).value());
        String remedy = "";
        for (Node candidate : candidates) {
            Node node = candidate;
            int depth = 2;
            for (; depth < path.size(); depth++) {
                Map<String, Node.Entry> members =
                        follow(node, each) instanceof Node.Mapping map ? map.entries() : Map.of();
                Node.Entry member = members.get(path.get(depth));
                if (member == null) {
                    remedy = members.isEmpty()
                            ? "Make it a map that has " + SourceFile.quote(path.get(depth)) + "."
                            : Suggestions.remedy(path.get(depth), members.keySet());
                    break;
                }
                node = member.value();
            }
            if (depth == path.size()) {
                return Optional.of(node);
            }
        }
        if (fallback >= 0) {
            return Optional.empty();
        }
        if (candidates.isEmpty()) {
            remedy = Suggestions.nearest(path.get(1), variables.names())
                    .map(Suggestions::didYouMean)
                    .orElse("Declare it under 'vars', or pass --var.");
        }
        String whose = isVariable ? "" : " for '" + instance(each, at).key() + "'";
        throw mistake(at, SourceFile.withoutKeys("${" + expression + "}") + " is not defined" + whose, remedy);
    }

    private static boolean namesVariable(String expression) {
        boolean isWholeValue = expression.equals("each.value") || expression.startsWith("each.value" + DEFAULT);
        return expression.startsWith("var.") || isWholeValue || expression.startsWith("each.value.");
    }

    private static Each instance(@Nullable Each each, Node at) {
        if (each == null) {
            throw mistake(at, "${each...} works only in a resource that has forEach", "Add 'forEach: ${var.NAME}'.");
        }
        return each;
    }

    private void enter(Node.Scalar scalar) {
        if (underWay.size() > Limits.NESTING || !underWay.add(scalar)) {
            throw mistake(
                    scalar,
                    "cyclic reference: this variable leads back to itself, or through more than " + Limits.NESTING
                            + " others",
                    "Give one of these variables a value that refers to no other.");
        }
    }

    long spent() {
        return spent;
    }

    /** Counts work against a limit, since a few lines of variables can stand for gigabytes. */
    void spend(Node at, int cost) {
        spent += cost;
        if (spent > Limits.SUBSTITUTED_CHARACTERS) {
            throw new LimitPassed(
                    at.position(),
                    "the variables expand past the limit of " + Limits.SUBSTITUTED_CHARACTERS / 1_000_000
                            + " million characters",
                    "Use fewer nested variables, or split the stack.");
        }
    }

    private static StackException mistake(Node at, String message, String remedy) {
        return new StackException(at.position(), message, remedy);
    }
}
