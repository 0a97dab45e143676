package dev.stack.cloudflare.sandbox.minting;

import static dev.stack.cloudflare.sandbox.minting.MintedKeys.BUDGET;
import static dev.stack.cloudflare.sandbox.minting.MintedKeys.CREATED;
import static dev.stack.cloudflare.sandbox.minting.MintedKeys.EXPIRES;
import static dev.stack.cloudflare.sandbox.minting.MintedKeys.LOST_ACCESS;
import static dev.stack.cloudflare.sandbox.minting.MintedKeys.REVOKED;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.storage.Ids;
import dev.stack.cloudflare.sandbox.storage.Table;
import dev.stack.cloudflare.sandbox.wire.RequestTarget;
import dev.stack.cloudflare.sandbox.wire.ServiceReply;
import dev.stack.cloudflare.sandbox.wire.Timestamps;
import dev.stack.core.value.Json;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** OpenAI's service accounts and their keys, below {@code /v1/organization}. */
record OpenAiKeys(AdminCall call) {
    static final String SLUG = "openai";
    static final Pattern NO_ADMIN_KEY = Pattern.compile("sk-(proj|svcacct|or|ant)-");

    private static final String OBJECT = "organization.project.";
    private static final String LIFETIME = "expires_in_seconds";
    private static final String LIMIT = "spend_limit";
    private static final String KEYLESS = "create_service_account_only";
    private static final String ACCESS = "owner_project_access";
    private static final int REQUESTS_A_MINUTE = 7;
    private static final int LONGEST_SECONDS = 31_536_000;

    static ServiceReply error(int status, String message) {
        ObjectNode error = Json.object()
                .put("message", message)
                .put("type", "invalid_request_error")
                .putNull("param")
                .put("code", status == 401 ? "invalid_api_key" : null);
        return ServiceReply.json(status, Json.object().set("error", error));
    }

    ServiceReply answer() {
        RequestTarget target = call.target();
        if (target.path().equals("api_key_settings") && !call.request().isWrite()) {
            ObjectNode settings = Json.object();
            settings.putObject("creation").putObject("service_account_keys").put("allowed", true);
            return ServiceReply.ok(settings);
        }
        String route = call.request().method() + " " + target.after(2).path().replaceFirst("/[^/]+", "/{}");
        long used =
                call.context().count("openai " + route, Duration.ofMinutes(1)).used();
        if (call.context().has(Quirk.ADMIN_RATE_LIMITED) && used > REQUESTS_A_MINUTE) {
            throw call.refuse(429, "You have exceeded the rate limit of this endpoint.");
        }
        if (!target.segment(0).equals("projects")
                || !project().startsWith("proj_")
                || project().contains(AdminCall.OTHER_ORGANISATION) != call.isFromOtherOrganisation()) {
            throw call.refuse(404, "No such project.");
        }
        if (project().contains("archived")
                || call.context().account().archivedProjects.has(project())) {
            throw call.refuse(400, "The project is archived.");
        }
        Predicate<JsonNode> isShown = key -> call.includesDisabled() || !(key.has(REVOKED) || key.has(LOST_ACCESS));
        return ServiceReply.ok(
                switch (route) {
                    case "POST service_accounts" -> createAccount();
                    case "POST service_accounts/{}/api_keys" -> mint(account(), call.body(SLUG, "newKey"));
                    case "GET service_accounts" ->
                        page(accounts().where("project", project()), call.keys()::isListed, OpenAiKeys::accountView);
                    case "GET service_accounts/{}" -> accountView(account());
                    case "DELETE service_accounts/{}" -> deleteAccount(account());
                    case "GET api_keys" -> listKeys();
                    case "GET api_keys/{}" -> keyView(named(keys(), isShown, "API key"));
                    case "POST api_keys/{}" -> update(key());
                    case "DELETE api_keys/{}" -> deleteKey(key());
                    default -> throw call.refuse(404, "No such endpoint.");
                });
    }

    private ObjectNode createAccount() {
        JsonNode body = call.body(SLUG, "newServiceAccount");
        if (project().contains("default")) {
            throw call.refuse(400, "Service accounts cannot be created in the Default project.");
        }
        boolean keyless = body.path(KEYLESS).asBoolean();
        if (keyless && body.hasNonNull(LIFETIME)) {
            throw call.refuse(400, LIFETIME + " cannot be used with " + KEYLESS + ".");
        }
        ObjectNode account = Json.object()
                .put("id", "svc_acct_" + Ids.hex().substring(0, 24))
                .put("project", project())
                .put("name", Json.text(body, "name"))
                .put("role", keyless ? "none" : "member")
                .put(CREATED, call.context().now());
        JsonNode key =
                keyless ? null : mint(account, body.<ObjectNode>deepCopy().retain(LIFETIME, LIMIT));
        accounts().put(account);
        return accountView(account).set("api_key", key);
    }

    private ObjectNode mint(JsonNode account, JsonNode body) {
        ObjectNode key = Json.object()
                .put("id", "key_" + Ids.hex().substring(0, 16))
                .put("project", project())
                .put("owner", Json.text(account, "id"))
                .put("name", body.path("name").asText("Secret Key"));
        requireLifetime(body);
        setTerms(key, body);
        String value = call.keys().mint(SLUG, "sk-svcacct-", key);
        return view("service_account.api_key", key).put("value", value);
    }

    private ObjectNode update(ObjectNode key) {
        JsonNode body = call.body(SLUG, "keyChange");
        if (!call.keys().isActive(key)) {
            throw call.refuse(400, "An expired key cannot be updated.");
        }
        if (body.has(LIFETIME)) {
            requireLifetime(body);
        }
        setTerms(key, body);
        return keyView(key);
    }

    private void requireLifetime(JsonNode body) {
        if (call.context().has(Quirk.KEY_EXPIRY_REQUIRED) && !body.hasNonNull(LIFETIME)) {
            throw call.refuse(
                    400,
                    "Your organization requires " + LIFETIME + ", with a value of at most " + LONGEST_SECONDS + ".");
        }
    }

    /** Null lifts a term. */
    private void setTerms(ObjectNode key, JsonNode body) {
        if (body.has(LIFETIME)) {
            Instant end =
                    call.context().time().now().plusSeconds(body.path(LIFETIME).asLong());
            key.put(EXPIRES, body.hasNonNull(LIFETIME) ? Timestamps.format(end) : null);
        }
        if (body.has(LIMIT)) {
            JsonNode cents = body.path(LIMIT).path("threshold_amount");
            key.put(BUDGET, cents.isNumber() ? cents.decimalValue().movePointLeft(2) : null);
        }
    }

    private ObjectNode deleteAccount(ObjectNode account) {
        call.keys().revoke(account);
        Json.where(keys(), "owner", Json.text(account, "id")).forEach(call.keys()::revoke);
        return deleted("service_account", account);
    }

    private ObjectNode deleteKey(ObjectNode key) {
        if (call.context().has(Quirk.SERVICE_ACCOUNT_KEY_UNDELETABLE)) {
            throw call.refuse(400, "This key belongs to a service account. Delete the service account instead.");
        }
        call.keys().revoke(key);
        return deleted("api_key", key);
    }

    private ObjectNode listKeys() {
        MintedKeys minted = call.keys();
        Predicate<JsonNode> active = key -> minted.isListed(key) && !minted.listsKnow(key, EXPIRES);
        Predicate<JsonNode> wanted = switch (call.query("status", "active|inactive|all|", "")) {
            case "active" -> active;
            case "inactive" -> active.negate();
            case "all" -> key -> true;
            default -> minted::isListed;
        };
        String access = call.query(ACCESS, "active|inactive|any", "active");
        Predicate<JsonNode> hasAccess = key -> access.equals("any") || access.equals(projectAccess(key));
        return page(keys(), wanted.and(hasAccess).and(minted::hasReachedLists), this::keyView);
    }

    /** The cursor may be a row that has left the list since. */
    private ObjectNode page(List<ObjectNode> all, Predicate<JsonNode> listed, Function<JsonNode, ObjectNode> view) {
        int limit = Integer.parseInt(call.query("limit", "[1-9]\\d?|100", "20"));
        String after = call.query("after", ".*", "");
        int start = all.stream().map(row -> Json.text(row, "id")).toList().indexOf(after) + 1;
        if (start == 0 && !after.isEmpty()) {
            throw call.refuse(400, "Invalid value for after.");
        }
        List<ObjectNode> rest = all.stream().skip(start).filter(listed).toList();
        long size = call.context().has(Quirk.SMALL_PAGES) ? Math.min(limit, 2) : limit;
        List<ObjectNode> page = rest.stream().limit(size).map(view).toList();
        ObjectNode list = Json.object().put("object", "list");
        list.putArray("data").addAll(page);
        return list.put("first_id", page.isEmpty() ? null : Json.text(page.get(0), "id"))
                .put("last_id", page.isEmpty() ? null : Json.text(page.get(page.size() - 1), "id"))
                .put("has_more", rest.size() > page.size());
    }

    private ObjectNode keyView(JsonNode key) {
        ObjectNode view = view("api_key", key)
                .put("redacted_value", Json.text(key, "hint"))
                .putNull("last_used_at")
                .put("status", call.keys().isActive(key) ? "active" : "inactive")
                .put(ACCESS, projectAccess(key));
        if (!call.context().has(Quirk.NO_SPEND_LIMIT)) {
            view.set(LIMIT, MintedKeys.budget(key).map(OpenAiKeys::spendLimit).orElse(null));
        }
        accounts()
                .find(Json.text(key, "owner"))
                .ifPresent(owner -> view.putObject("owner")
                        .put("type", "service_account")
                        .set("service_account", accountView(owner)));
        return view;
    }

    private static String projectAccess(JsonNode key) {
        return key.has(LOST_ACCESS) ? "inactive" : "active";
    }

    private static ObjectNode spendLimit(BigDecimal dollars) {
        return Json.object()
                .put("currency", "USD")
                .put("interval", "month")
                .put("threshold_amount", dollars.movePointRight(2).longValue());
    }

    private static ObjectNode accountView(JsonNode account) {
        return view("service_account", account).put("role", Json.text(account, "role"));
    }

    private static ObjectNode view(String kind, JsonNode row) {
        ObjectNode view = Json.object()
                .put("object", OBJECT + kind)
                .put("id", Json.text(row, "id"))
                .put("name", Json.text(row, "name"));
        MintedKeys.moment(row, CREATED).ifPresent(time -> view.put("created_at", time.getEpochSecond()));
        MintedKeys.moment(row, EXPIRES).ifPresent(time -> view.put("expires_at", time.getEpochSecond()));
        return view;
    }

    private static ObjectNode deleted(String kind, JsonNode row) {
        return Json.object()
                .put("id", Json.text(row, "id"))
                .put("deleted", true)
                .put("object", OBJECT + kind + ".deleted");
    }

    private ObjectNode account() {
        return named(accounts().where("project", project()), account -> !account.has(REVOKED), "service account");
    }

    private ObjectNode key() {
        return named(keys(), key -> !key.has(REVOKED), "API key");
    }

    private ObjectNode named(List<ObjectNode> rows, Predicate<JsonNode> visible, String what) {
        return call.find(rows, call.target().segment(3), visible, "No such " + what + ".");
    }

    private List<ObjectNode> keys() {
        return Json.where(call.keys().of(SLUG), "project", project());
    }

    private Table accounts() {
        return call.context().account().serviceAccounts;
    }

    private String project() {
        return call.target().segment(1);
    }
}
