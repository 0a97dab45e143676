package dev.stack.cloudflare.mint;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.api.Connection;
import dev.stack.cloudflare.api.ErrorExcerpt;
import dev.stack.cloudflare.api.Http;
import dev.stack.cloudflare.api.Surroundings;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.value.Json;
import dev.stack.core.value.Secret;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;

/** Requests to one vendor's key management. Its admin credential goes nowhere else. */
public final class VendorApi {
    private static final int ATTEMPTS = 4;
    private static final int MOST_PAGES = 1_000;
    private static final Duration PAUSE = Duration.ofMillis(250);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(5);
    private static final Duration LONGEST_THROTTLE = Duration.ofSeconds(30);

    /** How long a new key may be refused before it counts as no good. */
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    /** A request that failed. */
    public static final class Failure extends StackException {
        private final int status;
        private boolean noProject;

        /** The status is 0 where no usable answer came. */
        Failure(int status, String message, String remedy) {
            super(message, remedy);
            this.status = status;
        }

        boolean isDenial() {
            return status == 401 || status == 403;
        }

        /** The vendor has no such project for this credential, or has archived it. */
        boolean isNoProject() {
            return noProject;
        }

        /** The vendor may have carried it out. */
        public boolean isUnclear() {
            return status == 0 || status == 408 || status >= 500;
        }
    }

    private final Minter.Vendor vendor;
    private final Http http;
    private final Surroundings surroundings;
    private final String root;
    private final Secret credential;

    VendorApi(Minter.Vendor vendor, Api api) {
        this.vendor = vendor;
        this.http = api.http();
        this.surroundings = api.surroundings();
        this.root = Connection.address(surroundings.environment(), Connection.VENDOR_URL)
                .map(standIn -> standIn + "/" + vendor.provider())
                .orElse("https://" + vendor.host());
        this.credential = Secret.of(
                Connection.headerValue(surroundings.environment(), vendor.credential(), surroundings.redactor()));
    }

    boolean hasCredential() {
        return !credential.reveal().isEmpty();
    }

    HttpUrl.Builder url(String path) {
        return HttpUrl.get(root + path).newBuilder();
    }

    JsonNode create(HttpUrl url, JsonNode body) {
        return exchange("POST", url, body, false, false).json();
    }

    void update(String method, HttpUrl url, JsonNode body) {
        exchange(method, url, body, true, false);
    }

    Optional<JsonNode> find(HttpUrl url) {
        Http.Reply reply = exchange("GET", url, null, true, true);
        return reply.status() == 404 ? Optional.empty() : Optional.of(reply.json());
    }

    void delete(HttpUrl url) {
        exchange("DELETE", url, null, true, true);
    }

    /** Reads until a page brings nothing new, or says that it is the last. */
    List<JsonNode> pages(String idMember, Function<List<JsonNode>, HttpUrl> next) {
        List<JsonNode> rows = new ArrayList<>();
        Set<String> ids = new HashSet<>();
        for (int page = 0; page < MOST_PAGES; page++) {
            JsonNode reply =
                    exchange("GET", next.apply(rows), null, true, false).json();
            if (!reply.path("data").isArray()) {
                throw malformed();
            }
            int known = ids.size();
            reply.path("data").forEach(row -> {
                ids.add(id(row, idMember));
                rows.add(row);
            });
            if (ids.size() == known || !reply.path("has_more").asBoolean(true)) {
                return rows;
            }
        }
        throw malformed();
    }

    /** An id goes into paths and marks, so it must be one plain word. */
    String id(JsonNode row, String member) {
        String id = Json.text(row, member);
        if (!id.matches("[\\w-]{1,128}")) {
            throw malformed();
        }
        return id;
    }

    Secret value(JsonNode row, String member) {
        Secret value = Secret.of(Json.text(row, member));
        surroundings.redactor().learn(value);
        if (value.reveal().isBlank() || !Http.fitsInHeader(value)) {
            throw malformed();
        }
        return value;
    }

    /** A new key may take a while to reach the servers that check it. */
    void awaitAccepted(Secret key) {
        Instant giveUp = surroundings.time().now().plus(PATIENCE);
        for (int attempt = 0; ; attempt++) {
            try {
                requireSuccess(
                        "GET",
                        url(vendor.checkPath()).build(),
                        send("GET", url(vendor.checkPath()).build(), key, null),
                        key);
                return;
            } catch (Failure refusal) {
                if (surroundings.time().now().isAfter(giveUp)) {
                    throw new StackException(
                            "the new key did not work within " + PATIENCE.toSeconds()
                                    + " seconds, so it was not stored: " + refusal.getMessage(),
                            "The stored key, if there is one, is as it was. Run the command again.");
                }
            }
            if (attempt == ATTEMPTS) {
                surroundings.notices().accept("Waiting for " + vendor.name() + " to accept a new key.");
            }
            surroundings.sleep(pause(attempt));
        }
    }

    private Http.Reply exchange(
            String method, HttpUrl url, @Nullable JsonNode body, boolean repeatable, boolean mayBeGone) {
        for (int attempt = 1; ; attempt++) {
            Duration wait = pause(attempt - 1);
            try {
                Http.Reply reply = send(method, url, credential, body);
                // A bare 404, as from a proxy, says nothing about the key.
                if (mayBeGone && reply.status() == 404 && reply.json().has("error")) {
                    return reply;
                }
                String retryAfter = reply.header("Retry-After");
                wait = retryAfter.matches("\\d{1,9}") ? Duration.ofSeconds(Long.parseLong(retryAfter)) : wait;
                return requireSuccess(method, url, reply, credential);
            } catch (Failure failure) {
                if (attempt == ATTEMPTS
                        || wait.compareTo(LONGEST_THROTTLE) > 0
                        || !(failure.status == 429 || (repeatable && failure.isUnclear()))) {
                    throw failure;
                }
            }
            surroundings.sleep(wait);
        }
    }

    private Http.Reply send(String method, HttpUrl url, Secret bearer, @Nullable JsonNode body) {
        surroundings.stop().check();
        try {
            return http.send(
                    method,
                    url,
                    Map.of("Authorization", Secret.of("Bearer " + bearer.reveal())),
                    body == null ? null : Json.compact(body));
        } catch (IOException e) {
            throw new Failure(
                    0,
                    "no answer from " + vendor.name() + " to " + method + " " + url.encodedPath() + ": "
                            + ErrorExcerpt.of(e, bearer, surroundings.redactor()),
                    "Check the network and any proxy, and run the command again.");
        }
    }

    private Http.Reply requireSuccess(String method, HttpUrl url, Http.Reply reply, Secret bearer) {
        int status = reply.status();
        if (status / 100 != 2) {
            Failure failure = new Failure(
                    status,
                    vendor.name() + " answered " + method + " " + url.encodedPath() + " with "
                            + ErrorExcerpt.of(reply, bearer, surroundings.redactor()),
                    status == 401 || status == 403
                            ? "Set " + vendor.credential() + " to a credential that may manage keys."
                            : status == 400 && method.equals("POST")
                                    ? "Check what 'mint' declares. Some organisations require 'expiresAfter'."
                                    : "Run the command again.");
            failure.noProject = vendor.hasProjects()
                    && method.equals("GET")
                    && (status == 400 || status == 404)
                    && reply.json().has("error");
            throw failure;
        }
        // A proxy's sign-in page is a 200 too.
        if (!reply.json().isObject()
                && !(method.equals("DELETE") && reply.body().isBlank())) {
            throw malformed();
        }
        return reply;
    }

    private Failure malformed() {
        return new Failure(
                0,
                vendor.name() + " gave an answer that stack does not understand",
                "Check " + Connection.VENDOR_URL + " and any proxy, and run the command again.");
    }

    private static Duration pause(int attempt) {
        return Collections.min(List.of(PAUSE.multipliedBy(1L << Math.min(attempt, 8)), LONGEST_PAUSE));
    }
}
