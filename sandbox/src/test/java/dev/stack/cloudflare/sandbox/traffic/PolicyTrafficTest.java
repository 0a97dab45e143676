package dev.stack.cloudflare.sandbox.traffic;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cloudflare.sandbox.Driver;
import dev.stack.cloudflare.sandbox.Quirk;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What policies do to requests. The clock starts on Tuesday, 1 December, at nine. */
class PolicyTrafficTest {
    private static final String GPT = "openai/gpt-5-mini";
    private static final String ALL = "'*'";
    private static final String ALLOW = "{'type':'no-limit'}";
    private static final String BLOCK = "{'type':'block'}";

    private Driver api = new Driver();

    @BeforeEach
    void createGateway() {
        api.gateway();
    }

    @Test
    void eachActorHasABudgetAndARequestWithoutOneIsDenied() {
        policy("user:{metadata.id}", ALL, "true", budget("0.00015", "daily"));

        assertThat(statuses(3, "{'id':'a'}")).containsExactly(200, 200, 429);
        assertThat(statuses(1, "{'id':7}")).containsExactly(200);
        assertThat(api.ask(GPT, "cf-aig-metadata", "{'id':'a'}").body())
                .isEqualTo(
                        Driver.json(
                                "{'success':false,'error':{'message':'Spending limit exceeded','bucket':'user:a','spent':0.0002,'limit':0.00015}}"));
        assertThat(api.ask(GPT).status()).isEqualTo(403);
        assertThat(api.ask(GPT).body())
                .isEqualTo(Driver.json("{'success':false,'error':{'message':'Access denied by policy'}}"));
    }

    @ParameterizedTest
    @CsvSource({
        "hourly,2026-12-01T10:00:00Z",
        "daily,2026-12-02T00:00:00Z",
        "weekly,2026-12-07T00:00:00Z",
        "monthly,2027-01-01T00:00:00Z"
    })
    void aBudgetReturnsWithTheCalendar(String period, Instant next) {
        policy("all", ALL, "true", budget("0.0001", period));
        statuses(1, "");

        api.time.sleep(Duration.between(api.time.now(), next).minusSeconds(1));
        assertThat(statuses(1, "")).containsExactly(429);
        api.settle();
        assertThat(statuses(2, "")).containsExactly(200, 429);
    }

    @Test
    void withinAGroupTheHighestAmountAppliesAndNoLimitFreesOnlyItsOwnGroup() {
        policy("user:{metadata.id}", ALL, "true", budget("0.0001", "daily"));
        policy("user:{metadata.id}", ALL, "metadata.id == 'pro'", budget("0.0002", "daily"));
        policy("user:{metadata.id}", ALL, "metadata.id == 'boss'", ALLOW);
        policy("company", ALL, "true", budget("0.0006", "daily"));

        assertThat(statuses(2, "{'id':'free'}")).containsExactly(200, 429);
        assertThat(statuses(3, "{'id':'pro'}")).containsExactly(200, 200, 429);
        assertThat(statuses(4, "{'id':'boss'}")).containsExactly(200, 200, 200, 429);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            metadata.team in ['a', 'b']                  ; {'team':'b'}        ; 200 ; 403
            metadata.team in ['a', 'b']                  ; {'team':'c'}        ; 403 ; 200
            metadata.mail.endsWith('@a.test')            ; {'mail':'x@a.test'} ; 200 ; 403
            metadata.mail.endsWith('@a.test')            ; {'mail':'x@b.test'} ; 403 ; 200
            metadata.n > 2.5 && !metadata.trial          ; {'n':3,'trial':false} ; 200 ; 403
            metadata.n == '3'                            ; {'n':3}             ; 403 ; 200
            metadata.team != 'a'                         ; {}                  ; 403 ; 403
            has(metadata.team) && metadata.team == 'a'   ; {}                  ; 403 ; 200
            metadata.team == 'a'                         ; {'team':'a','x':null} ; 403 ; 403
            metadata.team == 'a'                         ; {'team':'a','x':[1]}  ; 403 ; 403
            cf.country == 'US'                           ; {}                  ; 200 ; 403
            'staff' in cf.user.groups                    ; {}                  ; 403 ; 403
            model == 'gpt-5-mini'                        ; {}                  ; 403 ; 403
            timestamp('2026-01-01T00:00:00Z') + duration('1h') > timestamp('2026-01-01T00:00:00Z') ; {} ; 200 ; 403
            metadata.team.matches('^a+$')                ; {'team':'aa'}       ; 200 ; 403
            """)
    void aConditionThatCannotBeToldNeverLetsARequestIn(String condition, String metadata, int asAllow, int asBlock) {
        policy("all", ALL, condition, ALLOW);
        assertThat(statuses(1, metadata)).containsExactly(asAllow);

        policy("all", ALL, "true", ALLOW);
        policy("all", ALL, condition, BLOCK);
        assertThat(statuses(1, metadata)).containsExactly(asBlock);
    }

    @Test
    void onlyTheFirstTenEntriesOfMetadataCount() {
        policy("user:{metadata.id}", ALL, "true", ALLOW);
        String nine = IntStream.range(0, 9).mapToObj("'k%d':1,"::formatted).collect(Collectors.joining());

        assertThat(statuses(1, "{" + nine + "'cf.x':1,'id':'a'}")).containsExactly(200);
        assertThat(statuses(1, "{" + nine + "'x':1,'id':'a'}")).containsExactly(403);
        assertThat(statuses(1, "{'x':'" + "y".repeat(12_288) + "','id':'a'}")).containsExactly(403);
    }

    @ParameterizedTest
    @CsvSource({
        "openai/gpt-5-*,false,200",
        "gpt-5-mini,false,403",
        "gpt-5-mini,true,200",
        "*,false,403",
        "openai/gpt-5,true,403"
    })
    void anAllowListNamesModelsWithTheirProvider(String allowed, boolean bareIdsMatch, int status) {
        api = bareIdsMatch ? new Driver(Quirk.BARE_MODEL_IDS_MATCH) : new Driver();
        api.gateway();
        policy("all", ALL, "true", ALLOW);
        policy("all", "{'model':['" + allowed + "']}", "true", "{'type':'block','except':true}");

        assertThat(api.ask(GPT).status()).isEqualTo(status);
        assertThat(api.traffic("POST", "/openai/responses", "{'model':'gpt-5-mini'}")
                        .status())
                .isEqualTo(status);
    }

    @Test
    void aCachedAnswerSkipsBudgetsButNotBlocks() {
        api.configure("'cache_ttl':60");
        policy("all", ALL, "true", budget("0.0001", "daily"));
        policy("all", ALL, "has(metadata.banned)", BLOCK);

        assertThat(statuses(3, "")).containsOnly(200);
        assertThat(statuses(1, "{'banned':true}")).containsExactly(403);
        assertThat(api.ask("openai/gpt-5").status()).isEqualTo(429);
    }

    private void policy(String actor, String resource, String condition, String action) {
        api.post(
                        Driver.GATEWAY + "/policies?commit=true",
                        "{'name':'p','actor':'%s','resource':%s,'condition':'%s','action':%s}"
                                .formatted(actor, resource, condition.replace("'", "\\'"), action))
                .result();
    }

    private static String budget(String dollars, String period) {
        return "{'type':'limit','amount':%s,'period':'%s','technique':'named-interval'}".formatted(dollars, period);
    }

    private List<Integer> statuses(int times, String metadata) {
        return Stream.generate(() -> api.ask(GPT, "cf-aig-metadata", metadata).status())
                .limit(times)
                .toList();
    }
}
