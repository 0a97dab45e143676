package dev.stack.cloudflare.sandbox.gateways;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.BooleanNode;
import dev.stack.cloudflare.sandbox.Driver;
import dev.stack.cloudflare.sandbox.Quirk;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RoutesApiTest {
    private static final String ROUTES = Driver.GATEWAY + "/routes";
    private static final String ELEMENTS = """
            [{'id':'s','type':'start','outputs':{'next':{'elementId':'m'}}},
             {'id':'m','type':'model','outputs':{'success':{'elementId':'e'}},
              'properties':{'provider':'openai','model':'one','timeout':1000,'retries':0}},
             {'id':'e','type':'end','outputs':{}}]""";
    static final String ROUTE = "{'name':'main','elements':" + ELEMENTS + "}";

    private static Driver withGateway(Quirk... quirks) {
        Driver api = new Driver(quirks);
        api.gateway();
        return api;
    }

    @Test
    void aNewVersionServesOnlyOnceDeployed() {
        Driver api = withGateway();
        String route = ROUTES + "/" + api.post(ROUTES, ROUTE).id();
        String second = ELEMENTS.replace("one", "two");
        String version =
                api.post(route + "/versions", "{'elements':" + second + "}").text("version_id");
        assertThat(api.get(route).result().at("/version/data")).isEqualTo(Driver.json(ELEMENTS));

        api.post(route + "/deployments", "{'version_id':'" + version + "'}");
        assertThat(api.get(route).result().at("/version/data")).isEqualTo(Driver.json(second));
        assertThat(api.get(route + "/deployments").body().at("/data/deployments"))
                .hasSize(2);
    }

    @Test
    void listsAndRenamesHaveEnvelopesOfTheirOwn() {
        Driver api = withGateway();
        String route = ROUTES + "/" + api.post(ROUTES, ROUTE).id();
        assertThat(api.call("PATCH", route, "{'name':'other'}")
                        .body()
                        .at("/route/name")
                        .asText())
                .isEqualTo("other");
        assertThat(api.get(ROUTES).body().at("/data/routes/0/name").asText()).isEqualTo("other");
        assertThat(api.get(ROUTES).response().body()).doesNotContain("elementId");

        api.delete(route);
        assertThat(api.get(route).error()).isEqualTo("404 7005 Route not found");
    }

    @ParameterizedTest
    @CsvSource({"ROUTE_DATA_AS_STRING,400 7005", "ROUTE_DUPLICATE_IS_500,500 1000 UNIQUE constraint failed: routes.name"
    })
    void aNameIsUsedOnce(Quirk quirk, String error) {
        Driver api = withGateway(quirk);
        api.post(ROUTES, ROUTE);
        assertThat(api.post(ROUTES, ROUTE).error()).startsWith(error);
    }

    @ParameterizedTest
    @CsvSource({"s,cycle", "nowhere,does not exist"})
    void aBrokenGraphIsRefusedOrFlagged(String next, String message) {
        String broken = ROUTE.replace("'elementId':'e'", "'elementId':'" + next + "'");
        assertThat(withGateway().post(ROUTES, broken).error()).contains(message);
        assertThat(withGateway(Quirk.ROUTE_INVALID_GRAPH_FLAGGED)
                        .post(ROUTES, broken)
                        .result()
                        .at("/version/is_valid"))
                .isEqualTo(BooleanNode.FALSE);
    }
}
