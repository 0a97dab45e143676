package dev.stack.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.OverSockets;
import dev.stack.cli.fixtures.Result;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import mockwebserver3.Dispatcher;
import mockwebserver3.MockResponse;
import mockwebserver3.MockWebServer;
import mockwebserver3.RecordedRequest;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The proxy and the API are both servers of this test, on loopback. */
@OverSockets
class ProxyTest extends OnChat {
    @AutoClose
    private final MockWebServer proxy = new MockWebServer();

    private final List<RecordedRequest> tunnels = new CopyOnWriteArrayList<>();

    private volatile int refusal = 403;

    @BeforeEach
    void startProxy() throws IOException {
        proxy.setDispatcher(new Dispatcher() {
            @Override
            public MockResponse dispatch(RecordedRequest request) {
                tunnels.add(request);
                return new MockResponse.Builder()
                        .code(refusal)
                        .addHeader("Proxy-Authenticate", "Basic realm=company")
                        .build();
            }
        });
        proxy.start(InetAddress.getByName("127.0.0.1"), 0);
        project.set("HTTPS_PROXY", "http://ci:proxy-password@127.0.0.1:" + proxy.getPort());
    }

    @Test
    void httpsGoesThroughATunnelThatNeverSeesTheToken() {
        String api = "127.0.0.1:"
                + URI.create(project.environment.get("CLOUDFLARE_BASE_URL")).getPort();

        Result result = project.set("CLOUDFLARE_BASE_URL", "https://" + api + "/client/v4")
                .plan()
                .fails("403", "HTTPS_PROXY");

        assertThat(tunnels).isNotEmpty().allSatisfy(request -> {
            assertThat(request.getRequestLine()).startsWith("CONNECT " + api);
            assertThat(request.getHeaders().get("Proxy-Authorization")).startsWith("Basic ");
            assertThat(request.getHeaders().get("Authorization")).isNull();
        });
        assertThat(result.all()).doesNotContain("proxy-password");
    }

    @ParameterizedTest
    @CsvSource({"407, plan", "403, plan", "407, doctor", "407, apply --yes"})
    void aRefusalIsHeardOnceThoughRequestsRunSideBySide(int status, String command) {
        refusal = status;
        project.set(
                "CLOUDFLARE_BASE_URL",
                project.environment.get("CLOUDFLARE_BASE_URL").replace("http:", "https:"));

        Result result = project.run(command.split(" ")).fails();

        assertThat(tunnels).hasSize(1);
        assertThat(result.all()).contains("HTTPS_PROXY").doesNotContain("proxy-password");
    }

    @Test
    void aProxyThatIsBusyIsAskedAgain() {
        refusal = 503;
        project.set(
                "CLOUDFLARE_BASE_URL",
                project.environment.get("CLOUDFLARE_BASE_URL").replace("http:", "https:"));

        project.plan().fails("503");

        assertThat(tunnels).hasSizeGreaterThan(5);
    }

    @Test
    void aVendorBehindTheProxyIsTriedOnceToo() {
        refusal = 407;
        project.set(
                "STACK_VENDOR_URL", project.environment.get("STACK_VENDOR_URL").replace("http:", "https:"));

        project.apply("--verify-keys").fails("HTTPS_PROXY");

        assertThat(tunnels).hasSize(1);
    }

    @Test
    void plainLoopbackIsNeverProxied() {
        project.plan().succeeds();

        assertThat(tunnels).isEmpty();
    }
}
