package dev.stack.cloudflare.credential;

import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.CloudflareType;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.core.plan.Difference;
import dev.stack.core.resource.Resource;
import java.util.Optional;

/** A resource type whose value an issuer may make. Its removal, its release and its scheduled rotation go by the mark. */
public interface IssuingType extends CloudflareType {
    /** Empty where the resource declares its value. */
    Optional<Wanted.Issued> issued(Resource resource);

    /** Empty where nobody can issue its value. */
    Optional<Issuer> issuer(Resource resource, Account account);

    /** The same by the mark, for a run without the file. */
    Optional<Issuer> issuer(StoredSecret secret, Account account);

    /** Whether the secret is in service now. */
    default boolean serves(StoredSecret secret, Account account) {
        return true;
    }

    @Override
    default void compareRemoval(String id, Account account, Difference difference) {
        new CredentialLookup(this, difference.stack(), account)
                .removed(id, difference.options().goal())
                .plan(difference);
    }

    @Override
    default void compareRelease(String id, Account account, Difference difference) {
        new CredentialLookup(this, difference.stack(), account).released(id).plan(difference);
    }

    @Override
    default void compareDue(String id, Account account, Difference difference) {
        new CredentialLookup(this, difference.stack(), account)
                .asApplied(id)
                .ifPresent(credential -> credential.plan(difference));
    }
}
