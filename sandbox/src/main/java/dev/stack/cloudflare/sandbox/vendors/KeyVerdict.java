package dev.stack.cloudflare.sandbox.vendors;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.sandbox.storage.Table;
import java.util.Arrays;
import java.util.regex.Pattern;

/** What a vendor makes of a key. It is decided when the value arrives, since the value is not kept. */
public enum KeyVerdict {
    VALID,
    REJECTED,
    RESTRICTED,
    UNREACHABLE,
    /** An admin key or a login token. No vendor runs a model for one, though OpenRouter's check describes it. */
    ADMIN;

    private static final Pattern ADMIN_LIKE =
            Pattern.compile("(sk-admin-|sk-ant-admin|sk-ant-oat|sk-or-.*(management|made-up-for-the-sandbox)).*");
    private static final Pattern KEY_LIKE = Pattern.compile("(sk-|AIza|AQ\\.|gsk_|xai-|csk-|made-up).*|.{20,}");
    private static final Pattern FILLER = Pattern.compile(
            "(?i)unused|placeholder|dummy|ignored|not?.?(needed|used|required|set|a.?key|key)|your.?(api.?)?key|xxx|^cfat_");

    /** Whether a request's own key is what one gives an SDK to keep it quiet, rather than a made-up key. */
    static boolean isPlaceholder(String value) {
        return !KEY_LIKE.matcher(value).matches() || FILLER.matcher(value).find();
    }

    public static KeyVerdict of(String value) {
        if (value.contains("invalid") || value.contains("revoked")) {
            return REJECTED;
        }
        if (ADMIN_LIKE.matcher(value).matches()) {
            return ADMIN;
        }
        if (value.contains("restricted")) {
            return RESTRICTED;
        }
        return value.contains("unreachable") ? UNREACHABLE : VALID;
    }

    public static KeyVerdict keptWith(JsonNode secret) {
        String kept = Table.note(secret, "verdict");
        return Arrays.stream(values())
                .filter(verdict -> verdict.name().equals(kept))
                .findFirst()
                .orElse(VALID);
    }
}
