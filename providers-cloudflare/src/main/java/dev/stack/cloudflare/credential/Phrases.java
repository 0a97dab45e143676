package dev.stack.cloudflare.credential;

import dev.stack.cloudflare.account.Facts;
import dev.stack.cloudflare.account.ReadResult.Cause;
import dev.stack.cloudflare.api.Connection;
import dev.stack.core.plan.Difference;
import dev.stack.core.value.Secret;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How messages speak of one secret's credentials. A message names each phrase in braces, as in {@code {issuer}}. */
record Phrases(Credential credential, Held held) {
    private static final Pattern NAME = Pattern.compile("\\{(\\w+)}");

    Phrases(Credential credential) {
        this(credential, credential.held());
    }

    String fill(String template) {
        return NAME.matcher(template).replaceAll(name -> Matcher.quoteReplacement(phrase(name.group(1))));
    }

    private String phrase(String name) {
        Optional<Secret> declared =
                credential.wanted() instanceof Wanted.Declared wanted ? Optional.of(wanted.value()) : Optional.empty();
        return switch (name) {
            case "secret" -> "the secret '" + credential.name() + "'";
            case "edited" -> fill("{secret} was modified by hand after stack wrote it, and may hold another value");
            case "origin" -> held.kind() == Held.Kind.ADOPTED ? "adopted" : "set by hand";
            case "missing" -> Difference.missingValue(declared.orElseThrow());
            case "value" ->
                declared.map(value -> "the value from " + value.origin())
                        .orElseGet(() -> credential.issuer().isVendor() ? "a minted key" : "a new token");
            case "replacing" ->
                declared.isPresent()
                        ? "Declare the new value, or pass --rewrite-secrets to write the declared one."
                        : fill("'stack keys rotate' replaces it with {value}.");
            case "keeping" ->
                declared.isPresent()
                        ? "Check that the new value is meant for this stage. To keep the stored one, pass --without-secrets."
                        : "Check that nothing else needs it.";
            default -> ofIssuer(name, credential.shown().orElseThrow(), credential.issuer());
        };
    }

    private String ofIssuer(String name, Shown shown, Issuer issuer) {
        return switch (name) {
            case "issuer" -> issuer.name();
            case "noun" -> issuer.noun();
            case "issue" -> issuer.isVendor() ? "mint" : "issue";
            case "admin" -> issuer.adminVariable().orElse(Connection.TOKEN);
            case "prefix" -> issuer.prefix();
            case "last" ->
                issuer.isVendor()
                        ? issuer.prefix() + held.get(Facts.GENERATION).orElse("*")
                        : "'" + issuer.prefix() + "'";
            case "all" -> issuer.isVendor() ? issuer.prefix() + "*" : phrase("last");
            case "owed" -> fill(owed());
            case "alive" -> String.join(", ", alive());
            case "doubtful" -> IssuedKey.labels(new OldKeys(credential).possiblyStored());
            case "gone" -> String.join(", ", shown.goneProjects());
            case "trouble" -> shown.trouble().orElseThrow().message();
            case "need" ->
                fill(
                        shown.failedWith(Cause.NO_CREDENTIAL)
                                ? "this change needs {admin}, which is not set"
                                : "{trouble}");
            case "access" -> fill(access(shown.trouble().orElseThrow().cause()));
            default -> throw new IllegalArgumentException(name);
        };
    }

    /** The phrase for the keys that are still to be revoked. A mark lists no old keys, so it may only give their prefix. */
    private String owed() {
        if (!held.has(Facts.GENERATION)) {
            return "any {noun} named {last}";
        }
        boolean stays = !(credential.wanted() instanceof Wanted.Removed) && held.marked() == Held.Kind.ISSUED;
        return stays && held.debt() != Facts.Debt.NONE
                ? "any key named {prefix}* that is older than {last}"
                : "the key {last}";
    }

    private String access(Cause cause) {
        return switch (cause) {
            case FAILED -> "Run the command again.";
            case NO_PROJECT ->
                credential.terms().isPresent()
                        ? "Check 'project', and that {admin} is of its organisation."
                        : "Check that {admin} is of the project's organisation. If the project is gone, pass --force.";
            case DENIED, NO_CREDENTIAL -> "Set {admin} to a credential that may manage keys at {issuer}.";
        };
    }

    /** Each credential that works, with its expiry. Without an answer from the issuer, those that the mark tells of. */
    List<String> alive() {
        Shown shown = credential.shown().orElseThrow();
        List<String> alive = new ArrayList<>();
        for (IssuedKey key : shown.keys()) {
            Optional<Instant> expires =
                    key.settings().expires().or(() -> held.expires().filter(end -> held.names(key)));
            CredentialPlanner.add(alive, key.label() + expiry(expires), key.works());
        }
        if (held.namesKey() && shown.stored(held).isEmpty() && !shown.lacksStored(held)) {
            alive.add(phrase("last") + expiry(held.expires()));
        }
        CredentialPlanner.add(
                alive, fill("any other key named {prefix}*"), !shown.answered() && held.debt() != Facts.Debt.NONE);
        CredentialPlanner.add(
                alive,
                fill("any key named {all} in an account that {admin} cannot see"),
                shown.mayBeAnotherAccount(held));
        return alive;
    }

    private static String expiry(Optional<Instant> expires) {
        return expires.filter(end -> !end.equals(Instant.MAX))
                .map(end -> " (expires " + end.truncatedTo(ChronoUnit.SECONDS) + ")")
                .orElse(" (no expiry)");
    }
}
