package dev.stack.cloudflare.secret;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.account.CopiedMarks;
import dev.stack.cloudflare.account.NewSecret;
import dev.stack.cloudflare.account.Session;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.mark.Comment;
import dev.stack.core.mark.Lifecycle;
import dev.stack.core.mark.Mark;
import dev.stack.core.plan.PlanOptions;
import dev.stack.core.resource.Resource;
import dev.stack.core.value.Json;
import dev.stack.core.value.Secret;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes a declared secret. A value goes in one request with its mark. */
record SecretWriter(ManagedSecret wanted, Session session) {
    StoredSecret ensure(String storeId) {
        Optional<StoredSecret> seen =
                session.account().secret(storeId, wanted.resource().id());
        if (seen.isPresent()) {
            return sync(seen.get());
        }
        String fingerprint = session.options().fingerprints().of(wanted.value().reveal());
        return create(storeId, wanted.scopes(), now -> Map.of(CopiedMarks.FINGERPRINT_FACT, fingerprint), Notes.NONE);
    }

    StoredSecret confirm(StoredSecret secret) {
        if (session.api().find(secret.call()).filter(StoredSecret::isLive).isPresent()) {
            return secret;
        }
        if (!wanted.value().isKnown()) {
            return session.secrets().current(secret, wanted.kind());
        }
        ValueState state = wanted.stateOf(secret, session.options());
        Map<String, String> ofValue = factsWithValue(secret, state, session.options());
        Function<Instant, Map<String, String>> asItWas = now -> {
            Map<String, String> all = state.writesValue() ? new HashMap<>() : ValueFacts.kept(secret, now);
            all.computeIfPresent(StoredSecret.EDITED_FACT, (fact, edited) -> StoredSecret.EDIT_LOST);
            all.putAll(ofValue);
            return all;
        };
        List<String> readers = secret.inheritsScopes() ? List.of() : List.copyOf(wanted.wantedScopes(secret));
        return create(secret.storeId(), readers, asItWas, secret.comment());
    }

    /** One of ours that turns out to exist may have been missed by a list, so no plan has shown that its value would go. */
    private StoredSecret create(
            String storeId, List<String> readers, Function<Instant, Map<String, String>> valueFacts, Comment before) {
        StoredSecret secret = session.createSecret(new NewSecret(
                wanted.resource().kind().name(),
                wanted.kind(),
                storeId,
                wanted.resource().id(),
                wanted.value(),
                readers,
                () -> comment(valueFacts, before)));
        ValueState state = wanted.stateOf(secret, session.options());
        boolean planned = session.account().secretWithId(secret.id()).isPresent();
        if (!planned && state.writesValue() && state != ValueState.REWRITTEN) {
            throw new StackException(
                    "the secret '" + secret.name() + "' appeared while this ran, with another value",
                    "It was left as it is. Run 'stack plan' to see how things stand.");
        }
        return sync(secret);
    }

    StoredSecret sync(StoredSecret live) {
        PlanOptions options = session.options();
        ValueState state = wanted.stateOf(live, options);
        boolean justCreated = session.account().secretWithId(live.id()).isEmpty();
        if (state.writesValue() && !(justCreated && state == ValueState.REWRITTEN)) {
            Map<String, String> ofValue = factsWithValue(live, state, options);
            return patch(live, now -> ofValue, wanted.value());
        }
        return wanted.isMarked(live, state) ? live : remark(live);
    }

    StoredSecret remark(StoredSecret seen) {
        StoredSecret live = session.secrets().current(seen, wanted.kind());
        ValueState state = wanted.stateOf(live, session.options());
        return patch(
                live,
                now -> {
                    Map<String, String> kept = ValueFacts.kept(live, now);
                    if (state == ValueState.UNKEYED) {
                        kept.putAll(factsWithValue(live, state, session.options()));
                    }
                    return kept;
                },
                null);
    }

    void note(StoredSecret seen, Function<StoredSecret, Map<String, String>> changes) {
        StoredSecret live = session.secrets().current(seen, wanted.kind());
        Map<String, String> changed = changes.apply(live);
        if (changed.entrySet().stream().allMatch(fact -> fact.getValue().equals(live.fact(fact.getKey())))) {
            return;
        }
        live.mark(wanted.kind())
                .ifPresent(mark -> session.patchSecret(live, () -> {
                    Instant now = session.api().serverTime();
                    Map<String, String> all = ValueFacts.kept(live, now);
                    all.put(Notes.DECLARED_FACT, mark.fact(Notes.DECLARED_FACT));
                    all.putAll(changed);
                    return Json.object()
                            .put(
                                    "comment",
                                    text(
                                            mark.lifecycle(),
                                            now,
                                            all,
                                            live.comment().note()));
                }));
    }

    StoredSecret createPlaceholder(String storeId) {
        return session.createSecret(new NewSecret(
                wanted.resource().kind().name(),
                wanted.kind(),
                storeId,
                wanted.resource().id(),
                ManagedSecret.PLACEHOLDER,
                wanted.scopes(),
                () -> comment(now -> Map.of(), Notes.NONE)));
    }

    private Map<String, String> factsWithValue(StoredSecret before, ValueState state, PlanOptions options) {
        return wanted.issued() ? Map.of() : ValueFacts.withValue(wanted.value(), before, state, options.fingerprints());
    }

    private StoredSecret patch(
            StoredSecret live, Function<Instant, Map<String, String>> valueFacts, @Nullable Secret written) {
        return session.patchSecret(live, () -> {
            ObjectNode changes = Json.object();
            if (written != null) {
                changes.set("value", written.toJson());
            }
            if (wanted.lacksScopes(live)) {
                changes.set("scopes", Json.array(wanted.wantedScopes(live)));
            }
            return changes.put("comment", comment(valueFacts, live.comment()));
        });
    }

    private String comment(Function<Instant, Map<String, String>> valueFacts, Comment before) {
        Instant now = session.api().serverTime();
        Map<String, String> all = new HashMap<>(valueFacts.apply(now));
        all.putAll(wanted.facts());
        all.put(Notes.DECLARED_FACT, wanted.resource().values().has(ManagedSecret.COMMENT) ? "1" : "");
        return text(
                wanted.resource().lifecycle(),
                now,
                all,
                Notes.wanted(wanted.resource(), ManagedSecret.COMMENT, before));
    }

    private String text(Lifecycle lifecycle, Instant now, Map<String, String> facts, String note) {
        Resource resource = wanted.resource();
        return MarkText.of(
                new Mark(resource.owner(), wanted.kind(), lifecycle, now, facts),
                resource.id(),
                note,
                resource.values().has(ManagedSecret.COMMENT));
    }
}
