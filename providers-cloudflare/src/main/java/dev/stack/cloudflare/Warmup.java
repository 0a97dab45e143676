package dev.stack.cloudflare;

import dev.stack.cloudflare.account.Rows;
import dev.stack.cloudflare.api.Http;
import dev.stack.core.mark.Fingerprints;
import dev.stack.core.value.Json;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import javax.net.ssl.TrustManagerFactory;

/** Loads classes ahead of their use, on a core that would be idle. It has no other effect, and opens no connection. */
public final class Warmup {
    private Warmup() {}

    /** The HTTP client, which takes longer than parsing the arguments and loading the file together. */
    public static void client() {
        Http.warmUp();
    }

    /** Java's certificate authorities, which it parses all at once and then keeps. */
    public static void authorities() {
        try {
            TrustManagerFactory.getInstance("PKIX").init((KeyStore) null);
        } catch (GeneralSecurityException unreadable) {
            // The client reads them again, and reports it.
        }
    }

    /** What reading an answer and comparing a key need, for the time in which the first requests are under way. */
    public static void planning() {
        Json.parse("{\"result\":[{\"id\":\"\",\"count\":1}],\"success\":true}").ifPresent(Json::compact);
        Fingerprints.warmUp();
        Rows.time("2026-01-01T00:00:00.000Z");
    }
}
