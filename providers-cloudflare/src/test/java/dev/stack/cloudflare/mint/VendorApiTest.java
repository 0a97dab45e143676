package dev.stack.cloudflare.mint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.api.Connection;
import dev.stack.cloudflare.api.Http;
import dev.stack.cloudflare.api.Surroundings;
import dev.stack.cloudflare.api.Transport;
import dev.stack.cloudflare.api.Vendor;
import dev.stack.cloudflare.credential.IssuerFailure;
import dev.stack.core.reconcile.Stop;
import dev.stack.core.value.Json;
import dev.stack.core.value.Redactor;
import dev.stack.core.value.Time;
import java.io.IOException;
import java.net.ConnectException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import okhttp3.HttpUrl;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class VendorApiTest implements Time {
    private static final HttpUrl URL = HttpUrl.get("http://127.0.0.1/service_accounts");
    private static final String ERROR = "{\"error\":{\"message\":\"no\"}}";

    private interface Script {
        Http.Reply answer() throws IOException;
    }

    private final List<String> notices = new ArrayList<>();
    private Duration slept = Duration.ZERO;
    private int sent;

    @ParameterizedTest
    @ValueSource(ints = {60, 125})
    void aRateLimitWithoutRetryAfterIsWaitedOutEvenForACreate(int seconds) {
        VendorApi api = answering(() -> slept.toSeconds() < seconds ? reply(429, ERROR) : reply(200, "{\"id\":\"a\"}"));

        assertThat(Json.text(api.create(URL, Json.object()), "id")).isEqualTo("a");
        assertThat(notices)
                .isNotEmpty()
                .hasSizeLessThan(sent - 1)
                .allMatch(notice -> notice.contains("OpenAI's rate limit"));
    }

    @ParameterizedTest
    @CsvSource({"'', 180, 210", "0, 180, 210", "100, 200, 200", "3600, 0, 0"})
    void aRateLimitThatDoesNotLiftEndsInAClearFailure(String retryAfter, long least, long most) {
        VendorApi api = answering(() -> new Http.Reply(429, header -> retryAfter, ERROR));

        IssuerFailure failure = failedCreate(api);

        assertThat(failure.isUnclear()).isFalse();
        assertThat(slept.toSeconds()).isBetween(least, most);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 200, 408, 500, 503})
    void aCreateWhoseOutcomeIsUnknownIsSentOnce(int status) {
        VendorApi api = answering(() -> {
            if (status == 0) {
                throw new SocketTimeoutException("timeout");
            }
            return reply(status, "<html>");
        });

        assertThat(failedCreate(api).isUnclear()).isTrue();
        assertThat(sent).isOne();
    }

    @Test
    void aCreateThatNeverLeftIsSentAgain() {
        VendorApi api = answering(() -> {
            if (sent == 1) {
                throw new ConnectException("refused");
            }
            return reply(200, "{}");
        });

        api.create(URL, Json.object());

        assertThat(sent).isEqualTo(2);
    }

    @Test
    void aDeleteTellsAConfirmationFromAnUnknownKey() {
        assertThat(answering(() -> reply(200, "{\"deleted\":true}")).delete(URL))
                .isEqualTo(VendorApi.Deletion.CONFIRMED);
        assertThat(answering(() -> reply(204, "")).delete(URL)).isEqualTo(VendorApi.Deletion.CONFIRMED);
        assertThat(answering(() -> reply(404, ERROR)).delete(URL)).isEqualTo(VendorApi.Deletion.NOT_FOUND);
        assertThatThrownBy(() -> answering(() -> reply(404, "<html>")).delete(URL))
                .hasMessageContaining("HTTP 404");
        assertThatThrownBy(
                        () -> answering(() -> reply(200, "{\"deleted\":false}")).delete(URL))
                .hasMessageContaining("deleted: false");
    }

    @ParameterizedTest
    @CsvSource({"400, true", "403, true", "404, true", "401, false", "500, false"})
    void aHintIsAddedOnlyToARefusalOfTheRequest(int status, boolean hinted) {
        IssuerFailure failure = failedCreate(answering(() -> reply(status, ERROR)));

        assertThat(failure.diagnostics().get(0).remedy().startsWith("A hint. ")).isEqualTo(hinted);
    }

    private static IssuerFailure failedCreate(VendorApi api) {
        return catchThrowableOfType(IssuerFailure.class, () -> api.create(URL, Json.object(), "A hint."));
    }

    private VendorApi answering(Script script) {
        Transport transport = (method, target, headers, body) -> {
            sent++;
            return script.answer();
        };
        Connection connection = new Connection("http://127.0.0.1", "a", Map.of(), "", transport, Map.of());
        Surroundings surroundings = new Surroundings(
                Map.of("OPENAI_ADMIN_KEY", "made-up-admin"),
                this,
                new Stop(),
                new Redactor(),
                notices::add,
                line -> {});
        return new VendorApi(Vendor.OPENAI, new Api(connection, surroundings));
    }

    private static Http.Reply reply(int status, String body) {
        return new Http.Reply(status, header -> "", body);
    }

    @Override
    public Instant now() {
        return Instant.EPOCH.plus(slept);
    }

    @Override
    public void sleep(Duration duration) {
        slept = slept.plus(duration);
    }
}
