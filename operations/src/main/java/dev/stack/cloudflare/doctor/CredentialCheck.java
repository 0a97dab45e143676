package dev.stack.cloudflare.doctor;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.account.Endpoints;
import dev.stack.cloudflare.account.Rows;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.api.ApiException;
import dev.stack.cloudflare.api.Call;
import dev.stack.cloudflare.api.Connection;
import dev.stack.cloudflare.api.Fault;
import dev.stack.core.value.Json;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Predicate;

/** Asks Cloudflare whether the credentials are valid, and when they expire. */
final class CredentialCheck {
    private static final String CHECK = "credentials";
    private static final String RENEW =
            "Create or renew a token in the dashboard, and put it in " + Connection.TOKEN + ".";
    private static final Duration SOON = Duration.ofDays(14);

    private CredentialCheck() {}

    static Finding check(Api api) {
        try {
            if (!api.connection().credentials().containsKey("Authorization")) {
                api.exchange(Endpoints.GATEWAYS);
                String remedy = "Prefer a token for AI Gateway and Secrets Store only.";
                return Finding.warning(CHECK, "a global API key, which may do everything its user may", remedy);
            }
            String unknown = "Cloudflare knows the token neither as a user's nor as this account's";
            // User tokens and account tokens each have their own verify endpoint, which refuses the other kind.
            return verify("a user token", Call.at("user", "tokens", "verify").outsideAccount(), api)
                    .or(() -> verify("an account token", Call.at("tokens", "verify"), api))
                    .orElse(Finding.failed(CHECK, unknown, "Check " + Connection.ACCOUNT + ". " + RENEW));
        } catch (ApiException failure) {
            String remedy = "Check CLOUDFLARE_API_KEY, CLOUDFLARE_EMAIL and " + Connection.ACCOUNT + ".";
            return failure.fault() == Fault.DENIED
                    ? Finding.failed(CHECK, failure.getMessage(), remedy)
                    : Finding.failed(CHECK, failure);
        }
    }

    private static Optional<Finding> verify(String kind, Call call, Api api) {
        Predicate<ApiException> otherKind = failure ->
                failure.fault() == Fault.DENIED || (failure.fault() == Fault.REFUSED && failure.hasCode(1000));
        return ApiException.tolerating(otherKind, () -> judge(kind, api.object(call), api.serverTime()));
    }

    private static Finding judge(String kind, JsonNode token, Instant now) {
        String status = Json.text(token, "status");
        Optional<Instant> start = Rows.time(Json.text(token, "not_before")).filter(now::isBefore);
        Optional<Instant> end = Rows.time(Json.text(token, "expires_on"));
        if (!status.equals("active")) {
            return Finding.failed(CHECK, kind + ", " + status, RENEW);
        }
        if (start.isPresent()) {
            return Finding.failed(CHECK, kind + ", not valid before " + start.get(), RENEW);
        }
        String detail = kind + ", active" + end.map(time -> " until " + time).orElse("");
        boolean endsSoon = end.filter(now.plus(SOON)::isAfter).isPresent();
        return endsSoon ? Finding.warning(CHECK, detail, RENEW) : Finding.ok(CHECK, detail);
    }
}
