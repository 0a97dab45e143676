package dev.stack.cloudflare.key;

import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.account.Session;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.core.resource.Resource;
import dev.stack.core.value.Parallel;
import java.util.Optional;
import java.util.function.Supplier;

/** Deletes one provider key. The config goes first: while the secret and its mark remain, a later run can find both. */
record KeyRemover(StoredSecret secret, Session session) {
    /** With fewer keys, finding out whether a config takes its secret along would cost more than it saves. */
    private static final int MANY = 8;

    /** Returns once the config is gone, so that the gateway's deletion need not wait for the secret's. */
    void delete() {
        Account account = session.account();
        Optional<ProviderConfig> config = KeyName.configOf(secret, account)
                .filter(live -> live.secretId().equals(secret.id())
                        || account.secretWithId(live.secretId()).isEmpty());
        config.ifPresent(live -> session.api().delete(live.call()));
        Supplier<Boolean> presumedGone = Parallel.start(() -> {
            boolean likelyGone = config.isPresent() && configsTakeTheirSecrets();
            if (!likelyGone) {
                session.api().delete(secret.call());
            }
            return likelyGone;
        });
        session.checkAtEnd(Resource.key(KeyType.NAME, secret.name()), () -> {
            if (presumedGone.get() && isLeft()) {
                session.api().delete(secret.call());
            }
        });
    }

    private boolean configsTakeTheirSecrets() {
        Supplier<Boolean> isGone = () ->
                session.api().find(secret.call()).filter(StoredSecret::isLive).isEmpty();
        return session.deletions(KeyType.NAME) >= MANY && session.once("whether a config takes its secret", isGone);
    }

    /** The cascade may depend on who made the secret, or when, so one list tells of all the others. */
    private boolean isLeft() {
        return session.secrets().listedOnce("what is left", secret.storeId()).containsKey(secret.id());
    }
}
