package dev.stack.cloudflare.sandbox.wire;

import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.SandboxOptions;
import dev.stack.cloudflare.sandbox.storage.AccountData;
import dev.stack.core.value.Time;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * What every endpoint works with. The last two members are not stored, so that a read never changes the account.
 *
 * @param lagging the ids of new rows that the next read will miss
 * @param windows the open windows of the rate limits
 */
public record EndpointContext(
        AccountData account, SandboxOptions options, Time time, Set<String> lagging, Map<String, Window> windows) {
    /** How many requests were counted in a span of time. */
    public record Window(Instant end, long used) {}

    public EndpointContext(AccountData account, SandboxOptions options, Time time) {
        this(account, options, time, new HashSet<>(), new HashMap<>());
    }

    public boolean has(Quirk quirk) {
        return options.quirks().contains(quirk);
    }

    public String now() {
        return Timestamps.format(time.now());
    }

    public long epochSeconds() {
        return time.now().getEpochSecond();
    }

    /** Counts one request. A new window starts with the first request after the last one ended. */
    public Window count(String key, Duration length) {
        Instant now = time.now();
        return windows.merge(
                key,
                new Window(now.plus(length), 1),
                (open, fresh) -> now.isBefore(open.end) ? new Window(open.end, open.used + 1) : fresh);
    }
}
