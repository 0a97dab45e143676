package dev.stack.cloudflare.sandbox.wire;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.SandboxOptions;
import dev.stack.cloudflare.sandbox.storage.AccountData;
import dev.stack.core.value.Time;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** What every endpoint works with. */
public record EndpointContext(AccountData account, SandboxOptions options, Time time) {
    /** Of fixed width, so that the order of the texts is the order in time. */
    private static final DateTimeFormatter TIMESTAMP = DateTimeFormatter.ofPattern(
                    "uuuu-MM-dd'T'HH:mm:ss.SSSSSS'Z'", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    public boolean has(Quirk quirk) {
        return options.quirks().contains(quirk);
    }

    public String now() {
        return timestamp(time.now());
    }

    public long epochSeconds() {
        return time.now().getEpochSecond();
    }

    public static String timestamp(Instant instant) {
        return TIMESTAMP.format(instant);
    }

    /** The gateway with this id, or the API's refusal. */
    public ObjectNode gateway(String id) {
        return account.gateways().find(id).orElseThrow(ApiError::notFound);
    }
}
