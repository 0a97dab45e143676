package dev.stack.cloudflare;

import dev.stack.cloudflare.account.Rows;
import dev.stack.cloudflare.api.Http;
import dev.stack.core.mark.Fingerprints;
import dev.stack.core.value.Json;
import java.security.GeneralSecurityException;
import java.security.KeyPairGenerator;

/** Loads classes ahead of their use, on a core that would be idle. It has no other effect, and opens no connection. */
public final class Warmup {
    private Warmup() {}

    /** The HTTP client, which takes longer than parsing the arguments and loading the file together. */
    public static void client() {
        Http.warmUp();
    }

    /**
     * The slowest part of a first TLS handshake, which depends on nothing else. Java computes a table for the curve P-256
     * at its first use, and every handshake uses that curve.
     */
    public static void curves() {
        try {
            KeyPairGenerator p256 = KeyPairGenerator.getInstance("EC");
            p256.initialize(256);
            p256.generateKeyPair();
        } catch (GeneralSecurityException notInThisJava) {
            // Then the handshake does not offer that curve either.
        }
    }

    /** What reading an answer and comparing a key need, for the time in which the first requests are under way. */
    public static void planning() {
        Json.parse("{\"result\":[{\"id\":\"\",\"count\":1}],\"success\":true}").ifPresent(Json::compact);
        Fingerprints.warmUp();
        Rows.time("2026-01-01T00:00:00.000Z");
    }
}
