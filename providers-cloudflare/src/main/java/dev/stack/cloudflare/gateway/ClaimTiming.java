package dev.stack.cloudflare.gateway;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.Rows;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.core.mark.Mark;
import dev.stack.core.value.Json;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Whether a gateway is the one that its claim was written for. A claim comes first, so by itself it proves only that a
 * stage set out to create the gateway. The two times tie them together.
 */
final class ClaimTiming {
    /** When a run set out to create the gateway. */
    static final String MADE = "made";

    /** That a run other than the claim's creator has set out too, so that "it exists" need not mean a stranger. */
    static final String JOINED = "joined";

    static final List<String> FACTS = List.of(MADE, JOINED);

    /** Covers the wait for an account's first gateway. A run that took longer moves the time afterwards. */
    private static final Duration CREATION_WINDOW = Duration.ofMinutes(3);

    private static final Duration CLOCK_SKEW = Duration.ofSeconds(2);
    private static final Duration CREATION_IN_PROGRESS = Duration.ofSeconds(30);

    private ClaimTiming() {}

    /** False where the stage's claim stands for a gateway that somebody else created. */
    static boolean coversLiveGateway(String id, Account account) {
        Optional<JsonNode> gateway = account.gateway(id);
        Optional<Mark> claim = Claim.secretOf(id, account).flatMap(secret -> secret.mark(Claim.KIND));
        return gateway.isEmpty()
                || claim.isEmpty()
                || wasCreatedUnder(gateway.get(), claim.get())
                || account.configs(id).stream()
                        .flatMap(config -> account.secretsBehind(config).stream())
                        .anyMatch(key -> key.ownership().belongsTo(claim.get().owner()));
    }

    /** A claim without the time is of an adopted gateway, or of the first release. */
    static boolean wasCreatedUnder(JsonNode gateway, Mark claim) {
        Optional<Instant> made = made(claim);
        return created(gateway)
                .map(created -> made.isEmpty()
                        ? !StoredSecret.isLongAfter(created, claim)
                        : !created.isBefore(made.get().minus(CLOCK_SKEW))
                                && created.isBefore(made.get().plus(CREATION_WINDOW)))
                .orElse(true);
    }

    /** A gateway's time may be in whole seconds, and a secret's finer. */
    static boolean predates(JsonNode gateway, StoredSecret claim) {
        Optional<Instant> claimed = Rows.time(claim.created());
        return claimed.isPresent()
                && created(gateway)
                        .filter(created -> created.isBefore(
                                created.equals(created.truncatedTo(ChronoUnit.SECONDS))
                                        ? claimed.get().truncatedTo(ChronoUnit.SECONDS)
                                        : claimed.get()))
                        .isPresent();
    }

    /** Whether another run may be creating the gateway at this moment. */
    static boolean isCreationInProgress(Mark claim, Instant now) {
        return made(claim)
                .filter(made -> made.plus(CREATION_IN_PROGRESS).isAfter(now))
                .isPresent();
    }

    static Map<String, String> at(Instant time) {
        return Map.of(MADE, Mark.compact(time.getEpochSecond()));
    }

    static Map<String, String> of(JsonNode gateway) {
        return created(gateway).map(ClaimTiming::at).orElse(Map.of(MADE, ""));
    }

    private static Optional<Instant> made(Mark claim) {
        return claim.number(MADE).stream().mapToObj(Instant::ofEpochSecond).findFirst();
    }

    private static Optional<Instant> created(JsonNode gateway) {
        return Rows.time(Json.text(gateway, "created_at"));
    }
}
