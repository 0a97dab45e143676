package dev.stack.cloudflare.account;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.api.ApiException;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.value.Json;
import dev.stack.core.value.Words;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The account's limit on secrets. It is read only by a plan that is likely to create some. */
public final class Quota {
    /** What holds where the token may not read the real figure. */
    private static final int USUAL_LIMIT = 100;

    private static final String UNLISTED = "unlisted";

    public static final Read READ =
            new Read(Endpoints.QUOTA, api -> figures(api).stream().toList());

    private Quota() {}

    /** The account's {@code quota} and {@code usage}. Empty where the token may not read them. */
    public static Optional<JsonNode> figures(Api api) {
        return ApiException.tolerating(
                ApiException::isUnavailable, () -> api.exchange(Endpoints.QUOTA).at("/result/secrets"));
    }

    /**
     * The figures, with how many secrets count toward them that no list shows. A usage above the plan's own count may
     * as well be what a twin of this run has created since, so the secrets are then listed again.
     */
    public static Read readBeside(Account account) {
        return new Read(
                Endpoints.QUOTA,
                api -> figures(api).stream()
                        .map(read -> withUnlisted(read, account, api))
                        .toList());
    }

    /** The figures, and a recount once they are seen to exceed the secrets that were listed. */
    public static List<Read> reads(Account soFar) {
        long usage = figuresIn(soFar).path("usage").asLong();
        return usage > soFar.secrets().size() ? List.of(READ, recount(soFar)) : List.of(READ);
    }

    private static Read recount(Account account) {
        Function<Api, List<JsonNode>> fetch = api -> List.of(withUnlisted(figuresIn(account), account, api));
        return new Read(Endpoints.QUOTA, fetch, Endpoints.QUOTA, /* optional= */ false);
    }

    /** The figures as they were last read. */
    private static JsonNode figuresIn(Account account) {
        return account.withUnlisted(Endpoints.QUOTA).stream()
                .reduce(MissingNode.getInstance(), (earlier, later) -> later);
    }

    private static JsonNode withUnlisted(JsonNode figures, Account planned, Api api) {
        long usage = figures.path("usage").asLong();
        Account now = usage > planned.secrets().size() ? Observer.observe(api, soFar -> List.of()) : planned;
        long unlisted = Math.max(0, usage - now.secrets().size());
        return Json.object().put(UNLISTED, unlisted).set("quota", figures.path("quota"));
    }

    /** Deletions free nothing in time, since they come last. */
    public static void check(Account account, int creating, Diagnostics diagnostics) {
        JsonNode figures = figuresIn(account);
        long used = account.secrets().size() + figures.path(UNLISTED).asLong();
        long limit = figures.path("quota").asLong(USUAL_LIMIT);
        if (creating > 0 && used + creating > limit) {
            String message = "this plan creates " + Words.count(creating, "secret") + ", but the account has " + used
                    + " and its quota is " + limit;
            String remedy = "Each key and each gateway takes one, and deletions come last. Remove something in an apply"
                    + " of its own, or run 'stack stages prune'.";
            if (figures.path("quota").isNumber()) {
                diagnostics.add(Diagnostic.error(message, remedy));
            } else {
                diagnostics.add(
                        Diagnostic.warning(message + ", if it has the usual one; the token cannot read it", remedy));
            }
        }
    }
}
