package dev.stack.cloudflare.credential;

import dev.stack.cloudflare.account.Session;
import dev.stack.core.plan.Step;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** What a plan decided for one credential. The views print it and the writer carries it out. */
public record Decision(Credential credential, List<CredentialStep> steps, Set<Concern> concerns) implements Step {
    /** The decision that a plan holds for the resource with that key. */
    public static Decision of(String key, Session session) {
        return session.steps(key, Decision.class).get(0);
    }

    public <T extends CredentialStep> Optional<T> step(Class<T> kind) {
        return steps.stream().filter(kind::isInstance).map(kind::cast).findFirst();
    }

    public boolean issues() {
        return step(CredentialStep.Issue.class).isPresent();
    }

    public boolean writesValue() {
        return issues() || step(CredentialStep.Store.class).isPresent();
    }

    /** Whether the value or the mark is written before the revocations. */
    public boolean writesSecret() {
        return writesValue()
                || step(CredentialStep.Refingerprint.class).isPresent()
                || step(CredentialStep.RecordTerms.class).isPresent();
    }

    /** Whether a declared value takes the place of another credential, or of what may be one. */
    public boolean overwritesAnother() {
        Held.Kind held = credential.held().kind();
        return step(CredentialStep.Store.class)
                .filter(store -> held != Held.Kind.ABSENT && held != Held.Kind.PLACEHOLDER)
                .filter(store -> held == Held.Kind.EDITED_BY_HAND || store.match() != ValueMatch.REWRITTEN)
                .isPresent();
    }
}
