package dev.stack.core.load;

import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.schema.Shape;
import dev.stack.core.value.Secret;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A scalar with its expressions filled in, and where its text came from.
 *
 * <p>The origins are how a secret is recognised elsewhere: a property that shares one with a secret property would give
 * that secret away.
 */
final class InterpolatedText {
    private static final int MOST_ORIGINS_NAMED = 3;

    final Set<String> origins = new LinkedHashSet<>();

    /** Every scalar that took part. */
    final List<Node.Scalar> scalars = new ArrayList<>();

    /** The environment variables that took part. */
    final List<String> variables = new ArrayList<>();

    /** Why some of the text is missing: a variable is unset, or a file unreadable. */
    final List<Diagnostic> unavailable = new ArrayList<>();

    /** The environment variables among those reasons that are unset or blank. */
    final List<String> unset = new ArrayList<>();

    /** Whether files are read byte for byte. */
    final boolean exact;

    final Map<String, String> madeUp;
    private final StringBuilder text = new StringBuilder();
    private final Set<Node.Scalar> seen = Collections.newSetFromMap(new IdentityHashMap<>(2));
    private final Set<String> external = new LinkedHashSet<>();

    InterpolatedText() {
        this.exact = false;
        this.madeUp = Map.of();
    }

    /** For a secret, with these values in place of the environment's. */
    InterpolatedText(Shape.Sensitive secret, Map<String, String> madeUp) {
        this.exact = secret.exact();
        this.madeUp = madeUp;
    }

    String text() {
        return text.toString();
    }

    /** A sentence to follow a remedy, where the mistake may lie elsewhere than in the line that is quoted; or "". */
    String provenance() {
        List<String> elsewhere =
                origins.stream().skip(1).limit(MOST_ORIGINS_NAMED).toList();
        return elsewhere.isEmpty() ? "" : " It is filled in from " + String.join(" and ", elsewhere) + ".";
    }

    /**
     * The variables whose being unset or blank is all that leaves this without a value. That includes a blank that
     * {@code ${env.NAME:-}} or a {@code --var} hands on. Empty if there is a value, or another reason for having none.
     */
    List<String> lacking() {
        if (unavailable.isEmpty() && text().isBlank()) {
            return List.copyOf(variables.isEmpty() ? external : variables);
        }
        return unset.size() == unavailable.size() ? unset : List.of();
    }

    /** Whether all of it is written in the YAML files themselves. */
    boolean isLiteral() {
        return external.isEmpty();
    }

    void append(String piece) {
        text.append(piece);
    }

    void passedThrough(Node.Scalar scalar) {
        if (!seen.add(scalar)) {
            return;
        }
        scalars.add(scalar);
        if (scalar.style() == Node.Style.VERBATIM) {
            cameFrom(scalar.position().file().name());
        } else {
            origins.add("the value at " + scalar.position());
        }
    }

    void cameFrom(String origin) {
        origins.add(origin);
        external.add(origin);
    }

    void cameFromVariable(String name) {
        cameFrom("the environment variable " + name);
        variables.add(name);
    }

    /** The secret, knowing where this text came from. */
    Secret named(Secret secret) {
        return secret.from(variables, String.join(" and ", external));
    }
}
