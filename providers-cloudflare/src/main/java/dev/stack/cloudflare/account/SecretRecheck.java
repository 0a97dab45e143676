package dev.stack.cloudflare.account;

import dev.stack.cloudflare.api.Api;
import dev.stack.core.value.Time;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Reads secrets again, for a write that rests on their being as the plan saw them. The first few are read singly, and
 * the rest share a list. Either kind of read may lag, so a secret is absent only where both say so.
 */
public final class SecretRecheck {
    private static final int SINGLY = 3;
    private static final Duration FRESH_FOR = Duration.ofSeconds(1);

    private record Listing(Instant read, Map<String, StoredSecret> byId) {}

    private final Api api;
    private final AtomicInteger looks = new AtomicInteger();
    private final Set<String> written = ConcurrentHashMap.newKeySet();
    private final Map<String, Listing> listings = new HashMap<>();

    SecretRecheck(Api api) {
        this.api = api;
    }

    /** Empty where it is gone. */
    Optional<StoredSecret> at(StoredSecret seen) {
        StoredSecret listed = looks.incrementAndGet() <= SINGLY
                ? null
                : shared(seen.storeId()).get(seen.id());
        return listed == null || written.contains(seen.id()) ? singly(seen) : Optional.of(listed);
    }

    /** For a step that must see all that happened before it. */
    public Optional<StoredSecret> singly(StoredSecret seen) {
        return api.find(seen.call())
                .filter(row -> StoredSecret.isLive(row) && row.has("comment"))
                .map(row -> StoredSecret.of(seen.storeId(), row))
                .or(() -> Optional.ofNullable(list(seen.storeId()).get(seen.id())));
    }

    /** A store's secrets as they are now, by id. */
    Map<String, StoredSecret> list(String storeId) {
        Map<String, StoredSecret> byId = new HashMap<>();
        StoredSecret.allOf(storeId, api.list(Endpoints.secrets(storeId)))
                .forEach(secret -> byId.put(secret.id(), secret));
        return byId;
    }

    /** A list that others share may be older than this run's own write. */
    void noteWrite(StoredSecret secret) {
        written.add(secret.id());
    }

    private synchronized Map<String, StoredSecret> shared(String storeId) {
        Time time = api.surroundings().time();
        Listing listing = listings.get(storeId);
        if (listing == null || listing.read().plus(FRESH_FOR).isBefore(time.now())) {
            Map<String, StoredSecret> byId = list(storeId);
            listing = new Listing(time.now(), byId);
            listings.put(storeId, listing);
        }
        return listing.byId();
    }
}
