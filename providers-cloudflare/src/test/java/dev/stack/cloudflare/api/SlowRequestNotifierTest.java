package dev.stack.cloudflare.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import okhttp3.HttpUrl;
import org.junit.jupiter.api.Test;

class SlowRequestNotifierTest {
    @Test
    void aRequestThatIsNotAnsweredIsNamedWithoutItsQuery() throws InterruptedException {
        BlockingQueue<String> notices = new LinkedBlockingQueue<>();

        new SlowRequestNotifier(Duration.ofMillis(1), notices::add)
                .watch("GET", HttpUrl.get("http://127.0.0.1/v1/models?key=abc"));

        assertThat(notices.poll(1, TimeUnit.MINUTES))
                .isEqualTo("Still waiting for 127.0.0.1 to answer GET /v1/models.");
    }
}
