package dev.stack.cloudflare.sandbox.minting;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.Driver;
import dev.stack.cloudflare.sandbox.Driver.Answer;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.Sandbox;
import dev.stack.cloudflare.sandbox.SandboxOptions;
import dev.stack.cloudflare.sandbox.storage.Table;
import dev.stack.core.value.Json;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class KeyManagementTest {
    private static final String PROJECT = "/vendor/openai/v1/organization/projects/proj_a";
    private static final String ACCOUNTS = PROJECT + "/service_accounts";
    private static final String API_KEYS = PROJECT + "/api_keys";
    private static final String KEYS = "/vendor/openrouter/api/v1/keys";

    private Driver driver = new Driver();

    @Test
    void anOpenAiKeyWorksDirectlyAndStoredUntilItsServiceAccountGoes() {
        JsonNode account =
                mint("{'name':'one','spend_limit':{'currency':'USD','interval':'month','threshold_amount':1250}}");
        String value = account.at("/api_key/value").asText();
        String key = API_KEYS + "/" + account.at("/api_key/id").asText();
        driver.gateway();
        driver.key("openai", "default", value);

        assertThat(List.of(check("openai", value), throughGateway())).containsOnly(200);
        assertThat(check("openrouter", value)).isEqualTo(401);
        assertThat(liveKeys(driver.sandbox)).singleElement().satisfies(live -> {
            assertThat(driver.sandbox.snapshot().path("secrets").findValuesAsText("hash"))
                    .containsExactly(Table.note(live, "hash"));
            assertThat(driver.sandbox
                            .snapshot()
                            .path("serviceAccounts")
                            .path(Json.text(live, "owner"))
                            .path("name")
                            .asText())
                    .isEqualTo("one");
            assertThat(live.path(MintedKeys.BUDGET).decimalValue()).isEqualByComparingTo("12.5");
        });
        assertThat(admin("GET", key, "")
                        .body()
                        .at("/owner/service_account/name")
                        .asText())
                .isEqualTo("one");

        assertThat(admin("DELETE", ACCOUNTS + "/" + Json.text(account, "id"), "")
                        .status())
                .isEqualTo(200);

        assertThat(List.of(check("openai", value), throughGateway())).containsOnly(401);
        assertThat(liveKeys(driver.sandbox)).isEmpty();
        assertThat(admin("DELETE", ACCOUNTS + "/" + Json.text(account, "id"), "")
                        .status())
                .isEqualTo(404);
        assertThat(admin("GET", key, "").status()).isEqualTo(404);
        assertThat(Json.text(admin("GET", key + "?include_disabled=true", "").body(), "status"))
                .isEqualTo("inactive");
        assertThat(check("openai", "sk-made-up-key")).isEqualTo(200);
    }

    @Test
    void anOpenAiKeyExpiresByTheClockAndThenCannotBeUpdated() {
        JsonNode key = mint("{'name':'one','expires_in_seconds':60}").path("api_key");
        String path = API_KEYS + "/" + Json.text(key, "id");
        assertThat(key.path("expires_at").asLong()).isEqualTo(driver.time.now().getEpochSecond() + 60);
        assertThat(admin("POST", path, "{'expires_in_seconds':120}").status()).isEqualTo(200);

        driver.time.sleep(Duration.ofSeconds(119));
        assertThat(check("openai", Json.text(key, "value"))).isEqualTo(200);
        driver.settle();

        assertThat(check("openai", Json.text(key, "value"))).isEqualTo(401);
        assertThat(admin("POST", path, "{'spend_limit':null}").status()).isEqualTo(400);
        assertThat(listed(API_KEYS + "?status=active", "id")).isEmpty();
        assertThat(listed(API_KEYS + "?status=inactive", "id")).containsExactly(Json.text(key, "id"));
    }

    @Test
    void openAiPagesByCursorWithinOneProjectAndLetsNamesRepeat() {
        List<String> ids = List.of("a", "a", "b").stream()
                .map(name -> Json.text(mint("{'name':'" + name + "'}"), "id"))
                .toList();

        JsonNode first = admin("GET", ACCOUNTS + "?limit=2", "").body();
        admin("DELETE", ACCOUNTS + "/" + ids.get(1), "");

        assertThat(first.path("has_more").asBoolean()).isTrue();
        assertThat(listed(ACCOUNTS + "?after=" + Json.text(first, "last_id"), "id"))
                .containsExactly(ids.get(2));
        assertThat(listed(ACCOUNTS.replace("proj_a", "proj_b"), "id")).isEmpty();
    }

    @Test
    void aServiceAccountMayStartWithoutAKey() {
        JsonNode account = mint("{'name':'one','create_service_account_only':true}");
        assertThat(account.path("api_key").isNull()).isTrue();

        JsonNode key = admin("POST", ACCOUNTS + "/" + Json.text(account, "id") + "/api_keys", "{'name':'k'}")
                .body();
        assertThat(check("openai", Json.text(key, "value"))).isEqualTo(200);

        admin("DELETE", API_KEYS + "/" + Json.text(key, "id"), "");
        assertThat(check("openai", Json.text(key, "value"))).isEqualTo(401);
        assertThat(listed(ACCOUNTS, "role")).containsExactly("none");
    }

    @Test
    void anOpenRouterKeyWorksUnlessDisabledExpiredOrDeleted() {
        Answer created = admin(
                "POST", KEYS, "{'name':'one','limit':50,'limit_reset':'monthly','expires_at':'2026-12-02T09:00:00Z'}");
        String value = Json.text(created.body(), "key");
        String path = KEYS + "/" + created.body().at("/data/hash").asText();
        assertThat(created.status()).isEqualTo(201);
        assertThat(check("openrouter", value)).isEqualTo(200);

        assertThat(admin("PATCH", path, "{'disabled':true,'limit':7.5}")
                        .body()
                        .at("/data/limit")
                        .asText())
                .isEqualTo("7.5");
        assertThat(check("openrouter", value)).isEqualTo(401);
        assertThat(listed(KEYS, "name")).isEmpty();
        assertThat(listed(KEYS + "?include_disabled=true", "name")).containsExactly("one");

        admin("PATCH", path, "{'disabled':false}");
        assertThat(check("openrouter", value)).isEqualTo(200);
        assertThat(admin("PATCH", path, "{'expires_at':null}").status()).isEqualTo(400);
        driver.time.sleep(Duration.ofDays(1));
        assertThat(check("openrouter", value)).isEqualTo(401);

        assertThat(admin("DELETE", path, "").body()).isEqualTo(Driver.json("{'deleted':true}"));
        assertThat(admin("GET", path, "").body().at("/error/code").asInt()).isEqualTo(404);
    }

    @Test
    void openRouterListsTheNewestHundredOfOneWorkspace() {
        for (int i = 0; i <= 100; i++) {
            admin("POST", KEYS, "{'name':'k" + i + "'}");
        }
        admin("POST", KEYS, "{'name':'apart','workspace_id':'w'}");

        assertThat(listed(KEYS, "name")).hasSize(100).startsWith("k100");
        assertThat(listed(KEYS + "?offset=100", "name")).containsExactly("k0");
        assertThat(listed(KEYS + "?workspace_id=w", "name")).containsExactly("apart");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                ACCOUNTS + "|{}|400",
                ACCOUNTS + "|{'name':'a','budget':1}|400",
                ACCOUNTS
                        + "|{'name':'a','spend_limit':{'currency':'USD','interval':'month','threshold_amount':1.5}}|400",
                ACCOUNTS + "|{'name':'a','create_service_account_only':true,'expires_in_seconds':9}|400",
                PROJECT + "_archived/service_accounts|{'name':'a'}|400",
                "/vendor/openai/v1/organization/projects/other/service_accounts|{'name':'a'}|404",
                KEYS + "|{'name':'a','limit':-1}|400",
                KEYS + "|{'name':'a','expires_at':'2027-01-01T00:00:00+01:00'}|400",
                KEYS + "|{'name':'a','expires_at':'2020-01-01T00:00:00Z'}|400"
            })
    void aBadRequestMintsNothing(String path, String body, int status) {
        Answer answer = admin("POST", path, body);

        assertThat(answer.status()).isEqualTo(status);
        assertThat(answer.body().at("/error/message").asText()).isNotEmpty();
        assertThat(driver.sandbox.snapshot().has("mintedKeys")).isFalse();
        assertThat(listed(ACCOUNTS, "id")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {ACCOUNTS, KEYS})
    void theAdminCredentialIsChecked(String path) {
        String minted = Json.text(admin("POST", KEYS, "{'name':'a'}").body(), "key");
        String otherVendors = path.equals(KEYS) ? Sandbox.OPENAI_ADMIN_KEY : Sandbox.OPENROUTER_MANAGEMENT_KEY;

        for (String wrong : List.of("", "an-invalid-one", minted, otherVendors, Sandbox.TOKEN)) {
            assertThat(as(wrong, "GET", path, "").status()).isEqualTo(401);
        }
        assertThat(as("restricted", "GET", path, "").status()).isEqualTo(200);
        assertThat(as("restricted", "POST", path, "{'name':'a'}").status()).isEqualTo(403);
        assertThat(as("unreachable", "GET", path, "").status()).isEqualTo(503);
    }

    @Test
    void listsMayLagBehindBothCreationAndDeletion() {
        driver = new Driver(Quirk.KEY_LISTS_LAG);
        String id = Json.text(mint("{'name':'a'}"), "id");
        admin("POST", KEYS, "{'name':'a'}");
        List<String> lists = List.of(ACCOUNTS, API_KEYS, KEYS);

        assertThat(lists).allSatisfy(path -> assertThat(listed(path, "name")).isEmpty());
        driver.time.sleep(Duration.ofMinutes(1));
        admin("DELETE", ACCOUNTS + "/" + id, "");
        assertThat(lists).allSatisfy(path -> assertThat(listed(path, "name")).hasSize(1));
        driver.time.sleep(Duration.ofMinutes(1));
        assertThat(listed(ACCOUNTS, "name")).isEmpty();
    }

    @Test
    void openAiMayDemandAnExpiryRefuseANewKeyAndKeepAKeyWithItsAccount() {
        driver = new Driver(Quirk.KEY_EXPIRY_REQUIRED, Quirk.NEW_KEYS_REFUSED, Quirk.SERVICE_ACCOUNT_KEY_UNDELETABLE);
        assertThat(admin("POST", ACCOUNTS, "{'name':'a'}").status()).isEqualTo(400);
        assertThat(admin("POST", ACCOUNTS, "{'name':'a','expires_in_seconds':40000000}")
                        .status())
                .isEqualTo(400);
        JsonNode key = mint("{'name':'a','expires_in_seconds':600}").path("api_key");

        assertThat(check("openai", Json.text(key, "value"))).isEqualTo(401);
        assertThat(admin("DELETE", API_KEYS + "/" + Json.text(key, "id"), "").status())
                .isEqualTo(400);
        driver.time.sleep(Duration.ofSeconds(5));
        assertThat(check("openai", Json.text(key, "value"))).isEqualTo(200);
    }

    @Test
    void anotherProcessKnowsTheKeyThoughTheFileLacksItsValue(@TempDir Path folder) throws Exception {
        driver = new Driver(folder);
        JsonNode account = mint("{'name':'a'}");
        String value = account.at("/api_key/value").asText();
        admin("DELETE", ACCOUNTS + "/" + Json.text(account, "id"), "");

        driver = new Driver(folder);

        assertThat(check("openai", value)).isEqualTo(401);
        assertThat(Files.readString(folder.resolve("sandbox.json"))).doesNotContain(value.substring(11, 30));
    }

    @Test
    void aBudgetIsReadBackWhoeverSetIt() {
        String key = API_KEYS + "/" + mint("{'name':'a'}").at("/api_key/id").asText();
        assertThat(admin("GET", key, "").body().path("spend_limit").isNull()).isTrue();

        admin("POST", key, "{'spend_limit':{'currency':'USD','interval':'month','threshold_amount':1250}}");
        assertThat(admin("GET", key, "")
                        .body()
                        .at("/spend_limit/threshold_amount")
                        .asInt())
                .isEqualTo(1250);

        onlyKey().put(MintedKeys.BUDGET, 99);
        assertThat(admin("GET", API_KEYS, "")
                        .body()
                        .at("/data/0/spend_limit/threshold_amount")
                        .asInt())
                .isEqualTo(9900);

        driver = new Driver(Quirk.NO_SPEND_LIMIT);
        mint("{'name':'a'}");
        assertThat(admin("GET", API_KEYS, "").body().at("/data/0").fieldNames())
                .toIterable()
                .contains("id")
                .doesNotContain("spend_limit");
    }

    @Test
    void aKeyWhoseOwnerLostTheProjectIsRefusedAndShownOnlyOnRequest() {
        JsonNode minted = mint("{'name':'a'}").path("api_key");
        String key = API_KEYS + "/" + Json.text(minted, "id");

        onlyKey().put(MintedKeys.LOST_ACCESS, true);

        assertThat(check("openai", Json.text(minted, "value"))).isEqualTo(401);
        assertThat(admin("GET", key, "").status()).isEqualTo(404);
        assertThat(Json.text(admin("GET", key + "?include_disabled=true", "").body(), "status"))
                .isEqualTo("active");
        assertThat(listed(API_KEYS, "id")).isEmpty();
        assertThat(listed(API_KEYS + "?owner_project_access=any", "owner_project_access"))
                .containsExactly("inactive");
    }

    @Test
    void openAiRefusesALongLifeTheDefaultProjectAndAnArchivedOne() {
        assertThat(admin("POST", ACCOUNTS, "{'name':'a','expires_in_seconds':31536001}")
                        .status())
                .isEqualTo(400);
        assertThat(admin("POST", ACCOUNTS, "{'name':'a','expires_in_seconds':31536000}")
                        .status())
                .isEqualTo(200);
        assertThat(admin("POST", ACCOUNTS.replace("proj_a", "proj_default"), "{'name':'a'}")
                        .status())
                .isEqualTo(400);

        driver.sandbox.inside(
                context -> context.account().archivedProjects.put(Json.object().put("id", "proj_a")));

        assertThat(admin("GET", ACCOUNTS, "").status()).isEqualTo(400);
    }

    @Test
    void eachEndpointMayTakeSevenRequestsAMinute() {
        driver = new Driver(Quirk.ADMIN_RATE_LIMITED);
        for (int request = 0; request < 7; request++) {
            assertThat(admin("GET", API_KEYS + "/key_" + request, "").status()).isEqualTo(404);
        }

        Answer refused = admin("GET", API_KEYS + "/key_7", "");

        assertThat(refused.status()).isEqualTo(429);
        assertThat(refused.response().headers()).doesNotContainKey("Retry-After");
        assertThat(admin("GET", API_KEYS, "").status()).isEqualTo(200);
        driver.time.sleep(Duration.ofMinutes(1));
        assertThat(admin("GET", API_KEYS + "/key_7", "").status()).isEqualTo(404);
    }

    @Test
    void aNewKeyMayBeUnreadableForAWhile() {
        driver = new Driver(Quirk.NEW_KEYS_NOT_FOUND);
        String account = ACCOUNTS + "/" + Json.text(mint("{'name':'a'}"), "id");

        assertThat(admin("GET", account, "").status()).isEqualTo(404);
        assertThat(listed(API_KEYS + "?status=all", "id")).isEmpty();
        driver.time.sleep(Duration.ofSeconds(10));
        assertThat(admin("GET", account, "").status()).isEqualTo(200);
        assertThat(listed(ACCOUNTS, "name")).containsExactly("a");
    }

    @Test
    void anotherOrganisationSeesNothingOfOurs() {
        String other = "made-up-admin-of-" + AdminCall.OTHER_ORGANISATION;
        String account = ACCOUNTS + "/" + Json.text(mint("{'name':'a'}"), "id");
        String key = KEYS + "/"
                + admin("POST", KEYS, "{'name':'ours'}").body().at("/data/hash").asText();
        as(other, "POST", KEYS, "{'name':'theirs'}");

        assertThat(List.of(
                        as(other, "DELETE", account, ""), as(other, "GET", ACCOUNTS, ""), as(other, "DELETE", key, "")))
                .extracting(Answer::status)
                .containsOnly(404);
        assertThat(as(other, "GET", KEYS, "").body().findValuesAsText("name")).containsExactly("theirs");
        assertThat(listed(KEYS, "name")).containsExactly("ours");
    }

    @Test
    void aCopyGoesItsOwnWay() {
        mint("{'name':'a'}");
        Sandbox copy = driver.sandbox.copy(SandboxOptions.defaults(), driver.time);

        driver.sandbox.inside(MintedKeys::new).revoke(onlyKey());

        assertThat(liveKeys(driver.sandbox)).isEmpty();
        assertThat(liveKeys(copy)).hasSize(1);
    }

    /** The stored row, which a test edits as a person would at the vendor's dashboard. */
    private ObjectNode onlyKey() {
        return liveKeys(driver.sandbox).get(0);
    }

    private static List<ObjectNode> liveKeys(Sandbox sandbox) {
        MintedKeys keys = sandbox.inside(MintedKeys::new);
        return keys.of("openai").stream().filter(keys::isLive).toList();
    }

    private JsonNode mint(String body) {
        return admin("POST", ACCOUNTS, body).body();
    }

    private List<String> listed(String path, String member) {
        Answer answer = admin("GET", path, "");
        assertThat(answer.status()).isEqualTo(200);
        return Json.items(answer.body().path("data")).stream()
                .map(row -> Json.text(row, member))
                .toList();
    }

    private int check(String provider, String key) {
        return as(key, "GET", "/vendor/" + provider + (provider.equals("openai") ? "/v1/models" : "/api/v1/key"), "")
                .status();
    }

    private int throughGateway() {
        String path = "/v1/" + Sandbox.ACCOUNT_ID + "/chat/openai/models";
        return driver.send("GET", path, Map.of("cf-aig-authorization", "Bearer " + Sandbox.TOKEN), "")
                .status();
    }

    private Answer admin(String method, String path, String body) {
        return as(
                path.startsWith(KEYS) ? Sandbox.OPENROUTER_MANAGEMENT_KEY : Sandbox.OPENAI_ADMIN_KEY,
                method,
                path,
                body);
    }

    private Answer as(String credential, String method, String path, String body) {
        return driver.send(
                method,
                path,
                Map.of("Authorization", "Bearer " + credential, "Content-Type", "application/json"),
                body);
    }
}
