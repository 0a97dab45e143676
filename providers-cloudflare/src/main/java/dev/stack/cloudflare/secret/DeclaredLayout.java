package dev.stack.cloudflare.secret;

import dev.stack.cloudflare.account.Facts;
import dev.stack.cloudflare.account.NewSecret;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.credential.SecretLayout;
import dev.stack.core.mark.Comment;
import dev.stack.core.mark.Mark;
import dev.stack.core.resource.Resource;
import dev.stack.core.value.Secret;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;

/**
 * The guards, note and scopes that the file gives a secret.
 *
 * @param storeId asked only where the secret has to be created, since the store may have to be created first
 */
record DeclaredLayout(ManagedSecret wanted, Resource resource, Supplier<String> storeId) implements SecretLayout {
    @Override
    public Mark blankMark(Instant now) {
        return new Mark(resource.owner(), wanted.kind(), resource.lifecycle(), now, Map.of());
    }

    @Override
    public Mark applyTo(Mark mark) {
        return mark.with(resource.lifecycle())
                .withTexts(wanted.facts())
                .with(Facts.DECLARED_NOTE, resource.values().has(ManagedSecret.COMMENT));
    }

    @Override
    public String note(Comment before) {
        return Notes.wanted(resource, ManagedSecret.COMMENT, before);
    }

    /** Scopes that are inherited from the store may have other readers, so only the file's own list replaces them. */
    @Override
    public Optional<Set<String>> scopesToWrite(StoredSecret live) {
        boolean differ = live.inheritsScopes()
                ? resource.values().has(StoreSecretType.SCOPES)
                : live.listsScopes() && !scopes(live).equals(new TreeSet<>(live.scopes()));
        return differ ? Optional.of(scopes(live)) : Optional.empty();
    }

    @Override
    public boolean matches(StoredSecret live) {
        return live.ownership() instanceof Mark mark
                && mark.lifecycle().sameAs(resource.lifecycle())
                && Notes.current(live.comment()).equals(note(live.comment()))
                && scopesToWrite(live).isEmpty();
    }

    @Override
    public NewSecret newSecret(Optional<StoredSecret> gone, Secret value, Supplier<String> comment) {
        String store = gone.map(StoredSecret::storeId).orElseGet(storeId);
        List<String> scopes = gone.map(was -> was.inheritsScopes() ? List.<String>of() : List.copyOf(scopes(was)))
                .orElse(wanted.scopes());
        return new NewSecret(resource.kind().name(), wanted.kind(), store, resource.id(), value, scopes, comment);
    }

    private Set<String> scopes(StoredSecret live) {
        Set<String> scopes = new TreeSet<>(wanted.scopes());
        scopes.addAll(wanted.onlyTheseScopes() ? List.of() : live.scopes());
        return scopes;
    }
}
