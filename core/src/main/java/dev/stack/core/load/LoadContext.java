package dev.stack.core.load;

import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.diagnostic.LimitPassed;
import dev.stack.core.diagnostic.Position;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.mark.Owner;
import dev.stack.core.resource.Values;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What the parts of one load share.
 *
 * @param secrets which secret values must be there
 * @param sandbox null unless values may be made up
 */
record LoadContext(
        Owner owner,
        Interpolator interpolator,
        SecretFlowCheck secrecy,
        Secrets secrets,
        @Nullable SandboxRun sandbox,
        Diagnostics diagnostics) {
    /** A file that says {@code demo: true} must work whatever the reader's shell exports. */
    record SandboxRun(MadeUpValues values, boolean demo) {}

    /** The others are withheld. */
    enum Secrets {
        ALL,
        /** All but those whose variable is unset or blank, as for an optional resource. */
        IF_SET,
        /** Those that are written in the file. */
        LITERAL,
        NONE
    }

    LoadContext with(Secrets needed) {
        return new LoadContext(owner, interpolator, secrecy, needed, sandbox, diagnostics);
    }

    void error(Position position, String message, String remedy) {
        diagnostics.error(position, message, remedy);
    }

    /** Runs one step and reports its mistake, if any, at the given place unless it names its own. */
    <T> Optional<T> attempt(Position position, Supplier<T> step) {
        return attempt(position, step, diagnostics);
    }

    static <T> Optional<T> attempt(Position position, Supplier<T> step, Diagnostics diagnostics) {
        try {
            return Optional.of(step.get());
        } catch (LimitPassed limit) {
            throw limit;
        } catch (StackException mistake) {
            mistake.diagnostics().forEach(each -> diagnostics.add(each.position() == null ? each.at(position) : each));
            return Optional.empty();
        } catch (Values.Unavailable alreadyReported) {
            return Optional.empty();
        }
    }

    /** The value of a node that is not secret. */
    InterpolatedText openValue(String name, Node node, Interpolator.@Nullable Each each) {
        Node.Scalar scalar = scalar(name, interpolator.follow(node, each));
        InterpolatedText value = interpolator.substitute(scalar, each, new InterpolatedText());
        open(name, node.position(), value);
        return value;
    }

    String open(String name, Position position, InterpolatedText value) {
        secrecy.usedOpenly(name, position, value);
        if (!value.unavailable.isEmpty()) {
            throw new StackException(value.unavailable);
        }
        return value.text();
    }

    static Node.Scalar scalar(String name, Node node) {
        if (node instanceof Node.Scalar scalar && !node.isNull()) {
            return scalar;
        }
        throw new StackException(
                name + " must be a single value, but is " + node.noun(),
                "Write one value on the same line. If the brackets are part of the value, put it in quotes.");
    }
}
