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
final class KeyRemover {
    /** With fewer keys, finding out whether a config takes its secret along would cost more than it saves. */
    private static final int MANY = 8;

    private KeyRemover() {}

    /** Returns once the config is gone, so that the gateway's deletion need not wait for the secret's. */
    static void delete(StoredSecret secret, Session session) {
        Account account = session.account();
        Optional<ProviderConfig> config = KeyName.of(secret)
                .flatMap(name -> name.configIn(account))
                .filter(live -> live.secretId().equals(secret.id())
                        || account.secretWithId(live.secretId()).isEmpty());
        config.ifPresent(live -> session.api().delete(live.call()));
        Supplier<Boolean> presumedGone = Parallel.start(() -> {
            boolean likelyGone = config.isPresent() && configsTakeTheirSecrets(secret, session);
            if (!likelyGone) {
                session.api().delete(secret.call());
            }
            return likelyGone;
        });
        session.checkAtEnd(Resource.key(KeyType.NAME, secret.name()), () -> {
            if (presumedGone.get() && isLeft(secret, session)) {
                session.api().delete(secret.call());
            }
        });
    }

    private static boolean configsTakeTheirSecrets(StoredSecret sample, Session session) {
        return session.deletions(KeyType.NAME) >= MANY
                && session.once(
                        "whether a config takes its secret",
                        () -> session.api()
                                .find(sample.call())
                                .filter(StoredSecret::isLive)
                                .isEmpty());
    }

    /** The cascade may depend on who made the secret, or when, so one list tells of all the others. */
    private static boolean isLeft(StoredSecret secret, Session session) {
        return session.once(
                        "what is left in " + secret.storeId(),
                        () -> session.secrets().recheck().list(secret.storeId()))
                .containsKey(secret.id());
    }
}
