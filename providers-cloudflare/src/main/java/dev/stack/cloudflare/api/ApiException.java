package dev.stack.cloudflare.api;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.value.Json;
import dev.stack.core.value.Redactor;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** A call that failed. It keeps no cause and no raw text, since either might hold a secret. */
public final class ApiException extends StackException {
    private static final int READ_CHARACTERS = 2000;
    private static final int SHOWN_CHARACTERS = 400;

    private final Fault fault;
    private final int status;
    private final Set<Integer> codes;
    private final String retryAfter;
    private boolean afterUnclearAttempt;

    private ApiException(
            Fault fault, int status, Set<Integer> codes, String retryAfter, String message, String remedy) {
        super(message, remedy);
        this.retryAfter = retryAfter;
        this.fault = fault;
        this.status = status;
        this.codes = codes;
    }

    static ApiException of(Call call, Http.Reply reply, JsonNode envelope, Redactor redactor) {
        Set<Integer> codes = new LinkedHashSet<>();
        List<String> messages = new ArrayList<>();
        collect(envelope.path("errors"), codes, messages);
        String said = String.join("; ", messages);
        if (messages.isEmpty()) {
            said = reply.status() < 300
                    ? "the response is not what the API sends"
                    : reply.body().startsWith("<") ? "" : reply.body();
        }
        said = said.substring(0, Math.min(said.length(), READ_CHARACTERS));
        Fault fault = Fault.of(reply.status(), codes, said);
        String shown = redactor.scrub(said).replaceAll("\\s+", " ").strip();
        String ray = redactor.scrub(reply.header("cf-ray"));
        String message = call + " failed with HTTP " + reply.status()
                + (shown.isEmpty() ? "" : ": " + shown.substring(0, Math.min(shown.length(), SHOWN_CHARACTERS)))
                + (ray.isEmpty() ? "" : " (cf-ray " + ray + ")");
        String remedy = remedy(call, fault, reply.status(), codes, said);
        return new ApiException(fault, reply.status(), codes, reply.header("Retry-After"), message, remedy);
    }

    static ApiException of(Call call, String host, IOException failure, Redactor redactor) {
        String why = redactor.scrub(NetworkFailure.reason(failure));
        NetworkFailure meaning = NetworkFailure.of(failure);
        return new ApiException(
                meaning.fault(), 0, Set.of(), "", call + " got no answer from " + host + ": " + why, meaning.remedy());
    }

    /** A success that lacks what it should hold. */
    public static ApiException malformed(Call call) {
        String remedy = "Run the command again. If it persists, check CLOUDFLARE_BASE_URL and any proxy.";
        return new ApiException(Fault.UNCLEAR, 200, Set.of(), "", call + " gave a malformed response", remedy);
    }

    /** The result of the request, or empty if it fails in a way that the caller expects. */
    public static <T> Optional<T> tolerating(Predicate<ApiException> expected, Supplier<T> request) {
        try {
            return Optional.of(request.get());
        } catch (ApiException failure) {
            if (expected.test(failure)) {
                return Optional.empty();
            }
            throw failure;
        }
    }

    public Fault fault() {
        return fault;
    }

    /** The HTTP status, or 0 where no response came. */
    public int status() {
        return status;
    }

    String retryAfter() {
        return retryAfter;
    }

    /** The account, or this token, does not have the endpoint at all. */
    public boolean isUnavailable() {
        return fault == Fault.DENIED || Set.of(404, 405, 501).contains(status) || hasCode(7000) || hasCode(7003);
    }

    public boolean hasCode(int code) {
        return codes.contains(code);
    }

    private static void collect(JsonNode errors, Set<Integer> codes, List<String> messages) {
        for (JsonNode error : Json.items(errors)) {
            codes.add(error.path("code").asInt());
            String path = String.join(".", Json.texts(error.path("path")));
            messages.add("code " + error.path("code").asInt() + ", " + Json.text(error, "message")
                    + (path.isEmpty() ? "" : " at " + path));
            collect(error.path("error_chain"), codes, messages);
        }
    }

    private static String remedy(Call call, Fault fault, int status, Set<Integer> codes, String said) {
        if (said.contains("maximum_secrets_exceeded")) {
            return "The account's quota of secrets is used up. Remove unused ones, as with 'stack stages prune'.";
        }
        if (codes.contains(Fault.SETTING_UP)) {
            return "Cloudflare has not finished setting up AI Gateway for this account. Run the command again in a few minutes.";
        }
        if (status / 100 == 3) {
            return "stack follows no redirect, since it would carry your credentials. Check CLOUDFLARE_BASE_URL.";
        }
        if (codes.contains(7003) || codes.contains(7000) || (status == 404 && codes.isEmpty())) {
            return "Check " + Connection.ACCOUNT + ", and that any CLOUDFLARE_BASE_URL ends in /client/v4.";
        }
        return switch (fault) {
            case DENIED ->
                "Check that the token is valid for this account and has the permission " + call.permission()
                        + (call.isRead() ? "" : " (the dashboard says Edit for Write)")
                        + ". 'stack doctor' checks the token.";
            case THROTTLED -> "Cloudflare allows 1,200 requests in five minutes. Wait, then run the command again.";
            case UNCLEAR, UNSENT -> "Cloudflare did not recover in time. Running the command again is safe.";
            case SECRET_NOT_VISIBLE ->
                "The secret did not become visible to the gateway in time. Run the command again.";
            case MISSING, EXISTS -> "Something else may have changed it meanwhile. Run the command again.";
            case REFUSED ->
                "Correct what Cloudflare names, or free the limit that it names, and run the command again.";
        };
    }

    /** Whether Cloudflare may have carried the request out, at this attempt or at an earlier one whose answer was lost. */
    public boolean mayHaveLanded() {
        return fault == Fault.UNCLEAR || afterUnclearAttempt;
    }

    void follows(ApiException earlierAttempt) {
        afterUnclearAttempt = earlierAttempt.mayHaveLanded();
    }
}
