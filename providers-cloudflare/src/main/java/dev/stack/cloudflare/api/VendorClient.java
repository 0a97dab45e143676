package dev.stack.cloudflare.api;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.core.value.Json;
import dev.stack.core.value.Secret;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;

/** Sends every request to a model vendor, directly or through a gateway. It retries, and scrubs what it quotes. */
public final class VendorClient {
    private static final Duration FIRST_PAUSE = Duration.ofMillis(250);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(5);

    /** OpenAI's admin API sends no Retry-After, and takes requests again after about a minute. */
    private static final Duration RATE_LIMIT_PATIENCE = Duration.ofMinutes(3);

    private static final Duration FIRST_RATE_LIMIT_PAUSE = Duration.ofSeconds(1);
    private static final Duration LONGEST_RATE_LIMIT_PAUSE = Duration.ofSeconds(30);
    private static final Duration BETWEEN_NOTICES = Duration.ofSeconds(30);
    private static final int SILENT_ATTEMPTS = 4;

    /**
     * One request.
     *
     * @param key the credential in the headers, whose ends a vendor may quote; withheld where only the gateway has it
     */
    public record Request(
            String method,
            HttpUrl url,
            Map<String, Secret> headers,
            @Nullable JsonNode body,
            Secret key) {}

    /** What the last attempt came to. */
    public sealed interface Result {
        /** Empty for a success. */
        Optional<Fault> fault();

        /** The status and the message, or why no answer came. Fit to be shown. */
        String excerpt();

        default boolean is(Fault kind) {
            return fault().equals(Optional.of(kind));
        }
    }

    public record Answered(Http.Reply reply, Duration latency, Optional<Fault> fault, String excerpt)
            implements Result {}

    /** No complete response came. Only with the fault {@code UNCLEAR} may the request have been carried out. */
    public record Unanswered(Optional<Fault> fault, String excerpt, String remedy) implements Result {}

    private final Http http;
    private final Surroundings surroundings;
    private final Map<String, Instant> quietUntil = new HashMap<>();

    /** How many requests of each vendor and method have got past the rate limit. */
    private final Map<String, Integer> admitted = new ConcurrentHashMap<>();

    VendorClient(Http http, Surroundings surroundings) {
        this.http = http;
        this.surroundings = surroundings;
    }

    public Result send(Vendor vendor, Request request, RetryPolicy policy) {
        Instant began = surroundings.time().now();
        Duration rateLimited = Duration.ZERO;
        String queue = vendor.slug() + " " + request.method();
        int admittedBefore = 0;
        Duration stalled = Duration.ZERO;
        int throttles = 0;
        int failures = 0;
        while (true) {
            Result result = sendOnce(request);
            Optional<Fault> fault = result.fault();
            if (fault.isEmpty()) {
                admitted.merge(queue, 1, Integer::sum);
                return result;
            }
            if (fault.get() == Fault.THROTTLED && policy.waitsOutRateLimit()) {
                Duration wait = pause(result, FIRST_RATE_LIMIT_PAUSE, throttles++, LONGEST_RATE_LIMIT_PAUSE);
                // Thirty keys share seven requests a minute, so patience runs out only while none of them gets through.
                int admittedNow = admitted.getOrDefault(queue, 0);
                stalled = admittedNow > admittedBefore ? Duration.ZERO : stalled;
                admittedBefore = admittedNow;
                if (stalled.compareTo(RATE_LIMIT_PATIENCE) >= 0 || wait.compareTo(RATE_LIMIT_PATIENCE) > 0) {
                    return result;
                }
                tell("Waiting for " + vendor.name() + "'s rate limit (HTTP 429) to lift. The wait ends after "
                        + RATE_LIMIT_PATIENCE.toMinutes() + " minutes without progress.");
                rateLimited = rateLimited.plus(wait);
                stalled = stalled.plus(wait);
                surroundings.sleep(wait);
                continue;
            }
            Duration wait = pause(result, FIRST_PAUSE, failures++, LONGEST_PAUSE);
            Instant giveUp = began.plus(rateLimited).plus(policy.patience());
            if (!policy.resendsAfter(fault.get(), failures)
                    || wait.compareTo(policy.patience()) > 0
                    || surroundings.time().now().isAfter(giveUp)) {
                return result;
            }
            if (policy == RetryPolicy.NEW_KEY && failures > SILENT_ATTEMPTS) {
                tell("Waiting for " + vendor.name() + " to accept a new key.");
            }
            surroundings.sleep(wait);
        }
    }

    /** For a request that costs money, or whose first answer is the point. */
    public Result sendOnce(Request request) {
        surroundings.stop().check();
        Instant began = surroundings.time().now();
        String body = request.body() == null ? null : Json.compact(request.body());
        try {
            Http.Reply reply = http.send(request.method(), request.url(), request.headers(), body);
            Duration latency = Duration.between(began, surroundings.time().now());
            String excerpt = ErrorExcerpt.of(reply, request.key(), surroundings.redactor());
            return new Answered(reply, latency, faultOf(request, reply), excerpt);
        } catch (IOException e) {
            NetworkFailure failure = NetworkFailure.of(e);
            String why = ErrorExcerpt.scrub(NetworkFailure.reason(e), request.key(), surroundings.redactor());
            return new Unanswered(Optional.of(failure.fault()), why, failure.remedy());
        }
    }

    private static Optional<Fault> faultOf(Request request, Http.Reply reply) {
        int status = reply.status();
        if (status / 100 == 2) {
            // A proxy's sign-in page is a 200 too.
            boolean understood = reply.json().isContainerNode()
                    || (request.method().equals("DELETE") && reply.body().isBlank());
            return understood ? Optional.empty() : Optional.of(Fault.UNCLEAR);
        }
        return Optional.of(
                switch (status) {
                    case 401, 403 -> Fault.DENIED;
                    // A bare 404, as from a proxy, says nothing about the object.
                    case 404 -> reply.json().has("error") ? Fault.MISSING : Fault.REFUSED;
                    case 408 -> Fault.UNCLEAR;
                    case 429 -> Fault.THROTTLED;
                    default -> status >= 500 ? Fault.UNCLEAR : Fault.REFUSED;
                });
    }

    /** Doubles with each step up to the longest, and is never shorter than the reply's Retry-After. */
    private static Duration pause(Result result, Duration first, int step, Duration longest) {
        Duration own = Collections.min(List.of(first.multipliedBy(1L << Math.min(step, 8)), longest));
        String retryAfter =
                result instanceof Answered answered ? answered.reply().header("Retry-After") : "";
        return retryAfter.matches("\\d{1,9}")
                ? Collections.max(List.of(own, Duration.ofSeconds(Long.parseLong(retryAfter))))
                : own;
    }

    /** Requests that wait side by side make one notice, which is repeated while they wait. */
    private synchronized void tell(String notice) {
        Instant now = surroundings.time().now();
        if (!now.isBefore(quietUntil.getOrDefault(notice, now))) {
            quietUntil.put(notice, now.plus(BETWEEN_NOTICES));
            surroundings.notices().accept(notice);
        }
    }
}
