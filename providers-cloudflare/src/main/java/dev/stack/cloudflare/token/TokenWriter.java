package dev.stack.cloudflare.token;

import static dev.stack.cloudflare.token.DeclaredToken.KIND;
import static dev.stack.cloudflare.token.DeclaredToken.TOKEN_FACT;
import static dev.stack.cloudflare.token.DeclaredToken.VERSION_FACT;

import dev.stack.cloudflare.account.Session;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.api.ApiException;
import dev.stack.cloudflare.api.Fault;
import dev.stack.cloudflare.secret.StoreSecretType;
import dev.stack.cloudflare.store.Stores;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.mark.Mark;
import dev.stack.core.resource.Resource;
import dev.stack.core.value.Json;
import dev.stack.core.value.Secret;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;

/** Issues a gateway token, stores it with its mark in one write, and deletes the old one last. */
final class TokenWriter {
    /** Which run created the secret. Names of secrets are unique and those of tokens are not, so that run alone issues. */
    private static final String RUN_FACT = "by";

    private static final int REQUESTS_TO_ISSUE = 6;
    private static final Duration STILL_RUNNING = Duration.ofMinutes(2);
    private static final Duration POLL = Duration.ofMillis(500);
    private static final int MOST_POLLS = 16;
    private static final int MOST_ISSUES = 3;

    private final DeclaredToken token;
    private final Resource resource;
    private final Session session;
    private final Tokens tokens;
    private final String run = UUID.randomUUID().toString().substring(0, 8);
    private final Set<String> known;
    private boolean answerLost;

    TokenWriter(DeclaredToken token, Session session) {
        this.token = token;
        this.resource = token.resource();
        this.session = session;
        this.tokens = new Tokens(session.api());
        this.known = token.ids();
    }

    void converge() {
        // The mark comes first, so that no token ever exists that a later run would not look for.
        StoredSecret secret = token.secret().orElseGet(this::createPlaceholder);
        if (isIssuedByAnotherRun(secret)) {
            return;
        }
        if (token.needsValue()) {
            issue(secret);
        } else if (token.needsMark()) {
            token.managed().remark(secret, session);
        }
        if (known.size() > 1 || answerLost) {
            session.leaveUntilLast(resource, () -> deleteAllButTheStored(secret));
        }
    }

    private StoredSecret createPlaceholder() {
        String storeId = Stores.ensure(StoreSecretType.storeOf(resource), session);
        return token.managed().issuing(Secret.withheld(), Map.of(RUN_FACT, run)).createPlaceholder(storeId, session);
    }

    /** Gives a run that is at it now a few seconds to finish. One that was killed never does, and this one takes over. */
    private boolean isIssuedByAnotherRun(StoredSecret secret) {
        Api api = session.api();
        Mark mark = secret.mark(KIND).orElse(null);
        boolean asPlanned = token.secret().isPresent()
                && mark != null
                && !mark.fact(TOKEN_FACT).isEmpty();
        if (mark == null
                || asPlanned
                || mark.fact(RUN_FACT).equals(run)
                || mark.written().plus(STILL_RUNNING).isBefore(api.serverTime())) {
            return false;
        }
        for (int polls = 0; polls < MOST_POLLS && mark.fact(TOKEN_FACT).isEmpty(); polls++) {
            api.surroundings().sleep(POLL);
            mark = api.find(secret.call())
                    .flatMap(row -> StoredSecret.of(secret.storeId(), row).mark(KIND))
                    .orElse(mark);
        }
        return mark.fact(VERSION_FACT).equals(token.version());
    }

    /** A run that overlaps this one may take the new token for a leftover before it is stored, so it is looked for afterwards. */
    private void issue(StoredSecret secret) {
        for (int issues = 0; issues < MOST_ISSUES; issues++) {
            List<String> stored = new ArrayList<>();
            session.api().indivisibly(REQUESTS_TO_ISSUE, () -> stored.add(issueOnce(secret)));
            if (tokens.exists(stored.get(0))) {
                return;
            }
        }
        throw new StackException(
                "the new token was deleted as soon as it was issued",
                "Run the command again once no other run is at work.");
    }

    private String issueOnce(StoredSecret secret) {
        Tokens.Issued issued = tokens.create(name(), () -> answerLost = true);
        known.add(issued.id());
        try {
            token.managed()
                    .issuing(issued.value(), Map.of(TOKEN_FACT, issued.id(), VERSION_FACT, token.version()))
                    .sync(secret, session);
            return issued.id();
        } catch (ApiException failure) {
            if (failure.fault() == Fault.DENIED || failure.fault() == Fault.MISSING) {
                tokens.delete(issued.id());
            }
            throw failure;
        }
    }

    /** The mark is read before and after, since another run may store one of these tokens in between. */
    private void deleteAllButTheStored(StoredSecret secret) {
        if (answerLost) {
            Tokens.list(session.api()).stream()
                    .filter(row -> Json.text(row, "name").equals(name()))
                    .forEach(row -> known.add(Json.text(row, "id")));
        }
        Set<String> spare = new HashSet<>(known);
        spare.remove(storedId(secret));
        spare.forEach(tokens::delete);
        if (spare.contains(storedId(secret))) {
            issue(secret);
        }
    }

    private String storedId(StoredSecret secret) {
        return session.secrets()
                .recheck()
                .singly(secret)
                .filter(now -> now.ownership().belongsTo(resource.owner()))
                .orElseThrow(() -> Session.movedMeanwhile("the secret '" + secret.name() + "'"))
                .fact(TOKEN_FACT);
    }

    private String name() {
        return Tokens.nameFor(resource.owner(), resource.id());
    }
}
