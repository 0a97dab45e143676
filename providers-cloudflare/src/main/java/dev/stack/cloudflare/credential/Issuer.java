package dev.stack.cloudflare.credential;

import dev.stack.cloudflare.api.Api;
import dev.stack.core.value.Secret;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Makes and revokes the credentials of one secret: a vendor for a minted key, and Cloudflare for a token. */
public interface Issuer {
    /**
     * A credential with its value, which the issuer shows this once.
     *
     * @param leftStray an answer was lost on the way, so a second credential may exist whose value nobody knows
     */
    record NewKey(IssuedKey key, Secret value, boolean leftStray) {}

    /** As messages call it. Issuers with one name share their lists. */
    String name();

    /** The variable of the admin credential. Empty for Cloudflare, which takes the run's own token. */
    Optional<String> adminVariable();

    default boolean isVendor() {
        return adminVariable().isPresent();
    }

    default String noun() {
        return isVendor() ? "key" : "token";
    }

    /** For how long a list may lack a new credential, or still show a revoked one. */
    Duration listLag();

    /** What the names of this secret's credentials start with. */
    String prefix();

    /** Whether the name says that stack made it for this secret. */
    boolean isOurs(IssuedKey key);

    /** All of the project's, whoever made them. */
    List<IssuedKey> list(Api api, String project);

    /** Empty only where the issuer says that there is no such credential. */
    Optional<IssuedKey> find(Api api, String project, String id);

    /** Returns once the new credential is known to work. */
    NewKey issue(Api api, Terms terms);

    /** False only where the issuer says that the credential has been revoked. */
    boolean stillWorks(Api api, NewKey key);

    void setBudget(Api api, IssuedKey key, Budget budget);

    /** False where the issuer answers that it knows no such credential. */
    boolean revoke(Api api, IssuedKey key);
}
