package dev.stack.cloudflare.credential;

import dev.stack.cloudflare.account.Facts;
import dev.stack.cloudflare.account.ReadResult;
import dev.stack.cloudflare.account.ReadResult.Cause;
import dev.stack.cloudflare.api.Connection;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** How messages name one secret's credentials and the trouble with their issuer. */
record KeyNames(Held held, Shown shown, Issuer issuer) {
    KeyNames(Credential credential) {
        this(credential.held(), credential.shown().orElseThrow(), credential.issuer());
    }

    /** The credential that was issued last, by the mark alone. */
    String lastIssued() {
        return held.get(Facts.GENERATION)
                .map(generation -> issuer.prefix() + generation)
                .orElse(issuer.isVendor() ? issuer.prefix() + "*" : "'" + issuer.prefix() + "'");
    }

    /** What a mark with a debt leads to. A mark does not grow, so it knows older keys only by their prefix. */
    String owed() {
        String others = "any key named " + issuer.prefix() + "*";
        if (!held.has(Facts.GENERATION)) {
            return others;
        }
        return held.marked() == Held.Kind.ISSUED && held.debt() != Facts.Debt.NONE
                ? others + " that is older than " + lastIssued()
                : "the key " + lastIssued();
    }

    /** Each credential that works, with its expiry. Without an answer from the issuer, those that the mark tells of. */
    List<String> alive() {
        List<String> alive = new ArrayList<>();
        for (IssuedKey key : shown.keys()) {
            Optional<Instant> expires =
                    key.settings().expires().or(() -> held.expires().filter(end -> held.names(key)));
            CredentialPlanner.add(alive, key.label() + expiry(expires), key.works());
        }
        if (held.namesKey() && shown.stored(held).isEmpty() && !shown.lacksStored(held)) {
            alive.add(lastIssued() + expiry(held.expires()));
        }
        CredentialPlanner.add(
                alive,
                "any other key named " + issuer.prefix() + "*",
                !shown.answered() && held.debt() != Facts.Debt.NONE);
        return alive;
    }

    static String labels(List<IssuedKey> keys) {
        return keys.stream().map(IssuedKey::label).collect(Collectors.joining(", "));
    }

    String admin() {
        return issuer.adminVariable().orElse(Connection.TOKEN);
    }

    String trouble() {
        return shown.failedWith(Cause.NO_CREDENTIAL)
                ? admin() + " is not set"
                : shown.trouble().map(ReadResult.Unread::message).orElse("");
    }

    String whyUnknown() {
        return "Either it is revoked already, or " + admin() + " is of another account.";
    }

    String remedyForDebt() {
        return switch (shown.trouble().orElseThrow().cause()) {
            case FAILED -> "Run the command again.";
            case NO_PROJECT ->
                "Check that " + admin() + " is of the project's organisation. If the project is gone, pass --force.";
            case DENIED, NO_CREDENTIAL ->
                "Set " + admin() + " to a credential that may manage keys at " + issuer.name() + ".";
        };
    }

    private static String expiry(Optional<Instant> expires) {
        return expires.filter(end -> !end.equals(Instant.MAX))
                .map(end -> " (expires " + end.truncatedTo(ChronoUnit.SECONDS) + ")")
                .orElse(" (no expiry)");
    }
}
