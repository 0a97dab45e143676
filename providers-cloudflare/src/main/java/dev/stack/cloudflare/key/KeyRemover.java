package dev.stack.cloudflare.key;

import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.account.Session;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.api.Api;
import dev.stack.core.resource.Resource;
import java.util.Optional;

/** Deletes one provider key. The config goes first: while the secret and its mark remain, a later run can find both. */
final class KeyRemover {
    /** With fewer keys, finding out whether a config takes its secret along would cost more than it saves. */
    private static final int MANY = 8;

    private KeyRemover() {}

    static void delete(StoredSecret secret, Session session) {
        Account account = session.account();
        Api api = session.api();
        Optional<ProviderConfig> config = KeyName.of(secret)
                .flatMap(name -> name.configIn(account))
                .filter(live -> live.secretId().equals(secret.id())
                        || account.secretWithId(live.secretId()).isEmpty());
        config.ifPresent(live -> api.delete(live.call()));
        boolean likelyGone = config.isPresent()
                && session.deletions(KeyType.NAME) >= MANY
                && session.once(
                        "whether a config takes its secret",
                        () -> api.find(secret.call())
                                .filter(StoredSecret::isLive)
                                .isEmpty());
        if (!likelyGone) {
            api.delete(secret.call());
            return;
        }
        // It may depend on who made the secret, or when, so one list tells of all the others.
        session.checkAtEnd(Resource.key(KeyType.NAME, secret.name()), () -> {
            if (session.once(
                            "what is left in " + secret.storeId(),
                            () -> session.secrets().recheck().list(secret.storeId()))
                    .containsKey(secret.id())) {
                api.delete(secret.call());
            }
        });
    }
}
