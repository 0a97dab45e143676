package dev.stack.cloudflare.mint;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.account.ReadResult.Cause;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.api.Connection;
import dev.stack.cloudflare.api.Fault;
import dev.stack.cloudflare.api.Http;
import dev.stack.cloudflare.api.RetryPolicy;
import dev.stack.cloudflare.api.Surroundings;
import dev.stack.cloudflare.api.Vendor;
import dev.stack.cloudflare.api.VendorClient;
import dev.stack.cloudflare.credential.IssuerFailure;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.value.Json;
import dev.stack.core.value.Secret;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;

/** Requests to one vendor's key management. Its admin credential goes nowhere else. */
final class VendorApi {
    private static final int MOST_PAGES = 1_000;

    /** How a delete ended. */
    enum Deletion {
        /** The vendor says that it deleted the object. */
        CONFIRMED,
        /** The vendor knows no such object for this credential. It may be gone, or belong to another organisation. */
        NOT_FOUND
    }

    private final Vendor vendor;
    private final Vendor.KeyManagement management;
    private final VendorClient client;
    private final Surroundings surroundings;
    private final Secret credential;

    VendorApi(Vendor vendor, Api api) {
        this.vendor = vendor;
        this.management = vendor.keyManagement().orElseThrow();
        this.client = api.vendors();
        this.surroundings = api.surroundings();
        this.credential = Secret.of(
                Connection.headerValue(surroundings.environment(), management.credential(), surroundings.redactor()));
    }

    HttpUrl.Builder url(String path) {
        return vendor.url(path, surroundings.environment()).newBuilder();
    }

    /**
     * Never resent where the vendor may have carried it out: the failure then {@link IssuerFailure#isUnclear is unclear}.
     *
     * @param hints sentences for the remedy, if the vendor refuses
     */
    JsonNode create(HttpUrl url, JsonNode body, String... hints) {
        VendorClient.Request request = request("POST", url, body, credential);
        return json(request, client.send(vendor, request, RetryPolicy.CREATE), hints);
    }

    JsonNode update(String method, HttpUrl url, JsonNode body) {
        VendorClient.Request request = request(method, url, body, credential);
        return json(request, client.send(vendor, request, RetryPolicy.IDEMPOTENT));
    }

    Optional<JsonNode> find(HttpUrl url) {
        return unlessMissing(request("GET", url, null, credential));
    }

    Deletion delete(HttpUrl url) {
        Optional<JsonNode> reply = unlessMissing(request("DELETE", url, null, credential));
        if (reply.isPresent() && !reply.get().path("deleted").asBoolean(true)) {
            throw new IssuerFailure(
                    Fault.REFUSED,
                    Cause.FAILED,
                    vendor.name() + " answered DELETE " + url.encodedPath() + " with 'deleted: false'",
                    "Run the command again, or revoke the key at " + vendor.name() + ".");
        }
        return reply.isPresent() ? Deletion.CONFIRMED : Deletion.NOT_FOUND;
    }

    /** Reads until a page brings nothing new, or says that it is the last. */
    List<JsonNode> pages(String idMember, Function<List<JsonNode>, HttpUrl> next) {
        List<JsonNode> rows = new ArrayList<>();
        Set<String> ids = new HashSet<>();
        for (int page = 0; page < MOST_PAGES; page++) {
            VendorClient.Request request = request("GET", next.apply(rows), null, credential);
            JsonNode reply = json(request, client.send(vendor, request, RetryPolicy.IDEMPOTENT));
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
        VendorClient.Request request =
                request("GET", url(vendor.keyCheck().path()).build(), null, key);
        try {
            json(request, client.send(vendor, request, RetryPolicy.NEW_KEY));
        } catch (IssuerFailure refusal) {
            throw new StackException(
                    "the new key did not work within "
                            + RetryPolicy.NEW_KEY.patience().toSeconds() + " seconds, so it was not stored: "
                            + refusal.getMessage(),
                    "The stored key, if there is one, is as it was. Run the command again.");
        }
    }

    /** Whether the vendor says that it does not know the key. Any other answer, or none, says nothing of it. */
    boolean rejects(Secret key) {
        VendorClient.Request request =
                request("GET", url(vendor.keyCheck().path()).build(), null, key);
        return client.send(vendor, request, RetryPolicy.KEY_CHECK) instanceof VendorClient.Answered answered
                && answered.reply().status() == 401;
    }

    private VendorClient.Request request(String method, HttpUrl url, @Nullable JsonNode body, Secret bearer) {
        if (bearer.reveal().isEmpty()) {
            throw new IssuerFailure(
                    Fault.DENIED, Cause.NO_CREDENTIAL, management.credential() + " is not set", remedyForDenial());
        }
        return new VendorClient.Request(method, url, vendor.headersWith(bearer), body, bearer);
    }

    private Optional<JsonNode> unlessMissing(VendorClient.Request request) {
        VendorClient.Result result = client.send(vendor, request, RetryPolicy.IDEMPOTENT);
        return result.is(Fault.MISSING) ? Optional.empty() : Optional.of(json(request, result));
    }

    /** The body of a success. Anything else is thrown as a {@link Failure}. */
    private JsonNode json(VendorClient.Request request, VendorClient.Result result, String... hints) {
        String asked = request.method() + " " + request.url().encodedPath();
        if (result instanceof VendorClient.Unanswered none) {
            throw new IssuerFailure(
                    none.fault().orElseThrow(),
                    Cause.FAILED,
                    "no answer from " + vendor.name() + " to " + asked + ": " + none.excerpt(),
                    none.remedy());
        }
        Http.Reply reply = ((VendorClient.Answered) result).reply();
        int status = reply.status();
        if (status / 100 == 2) {
            if (result.fault().isPresent() || reply.json().isArray()) {
                throw malformed();
            }
            return reply.json();
        }
        Fault fault = result.fault().orElseThrow();
        // With 401 the vendor did not get as far as reading the request.
        boolean refusesRequest = fault != Fault.UNCLEAR && fault != Fault.THROTTLED && status != 401;
        boolean noProject = management.hasProjects()
                && request.method().equals("GET")
                && (status == 400 || status == 404)
                && reply.json().has("error");
        throw new IssuerFailure(
                fault,
                fault == Fault.DENIED ? Cause.DENIED : noProject ? Cause.NO_PROJECT : Cause.FAILED,
                vendor.name() + " answered " + asked + " with " + result.excerpt(),
                (refusesRequest && hints.length > 0 ? String.join(" ", hints) + " " : "")
                        + remedy(request, fault, status));
    }

    private String remedyForDenial() {
        return "Set " + management.credential() + " to a credential that may manage keys.";
    }

    private String remedy(VendorClient.Request request, Fault fault, int status) {
        return switch (fault) {
            case DENIED -> remedyForDenial();
            case THROTTLED -> "The rate limit did not lift in time. Wait, then run the command again.";
            default ->
                status == 400 && request.body() != null
                        ? "Check what 'mint' declares. Some organisations require 'expiresAfter'."
                        : "Run the command again.";
        };
    }

    private IssuerFailure malformed() {
        return new IssuerFailure(
                Fault.UNCLEAR,
                Cause.FAILED,
                vendor.name() + " gave an answer that stack does not understand",
                "Check " + Connection.VENDOR_URL + " and any proxy, and run the command again.");
    }
}
