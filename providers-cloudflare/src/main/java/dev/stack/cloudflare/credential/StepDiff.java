package dev.stack.cloudflare.credential;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.stack.cloudflare.account.Facts;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.credential.CredentialStep.Issue;
import dev.stack.cloudflare.credential.CredentialStep.Issue.Reason;
import dev.stack.cloudflare.credential.CredentialStep.Owe;
import dev.stack.cloudflare.credential.CredentialStep.Recap;
import dev.stack.cloudflare.credential.CredentialStep.RecordTerms;
import dev.stack.cloudflare.credential.CredentialStep.Refingerprint;
import dev.stack.cloudflare.credential.CredentialStep.Revoke;
import dev.stack.cloudflare.credential.CredentialStep.Store;
import dev.stack.core.mark.Fingerprints;
import dev.stack.core.plan.Action;
import dev.stack.core.plan.Difference;
import dev.stack.core.value.Json;
import dev.stack.core.value.Words;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** Shows a credential's steps in a plan, as reasons and fields. The JSON output has both, so released words stay. */
record StepDiff(Decision decision, Credential credential, Difference difference) {
    private static final String VALUE = "value";

    StepDiff(Decision decision, Difference difference) {
        this(decision, decision.credential(), difference);
    }

    void show() {
        decision.step(Store.class).ifPresent(this::showStore);
        decision.step(Issue.class).ifPresent(this::showIssue);
        if (decision.step(Refingerprint.class).isPresent()) {
            difference.field("keyedFingerprint", false, true);
            difference.needs(
                    Action.UPDATE,
                    "its fingerprint is now keyed with " + Fingerprints.KEY_VARIABLE,
                    "the fingerprint by which stack notices a changed value is now protected by "
                            + Fingerprints.KEY_VARIABLE);
        }
        decision.step(RecordTerms.class).ifPresent(step -> showTerms(step.terms()));
        if (decision.step(RecordTerms.class).isPresent()
                || decision.step(Recap.class).isPresent()) {
            decision.step(Recap.class).ifPresent(recap -> showBudget(recap.from(), recap.to()));
            difference.needs(
                    Action.UPDATE,
                    credential.say("the terms of its {noun} differ from the file"),
                    "its settings " + (isVendor() ? "under mint " : "") + "differ from the file");
        }
        if (credential.wanted() instanceof Wanted.Removed) {
            showRemoval();
        } else {
            decision.step(Revoke.class).ifPresent(this::showRevoke);
            if (decision.step(Owe.class).isPresent()) {
                difference.field("oldKeys", "valid", "revoked");
                difference.needs(Action.UPDATE, credential.say("the old key is due to be revoked at {issuer}"));
            }
        }
    }

    private void showStore(Store store) {
        difference.sensitiveField(VALUE);
        difference.writes(((Wanted.Declared) credential.wanted()).value());
        if (store.match() != ValueMatch.MISSING) {
            difference.needs(Action.ROTATE, store.match().reason());
        }
        if (credential.held().secret().filter(StoredSecret::isEditedByHand).isPresent()) {
            difference.field("editedByHand", true, false);
        }
    }

    private void showIssue(Issue issue) {
        Terms terms = credential.terms().orElseThrow();
        boolean listed =
                credential.shown().orElseThrow().stored(credential.held()).isPresent();
        boolean unsoundToken =
                !isVendor() && listed && (issue.reason() == Reason.DEAD || issue.reason() == Reason.ALTERED);
        difference.sensitiveField(VALUE);
        if (unsoundToken) {
            difference.needs(
                    Action.RECREATE, "the token is not active or has other permissions, so a new one replaces it");
        } else {
            difference.needs(Action.ROTATE, credential.say(words(issue.reason(), terms)));
        }
        showTerms(terms);
        showBudget(credential.held().terms().map(Terms::budget).orElse(Budget.NONE), terms.budget());
        if (credential.wanted() instanceof Wanted.Issued issued) {
            issued.delivery()
                    .ifPresent(delivery ->
                            difference.field("deliver", MissingNode.getInstance(), Json.array(delivery.command())));
        }
        if (issue.debt() == Facts.Debt.AFTER_OVERLAP
                && credential.held().marked() == Held.Kind.ISSUED
                && terms.overlap().isPresent()) {
            difference.needs(
                    Action.ROTATE,
                    "the old " + credential.issuer().noun() + " stays valid until the first apply that comes "
                            + Terms.text(terms.overlap()) + " or more after this one");
        }
    }

    private String words(Reason reason, Terms terms) {

        String anew = isVendor() ? ", so a new key is minted" : ", so a new token replaces it";
        String noToken = "the secret holds no live token, so one is issued";
        return switch (reason) {
            case ASKED ->
                "a new {noun} is asked for" + (terms.overlap().isEmpty() ? ", and the old one is deleted at once" : "");
            case NONE_HELD -> isVendor() ? "it holds no minted key, so one is minted at {issuer}" : noToken;
            case PROJECT -> "its project changed" + anew;
            case EXPIRY -> "expiresAfter changed" + anew;
            case AGE -> "it is older than " + Terms.text(terms.rotateAfter()) + anew;
            case DEAD -> isVendor() ? "it was revoked or has expired at {issuer}" + anew : noToken;
            case ALTERED -> "its expiry was changed at {issuer}" + anew;
            case VERSION -> "its version changed" + anew;
            case PERMISSIONS -> "its permissions changed" + anew;
            case COMMAND -> "'deliver' is new or changed, and the stored value cannot be read" + anew;
            case UNDELIVERED -> "it was not delivered" + anew;
            case AMBIGUOUS ->
                "two runs overlapped, and its mark may name the wrong {noun}, so a new one is "
                        + (isVendor() ? "minted" : "issued");
            case REBIND -> "Cloudflare may delete the secret along with its config" + anew;
            case REWRITE -> "--rewrite-secrets replaces what was set by hand";
        };
    }

    private void showTerms(Terms wanted) {
        Map<String, String> recorded =
                credential.held().terms().map(Terms::texts).orElse(Map.of());
        wanted.texts().forEach((name, text) -> showTerm(name, recorded.getOrDefault(name, ""), text));
        if (wanted.commandDigest().isEmpty() && credential.held().has(Facts.COMMAND)) {
            difference.field("deliver", "a command", "");
        }
    }

    private void showBudget(Budget from, Budget to) {
        difference.tree("mint.budget", dollars(from), dollars(to));
        if (from.period() != to.period()) {
            Function<Budget, String> period = budget -> budget.cents() == 0 ? "" : Words.label(budget.period());
            showTerm("budgetPeriod", period.apply(from), period.apply(to));
        }
    }

    private void showTerm(String name, String before, String after) {
        if (!before.equals(after)) {
            difference.field((isVendor() ? "mint." : "") + name, before, after);
        }
    }

    private void showRevoke(Revoke revoke) {
        Held held = credential.held();
        // After an edit by hand, the key that the mark names need not be the one that is replaced.
        boolean holdsKey = held.namesKey() && held.kind() != Held.Kind.EDITED_BY_HAND;
        List<IssuedKey> older = revoke.keys().stream()
                .filter(key -> !holdsKey || !held.names(key))
                .toList();
        boolean replacedGoes = revoke.timing() == Revoke.Timing.REGARDLESS && decision.writesValue() && holdsKey;
        if (replacedGoes && !decision.concerns().contains(Concern.STORED_KEY_UNKNOWN)) {
            difference.field("replacedKey", "valid", "revoked at once");
        }
        if (!isVendor() && credential.overlap().isEmpty()) {
            if (revoke.keys().stream().anyMatch(key -> !held.names(key))
                    && credential.shown().orElseThrow().stored(held).isPresent()) {
                difference.field("duplicates", LongNode.valueOf(older.size()), LongNode.valueOf(0));
                difference.needs(
                        Action.UPDATE, "duplicates of the token are deleted", "earlier runs left spare tokens behind");
            } else if (!decision.writesValue()) {
                showForgotten();
            } else if (revoke.keys().stream().anyMatch(key -> !held.names(key))) {
                difference.needs(Action.UPDATE, "every other token of its name is deleted");
            }
        } else if (!older.isEmpty() || (revoke.sweep() && !decision.writesValue())) {

            boolean served = older.stream().anyMatch(key -> !key.created().isAfter(held.storedAt()));
            String which = held.debt() == Facts.Debt.AT_ONCE || revoke.sweep()
                    ? "the old {noun}"
                    : served
                            ? "the overlap has passed, so the old {noun}"
                            : "any {noun} that an earlier run minted and did not store";
            String reason = credential.say(which + " is revoked at {issuer}");
            difference.field("oldKeys", "valid", "revoked");
            difference.needs(Action.UPDATE, reason, reason + (older.isEmpty() ? "" : ": " + IssuedKey.labels(older)));
        } else if (!revoke.sweep()) {
            showForgotten();
        }
    }

    /** No key is revoked, so the plan must not say that one is. */
    private void showForgotten() {

        difference.needs(Action.UPDATE, credential.say("stack stops looking for an old {noun} at {issuer}"));
    }

    private void showRemoval() {
        boolean knowsNone = decision.step(Revoke.class)
                        .filter(revoke -> revoke.keys().isEmpty())
                        .isPresent()
                && !Collections.disjoint(
                        decision.concerns(),
                        Set.of(Concern.DEBT_DROPPED, Concern.NO_OLD_KEY_LISTED, Concern.STORED_KEY_UNKNOWN));
        if (!decision.steps().isEmpty() && isVendor() && !knowsNone) {
            difference.field("vendorKeys", "valid", "revoked");
            difference.needs(Action.DELETE, credential.say("its keys are revoked at {issuer}"));
        }
    }

    private boolean isVendor() {
        return credential.issuer().isVendor();
    }

    private static JsonNode dollars(Budget budget) {
        long cents = budget.cents();
        if (cents == 0) {
            return MissingNode.getInstance();
        }
        return cents % 100 == 0 ? LongNode.valueOf(cents / 100) : DecimalNode.valueOf(BigDecimal.valueOf(cents, 2));
    }
}
