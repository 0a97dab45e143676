package dev.stack.core.load;

import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.diagnostic.Position;
import dev.stack.core.mark.Owner;
import dev.stack.core.value.Redactor;
import dev.stack.core.value.Secret;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Keeps whatever feeds a secret property out of every other property and out of the outputs. */
final class SecretFlowCheck {
    private record Use(String name, Position position, InterpolatedText value) {}

    private final String publicName;
    private final Redactor redactor;
    private final Set<String> secretOrigins = new HashSet<>();
    private final List<Use> openUses = new ArrayList<>();

    SecretFlowCheck(Owner owner, Redactor redactor) {
        this.publicName = owner.stack() + "-" + owner.stage();
        this.redactor = redactor;
    }

    void usedAsSecret(InterpolatedText value, Secret secret) {
        secretOrigins.addAll(value.origins);
        redactor.secretVariables().addAll(value.variables);
        value.scalars.forEach(Node.Scalar::hide);
        // The stack's and the stage's name are in every line of a plan, where a mask would hide nothing.
        if (secret.isKnown() && !publicName.contains(secret.reveal())) {
            redactor.learn(secret);
        }
    }

    void usedOpenly(String name, Position position, InterpolatedText value) {
        openUses.add(new Use(name, position, value));
    }

    /** The environment variables that fed what is not secret. */
    List<String> openVariables() {
        return openUses.stream().flatMap(use -> use.value().variables.stream()).toList();
    }

    void check(Diagnostics diagnostics) {
        for (Use use : openUses) {
            String shared = null;
            for (String origin : use.value().origins) {
                shared = secretOrigins.contains(origin) ? origin : shared;
            }
            String text = use.value().text();
            if (shared != null || !redactor.scrubWhole(text).equals(text)) {
                use.value().scalars.forEach(Node.Scalar::hide);
                String why = shared == null
                        ? "it holds the value of a key, token or header"
                        : shared + " also feeds a secret property";
                String remedy =
                        "Anyone who can read the plan or the account would see it. Use a value that is not secret.";
                // Another message about this place might quote the value.
                diagnostics.supersede(use.position(), use.name() + " would show a secret: " + why, remedy);
            }
        }
    }
}
