package dev.stack.cloudflare.drift;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.account.Rows;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.api.ApiException;
import dev.stack.cloudflare.api.Call;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.value.Json;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Who last changed the objects that have drifted, by Cloudflare's audit log. An entry's request and response may hold
 * credentials, so only its actor and its time leave this class.
 *
 * @param warning why some drift has no author
 */
public record AuditLog(Map<Drift, Author> authors, Optional<Diagnostic> warning) {
    private static final int MOST_PAGES = 10;
    private static final int PAGE_SIZE = 100;
    private static final int DAYS = 90;
    private static final String PERMISSION = "Account Settings Read";

    /**
     * The author of a change.
     *
     * @param by a person's email address, or a token's name
     */
    public record Author(String by, Instant at, boolean dashboard) {}

    /** Reads from the newest entry back, and stops once each drift is explained. Without drift it makes no request. */
    public static AuditLog read(Api api, List<Drift> drift) {
        List<Drift> open = new ArrayList<>(
                drift.stream().filter(each -> !each.subjects().isEmpty()).toList());
        int wanted = open.size();
        Map<Drift, Author> authors = new HashMap<>();
        // The log's filters are left out, since the form of their values is not documented.
        Instant now = api.serverTime().truncatedTo(ChronoUnit.SECONDS);
        Call call = Call.at("logs", "audit")
                .with("since", now.minus(Duration.ofDays(DAYS)).toString())
                .with("before", now.plus(Duration.ofMinutes(1)).toString())
                .with("direction", "desc")
                .with("limit", String.valueOf(PAGE_SIZE));
        String searched = "its newest " + MOST_PAGES + " pages";
        try {
            for (int page = 0; page < MOST_PAGES && !open.isEmpty(); page++) {
                JsonNode envelope = api.exchange(call);
                if (!envelope.path("result").isArray()) {
                    throw ApiException.malformed(call);
                }
                envelope.path("result").forEach(entry -> attribute(entry, open, authors));
                JsonNode info = envelope.path("result_info");
                String cursor = firstOf(Json.text(info, "cursor"), Json.text(info.path("cursors"), "after"));
                if (cursor.isEmpty()
                        || envelope.path("result").isEmpty()
                        || cursor.equals(call.query().get("cursor"))) {
                    searched = "the last " + DAYS + " days";
                    break;
                }
                call = call.with("cursor", cursor);
            }
        } catch (ApiException failure) {
            String message = "the audit log could not be read, so some authors are unknown: " + failure.getMessage();
            String remedy = "To see who changed what, the token needs the permission " + PERMISSION + ".";
            return new AuditLog(authors, Optional.of(Diagnostic.warning(message, remedy)));
        }
        Diagnostic gap = Diagnostic.warning(
                "the audit log names no author for " + (wanted - authors.size()) + " of the findings in " + searched,
                "The file may be what changed, or the log may lag. Reading the log needs the permission " + PERMISSION
                        + ".");
        return new AuditLog(authors, authors.size() < wanted ? Optional.of(gap) : Optional.empty());
    }

    /**
     * Credits this entry's actor with the drift that it concerns. An apply by stack is never the author. For a hand edit or
     * an undeclared setting, which an apply does not change, the search continues with older entries. For a difference it
     * stops: the apply made Cloudflare match the file, so the file is what has changed since.
     */
    private static void attribute(JsonNode entry, List<Drift> open, Map<Drift, Author> authors) {
        Optional<Instant> time = Rows.time(Json.text(entry.path("action"), "time"));
        if (time.isEmpty() || !isSuccessfulWrite(entry)) {
            return;
        }
        boolean byStack = Json.text(entry.path("raw"), "user_agent").matches("stack(/.*)?");
        Set<String> subjects = AuditSubjects.in(entry);
        List<Drift> explained = open.stream()
                .filter(each -> !Collections.disjoint(each.subjects(), subjects)
                        && (!byStack || each.kind() == Drift.Kind.DIFFERS))
                .toList();
        open.removeAll(explained);
        if (!byStack) {
            explained.forEach(each -> authors.put(each, authorOf(entry.path("actor"), time.get())));
        }
    }

    private static boolean isSuccessfulWrite(JsonNode entry) {
        return !Json.text(entry.path("raw"), "method").equals("GET")
                && entry.at("/raw/status_code").asInt() < 400
                && !Json.text(entry.path("action"), "type").equals("view")
                && !Json.text(entry.path("action"), "result").equals("failure");
    }

    private static Author authorOf(JsonNode actor, Instant time) {
        boolean dashboard = Json.text(actor, "context").equals("dash");
        String token = dashboard ? "" : Json.text(actor, "token_name");
        String by = firstOf(token, Json.text(actor, "email"), Json.text(actor, "token_id"), "an unnamed actor");
        return new Author(by, time.truncatedTo(ChronoUnit.SECONDS), dashboard);
    }

    private static String firstOf(String... texts) {
        return Stream.of(texts).filter(text -> !text.isEmpty()).findFirst().orElse("");
    }
}
