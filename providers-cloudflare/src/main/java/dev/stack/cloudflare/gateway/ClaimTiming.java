package dev.stack.cloudflare.gateway;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.Rows;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.core.mark.Fact;
import dev.stack.core.mark.Mark;
import dev.stack.core.value.Json;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * Tells whether a gateway is the one that its claim was written for. The claim is written first, so it proves only that
 * a stage started to create the gateway. If that run is killed and someone creates the gateway by hand later, the
 * creation time gives it away. See {@code OnlyOursTest.aGatewayMadeByHandAfterOurCreateFailedIsLeft}.
 */
final class ClaimTiming {
    /** When a run started to create the gateway. */
    static final Fact<Instant> STARTED = new Fact<>(
            "made",
            text -> Fact.number("made").parse().apply(text).map(Instant::ofEpochSecond),
            time -> Mark.compact(time.getEpochSecond()));

    /** A second run of the stage is creating the gateway too, so "already exists" need not mean that a stranger did. */
    static final Fact<Boolean> JOINED = Fact.flag("joined");

    /** Long enough for an account's first gateway, which is slow. A slower run corrects {@link #STARTED} afterwards. */
    private static final Duration CREATION_WINDOW = Duration.ofMinutes(3);

    private static final Duration CLOCK_SKEW = Duration.ofSeconds(2);
    private static final Duration CREATION_IN_PROGRESS = Duration.ofSeconds(30);

    private ClaimTiming() {}

    /** False if somebody else created the gateway. A key of the stage on the gateway outweighs the times. */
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

    /** A claim without {@link #STARTED} is from an adoption or the first release. Its gateway is no newer than it. */
    static boolean wasCreatedUnder(JsonNode gateway, Mark claim) {
        Instant created = created(gateway).orElse(null);
        if (created == null) {
            return true;
        }
        return claim.get(STARTED)
                .map(started ->
                        !created.isBefore(started.minus(CLOCK_SKEW)) && created.isBefore(started.plus(CREATION_WINDOW)))
                .orElse(!StoredSecret.isLongAfter(created, claim));
    }

    /** Whether the gateway is older than its claim. A gateway's time may be in whole seconds, and a secret's finer. */
    static boolean predates(JsonNode gateway, StoredSecret claim) {
        Instant claimed = Rows.time(claim.created()).orElse(null);
        Instant created = created(gateway).orElse(null);
        if (claimed == null || created == null) {
            return false;
        }
        boolean inWholeSeconds = created.equals(created.truncatedTo(ChronoUnit.SECONDS));
        return created.isBefore(inWholeSeconds ? claimed.truncatedTo(ChronoUnit.SECONDS) : claimed);
    }

    /** Whether another run may be creating the gateway at this moment. */
    static boolean isCreationInProgress(StoredSecret claim, Instant now) {
        Optional<Instant> started = claim.mark(Claim.KIND).flatMap(mark -> mark.get(STARTED));
        return started.isPresent() && started.get().plus(CREATION_IN_PROGRESS).isAfter(now);
    }

    /** Edits a claim's mark so that the claim covers this gateway. */
    static UnaryOperator<Mark> matching(JsonNode gateway) {
        return claim -> claim.with(STARTED, created(gateway));
    }

    private static Optional<Instant> created(JsonNode gateway) {
        return Rows.time(Json.text(gateway, "created_at"));
    }
}
