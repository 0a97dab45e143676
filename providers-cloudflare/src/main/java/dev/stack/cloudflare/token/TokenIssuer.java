package dev.stack.cloudflare.token;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.account.Rows;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.api.ApiException;
import dev.stack.cloudflare.api.Call;
import dev.stack.cloudflare.api.Fault;
import dev.stack.cloudflare.credential.Budget;
import dev.stack.cloudflare.credential.IssuedKey;
import dev.stack.cloudflare.credential.Issuer;
import dev.stack.cloudflare.credential.Terms;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.mark.Owner;
import dev.stack.core.value.Json;
import dev.stack.core.value.Parallel;
import dev.stack.core.value.Secret;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Cloudflare as the issuer of one secret's account tokens. A token has no field for a mark, so its name ties it to the
 * secret that has one.
 */
record TokenIssuer(Owner owner, String secretName) implements Issuer {
    private static final Call LIST = Call.at("tokens");
    private static final int PAGE_SIZE = 50;
    private static final int MAX_NAME_LENGTH = 120;
    private static final String RUN = "AI Gateway Run";

    /** What the names of all of a stage's tokens start with. */
    static String prefixOfStage(Owner owner) {
        return "stack " + owner + " ";
    }

    @Override
    public String name() {
        return "Cloudflare";
    }

    @Override
    public Optional<String> adminVariable() {
        return Optional.empty();
    }

    @Override
    public Duration listLag() {
        return Duration.ZERO;
    }

    /** The whole name, which all tokens of the secret share. */
    @Override
    public String prefix() {
        String name = prefixOfStage(owner) + secretName;
        String digest = UUID.nameUUIDFromBytes(name.getBytes(UTF_8)).toString().substring(0, 8);
        return name.length() <= MAX_NAME_LENGTH
                ? name
                : name.substring(0, MAX_NAME_LENGTH - digest.length() - 1) + "~" + digest;
    }

    @Override
    public boolean isOurs(IssuedKey token) {
        return token.name().equals(prefix());
    }

    @Override
    public List<IssuedKey> list(Api api, String project) {
        return api.list(LIST, PAGE_SIZE).stream().map(TokenIssuer::tokenOf).toList();
    }

    @Override
    public Optional<IssuedKey> find(Api api, String project, String id) {
        return ApiException.tolerating(TokenIssuer::saysGone, () -> tokenOf(api.object(LIST.below(id))));
    }

    /** A token whose answer got lost has a value that nobody knows, so another is made. */
    @Override
    public NewKey issue(Api api, Terms terms) {
        ObjectNode body = Json.object().put("name", prefix());
        ObjectNode policy = body.putArray("policies").addObject().put("effect", "allow");
        ArrayNode groups = policy.putArray("permission_groups");
        List<String> permissions = Stream.concat(
                        Stream.of(RUN), terms.permissions().stream().sorted())
                .toList();
        Parallel.map(permissions, name -> permissionId(api, name))
                .forEach(id -> groups.addObject().put("id", id));
        policy.putObject("resources")
                .put("com.cloudflare.api.account." + api.connection().accountId(), "*");
        Call post = LIST.post(() -> body);
        AtomicBoolean answerLost = new AtomicBoolean();
        JsonNode token = api.create(
                () -> {
                    JsonNode created = api.object(post);
                    if (Json.text(created, "value").isBlank()) {
                        throw ApiException.malformed(post);
                    }
                    return created;
                },
                () -> {
                    answerLost.set(true);
                    return Optional.empty();
                });
        Secret value = Secret.of(Json.text(token, "value"));
        api.surroundings().redactor().learn(value);
        return new NewKey(tokenOf(token), value, answerLost.get());
    }

    /** Either kind of read may lag, so a token is gone only where both say so. */
    @Override
    public boolean stillWorks(Api api, NewKey token) {
        String id = token.key().id();
        return list(api, "").stream().anyMatch(listed -> listed.id().equals(id))
                || find(api, "", id).isPresent();
    }

    @Override
    public void setBudget(Api api, IssuedKey token, Budget budget) {
        throw new IllegalStateException("a token has no budget");
    }

    @Override
    public boolean revoke(Api api, IssuedKey token) {
        return ApiException.tolerating(
                        TokenIssuer::saysGone,
                        () -> api.exchange(LIST.below(token.id()).delete()))
                .isPresent();
    }

    private static boolean saysGone(ApiException failure) {
        return failure.fault() == Fault.MISSING || failure.hasCode(1003) || failure.hasCode(7003);
    }

    /** It works if it is active and may run gateways, as far as Cloudflare says. */
    private static IssuedKey tokenOf(JsonNode row) {
        List<JsonNode> policies = Json.items(row.path("policies"));
        List<JsonNode> groups = policies.stream()
                .flatMap(policy -> policy.path("permission_groups").valueStream())
                .toList();
        Set<String> granted =
                groups.stream().map(group -> Json.text(group, "name")).collect(Collectors.toCollection(HashSet::new));
        boolean told = row.hasNonNull("policies") && !granted.contains("");
        boolean runs = granted.remove(RUN) || !told;
        boolean works = runs
                && Json.text(row, "status").equals("active")
                && policies.stream()
                        .allMatch(policy -> Json.text(policy, "effect").equals("allow"));
        String id = Json.text(row, "id");
        Function<String, Optional<Instant>> time = member -> Rows.time(Json.text(row, member));
        Optional<Set<String>> permissions = told ? Optional.of(granted) : Optional.empty();
        IssuedKey.Settings settings = new IssuedKey.Settings(
                Optional.empty(), time.apply("expires_on"), permissions, time.apply("modified_on"));
        Instant issued = time.apply("issued_on").orElse(Instant.EPOCH);
        return new IssuedKey("", id, id, Json.text(row, "name"), "", issued, works, settings);
    }

    private static String permissionId(Api api, String name) {
        JsonNode reply = api.exchange(LIST.below("permission_groups").with("name", name));
        return Json.items(reply.path("result")).stream()
                .filter(group -> Json.text(group, "name").equals(name))
                .map(group -> Json.text(group, "id"))
                .findFirst()
                .orElseThrow(() -> new StackException(
                        "the account offers no permission '" + name + "'",
                        "Check that AI Gateway is available to it."));
    }
}
