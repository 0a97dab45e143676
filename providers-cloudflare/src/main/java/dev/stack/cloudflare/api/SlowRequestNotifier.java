package dev.stack.cloudflare.api;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import okhttp3.HttpUrl;
import okio.AsyncTimeout;

/** Says what a run is waiting for while a server is silent. Requests that wait side by side make one notice. */
final class SlowRequestNotifier {
    static final Duration PATIENCE = Duration.ofSeconds(5);

    private final Duration patience;
    private final Consumer<String> notices;
    private long quietUntil = System.nanoTime();

    SlowRequestNotifier(Duration patience, Consumer<String> notices) {
        this.patience = patience;
        this.notices = notices;
    }

    /** Starts to watch one request, on the thread that already watches OkHttp's timeouts. The caller ends it with {@code exit}. */
    AsyncTimeout watch(String method, HttpUrl url) {
        AsyncTimeout watch = new AsyncTimeout() {
            @Override
            protected void timedOut() {
                tell("Still waiting for " + url.host() + " to answer " + method + " " + url.encodedPath() + ".");
            }
        };
        watch.timeout(patience.toNanos(), TimeUnit.NANOSECONDS);
        watch.enter();
        return watch;
    }

    private synchronized void tell(String notice) {
        if (System.nanoTime() - quietUntil >= 0) {
            quietUntil = System.nanoTime() + patience.toNanos();
            notices.accept(notice);
        }
    }
}
