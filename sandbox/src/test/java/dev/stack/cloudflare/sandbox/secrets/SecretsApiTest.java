package dev.stack.cloudflare.sandbox.secrets;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.sandbox.Driver;
import dev.stack.cloudflare.sandbox.Quirk;
import dev.stack.cloudflare.sandbox.SandboxOptions;
import dev.stack.core.value.Json;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SecretsApiTest {
    private static final String TWO = "[{'name':'a','value':'1'},{'name':'b','value':'2'}]";

    @Test
    void anAccountHasOneStoreWhichGoesOnlyWhenEmptyOrForced() {
        Driver api = new Driver();
        api.secret("a", "1");
        String store = Driver.STORES + "/" + api.store();
        assertThat(api.post(Driver.STORES, "{'name':'more'}").error()).isEqualTo("400 1003 maximum_stores_exceeded");
        assertThat(api.delete(store).error()).contains("409", "store_not_empty");
        assertThat(api.delete(store + "?force=true").status()).isEqualTo(200);
        assertThat(api.get(store).error()).isEqualTo("404 1001 store_not_found");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {'name':'a','value':'1'}                    | invalid_json_body
            [{'name':'a','value':1}]                    | invalid_json_body
            [{'name':'a','value':'1','extra':1}]        | invalid_json_body
            [{'name':'','value':'1'}]                   | secret_name_empty
            [{'name':'a.b','value':'1'}]                | secret_name_invalid
            [{'name':'a','value':''}]                   | secret_value_empty
            [{'name':'a','value':'1','scopes':['all']}] | secret_scope_invalid
            """)
    void badSecretsAreRefused(String body, String message) {
        Driver api = new Driver();
        assertThat(api.post(api.secrets(), body).error()).startsWith("400 1001 " + message);
    }

    @Test
    void aNewValueKeepsTheCommentAndTheSortedScopes() {
        Driver api = new Driver();
        String secret = api.secrets() + "/" + api.secret("a", "1");
        api.call("PATCH", secret, "{'comment':'mine','scopes':['workers','dex']}");
        JsonNode patched = api.call("PATCH", secret, "{'value':'2'}").result();

        assertThat(Json.texts(patched.path("scopes"))).containsExactly("dex", "workers");
        assertThat(Json.text(patched, "comment")).isEqualTo("mine");
        assertThat(api.sandbox.holds("a", "2")).isTrue();
        assertThat(api.call("PATCH", secret, "{'comment':''}").status()).isEqualTo(400);
        assertThat(api.call("PATCH", secret, "{'comment':'" + "x".repeat(256) + "'}")
                        .status())
                .isEqualTo(400);
    }

    @Test
    void listsAreNewestFirstPagedAndSearchable() {
        Driver api = new Driver(Quirk.SMALL_PAGES);
        List.of("ab", "bc", "cd").forEach(name -> api.secret(name, "1"));
        Driver.Answer first = api.get(api.secrets() + "?per_page=100");

        assertThat(first.column("name")).containsExactly("cd", "bc");
        assertThat(first.body().path("result_info"))
                .isEqualTo(Driver.json("{'page':1,'per_page':2,'count':2,'total_count':3,'total_pages':2}"));
        assertThat(api.get(api.secrets() + "?page=2").column("name")).containsExactly("ab");
        assertThat(api.get(api.secrets() + "?search=b&direction=asc").column("name"))
                .containsExactly("ab", "bc");
        assertThat(api.get(api.secrets() + "?per_page=101").status()).isEqualTo(400);
    }

    @ParameterizedTest
    @CsvSource({"NO_LAST_USED,false", "BATCH_NOT_ATOMIC,true"})
    void aBatchOverTheQuotaLeavesNothingUnlessItIsNotAtomic(Quirk quirk, boolean firstKept) {
        Driver api =
                new Driver(SandboxOptions.defaults().withQuirks(Set.of(quirk)).withSecretQuota(1));
        assertThat(api.post(api.secrets(), TWO).error()).isEqualTo("400 1003 maximum_secrets_exceeded: max 1");
        assertThat(api.sandbox.holds("a", "1")).isEqualTo(firstKept);
    }

    @Test
    void aDeletedSecretFreesItsNameEvenWhileItIsListed() {
        Driver api = new Driver(Quirk.DELETED_SECRETS_LISTED);
        String secret = api.secrets() + "/" + api.secret("a", "1");
        assertThat(api.post(api.secrets(), TWO).error()).isEqualTo("400 1003 secret_name_already_exists: a");
        assertThat(api.delete(secret).status()).isEqualTo(202);
        assertThat(api.get(secret).error()).isEqualTo("404 1001 secret_not_found");

        api.secret("a", "2");
        assertThat(api.get(api.secrets()).column("status")).containsExactly("pending", "deleted");
    }

    @Test
    void aSecretCanStayPendingUntilItIsBound() {
        Driver api = new Driver(Quirk.SECRET_STAYS_PENDING, Quirk.ACTIVATION_MOVES_MODIFIED);
        api.gateway();
        String secret = api.secrets() + "/" + api.secret("chat_openai_default", "1");
        api.settle();
        assertThat(api.get(secret).text("status")).isEqualTo("pending");

        api.config("openai", "default");
        assertThat(api.get(secret).text("status")).isEqualTo("active");
        assertThat(api.get(secret).text("modified")).isEqualTo("2026-12-01T09:00:01.000000Z");
    }

    @Test
    void wranglerDuplicatesASecretWithoutAJsonContentType() {
        Driver api = new Driver();
        String original = api.secrets() + "/" + api.secret("a", "value-1");
        api.call("PATCH", original, "{'comment':'kept'}");
        Map<String, String> headers = Map.of("Authorization", "Bearer t", "Content-Type", "text/plain;charset=UTF-8");

        Driver.Answer copy = api.send(
                "POST", Driver.ACCOUNT + original + "/duplicate", headers, "{'name':'b','scopes':['workers']}");

        assertThat(copy.text("comment")).isEqualTo("kept");
        assertThat(Json.texts(copy.result().path("scopes"))).containsExactly("workers");
        assertThat(api.sandbox.holds("b", "value-1")).isTrue();
        assertThat(api.post(original + "/duplicate", "{'name':'b'}").error()).contains("already_exists");
    }
}
