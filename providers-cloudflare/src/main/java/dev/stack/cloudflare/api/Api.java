package dev.stack.cloudflare.api;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.stack.core.value.Json;
import dev.stack.core.value.Secret;
import dev.stack.core.value.ServerClock;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;

/** The Cloudflare API for one account. Every failure is an {@link ApiException}, after the retries that are safe. */
public final class Api {
    private static final int PAGE_SIZE = 100;

    private final Connection connection;
    private final Surroundings surroundings;
    private final HttpUrl base;
    private final Http http;
    private final VendorClient vendors;
    private final RateLimiter pacer;
    private final ServerClock clock;
    private final Set<String> provenPermissions = ConcurrentHashMap.newKeySet();
    private final AtomicBoolean toldOfSetup = new AtomicBoolean();

    public Api(Connection connection, Surroundings surroundings) {
        this.connection = connection;
        this.surroundings = surroundings.with(connection.variables());
        this.base = HttpUrl.get(connection.apiUrl());
        this.http = new Http(connection.transport(), surroundings);
        this.vendors = new VendorClient(http, this.surroundings);
        this.pacer = new RateLimiter(surroundings);
        this.clock = new ServerClock(surroundings.time());
        // Setting up a client is slow, and callers do this part beside other work.
        if (connection.transport() == null) {
            http.clientFor(base);
        }
    }

    /** Opens the connection to the API in the background, for a caller that has other work before its first request. */
    public void connectAhead() {
        http.connectAhead(base);
    }

    public Connection connection() {
        return connection;
    }

    public Surroundings surroundings() {
        return surroundings;
    }

    /** For hosts other than the API. It adds no credentials. */
    public Http http() {
        return http;
    }

    /** Each credential that a run may sign in with, by the variable that holds it. */
    public Map<String, Secret> signInCredentials() {
        Set<String> variables = new HashSet<>(Set.of(Connection.TOKEN, Connection.KEY, "CF_AIG_TOKEN"));
        Vendor.ALL.forEach(vendor -> vendor.keyManagement().ifPresent(admin -> variables.add(admin.credential())));
        Map<String, Secret> found = new TreeMap<>();
        // Asking for a variable by name fails on an odd line in an env file, which matters only to a run that uses it.
        surroundings.environment().forEach((name, value) -> {
            if (variables.contains(name)) {
                found.put(name, Secret.of(value.strip()));
            }
        });
        return found;
    }

    public VendorClient vendors() {
        return vendors;
    }

    /** Tells the user something while the run goes on. */
    public void notice(String text) {
        surroundings.notices().accept(text);
    }

    public Instant serverTime() {
        return clock.now();
    }

    /** The {@code result} of a call that returns one object with an id. */
    public JsonNode object(Call call) {
        JsonNode result = exchange(call).path("result");
        if (Json.text(result, "id").isEmpty()) {
            throw ApiException.malformed(call);
        }
        return result;
    }

    /** Empty only where Cloudflare says that the object does not exist. */
    public Optional<JsonNode> find(Call call) {
        return ApiException.tolerating(failure -> failure.fault() == Fault.MISSING, () -> object(call));
    }

    public List<JsonNode> list(Call call) {
        return list(call, PAGE_SIZE);
    }

    public List<JsonNode> list(Call call, int pageSize) {
        return new Pagination(this, call, pageSize).readAll();
    }

    /** Succeeds if the object is already gone. */
    public void delete(Call object) {
        ApiException.tolerating(failure -> failure.fault() == Fault.MISSING, () -> exchange(object.delete()));
    }

    /**
     * Creates something at most once. Unless the answer is a clear one, it reads back before it sends again or gives up.
     *
     * @return what was created, or what was found instead, which another run may have made differently
     */
    public <T> T create(Supplier<T> post, Supplier<Optional<T>> readBack) {
        Backoff backoff = new Backoff();
        while (true) {
            try {
                return post.get();
            } catch (ApiException e) {
                // Lists lag behind writes, so what is said to exist is worth another look.
                boolean again = e.fault() == Fault.UNCLEAR || e.fault() == Fault.EXISTS;
                Optional<T> found = again || e.fault() == Fault.REFUSED ? readBack.get() : Optional.empty();
                if (found.isEmpty() && again) {
                    surroundings.sleep(backoff.afterFault(e.retryAfter()).orElseThrow(() -> e));
                    found = readBack.get();
                }
                if (found.isPresent()) {
                    return found.get();
                }
                if (!again) {
                    throw e;
                }
            }
        }
    }

    /** Runs steps that neither a signal nor the rate limit should hold up halfway. */
    public void indivisibly(int requests, Runnable steps) {
        pacer.withRoomFor(requests, () -> surroundings.stop().indivisibly(steps));
    }

    /** The whole envelope of a successful call. */
    public JsonNode exchange(Call call) {
        Backoff backoff = new Backoff();
        ApiException previous = null;
        while (true) {
            Attempt attempt = attempt(call);
            ApiException failure = attempt.failure();
            if (failure == null) {
                provenPermissions.add(call.permission());
                return attempt.envelope();
            }
            if (previous != null) {
                failure.follows(previous);
            }
            previous = failure;
            Duration wait = waitBeforeRetry(call, failure, attempt.overlapped(), backoff)
                    .orElseThrow(() -> failure);
            surroundings.log().accept("retrying in " + wait.toMillis() + " ms: " + failure.getMessage());
            if (failure.fault() == Fault.THROTTLED) {
                pacer.block(wait);
            } else {
                surroundings.sleep(wait);
            }
        }
    }

    private record Attempt(JsonNode envelope, @Nullable ApiException failure, boolean overlapped) {}

    private Attempt attempt(Call call) {
        long turn = pacer.begin();
        Http.Reply reply = null;
        boolean overlapped;
        try {
            reply = http.send(call.method(), urlOf(call), connection.credentials(), bodyOf(call));
        } catch (IOException e) {
            return new Attempt(
                    MissingNode.getInstance(), ApiException.of(call, base.host(), e, surroundings.redactor()), false);
        } finally {
            overlapped = pacer.end(turn, reply == null ? "" : reply.header("Ratelimit"));
        }
        clock.saw(reply.header("Date"));
        JsonNode envelope = reply.json();
        InTransitCredentials.learn(envelope.path("result"), surroundings.redactor());
        boolean isEmptyDeletion = call.method().equals("DELETE") && reply.body().isBlank();
        boolean throttled = Json.items(envelope.path("errors")).stream()
                .anyMatch(error -> error.path("code").asInt() == Fault.THROTTLED_CODE);
        boolean succeeded = reply.status() / 100 == 2
                && (isEmptyDeletion || envelope.path("success").asBoolean())
                && !throttled;
        ApiException failure = succeeded ? null : ApiException.of(call, reply, envelope, surroundings.redactor());
        return new Attempt(envelope, failure, overlapped);
    }

    private @Nullable String bodyOf(Call call) {
        if (call.body() == null) {
            return null;
        }
        JsonNode body = call.body().get();
        InTransitCredentials.learn(body, surroundings.redactor());
        return Json.revealing(body);
    }

    private Optional<Duration> waitBeforeRetry(Call call, ApiException failure, boolean overlapped, Backoff backoff) {
        if (failure.hasCode(Fault.SETTING_UP)) {
            if (!toldOfSetup.getAndSet(true)) {
                notice("Cloudflare is still setting up AI Gateway for this account's first gateway (code 7015)."
                        + " Trying again for up to two minutes.");
            }
            return backoff.whileSettingUp();
        }
        // Under load, Cloudflare may deny a valid token. A denial is final only for a first write that was sent alone.
        boolean maybeSporadic = failure.hasCode(10000)
                && (overlapped || call.isRead() || provenPermissions.contains(call.permission()));
        return switch (failure.fault()) {
            case THROTTLED -> backoff.afterThrottle(failure.retryAfter());
            case UNSENT -> backoff.afterFault("");
            case UNCLEAR -> call.repeatable() ? backoff.afterFault(failure.retryAfter()) : Optional.empty();
            case DENIED -> maybeSporadic ? backoff.afterDenial() : Optional.empty();
            default -> Optional.empty();
        };
    }

    private HttpUrl urlOf(Call call) {
        HttpUrl.Builder url = base.newBuilder();
        if (call.underAccount()) {
            url.addPathSegment("accounts").addPathSegment(connection.accountId());
        }
        call.path().forEach(url::addPathSegment);
        call.query().forEach(url::addQueryParameter);
        return url.build();
    }
}
