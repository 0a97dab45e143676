package dev.stack.cloudflare.probe;

import com.fasterxml.jackson.databind.JsonNode;

/**
 * What the probe found out about one open point of Cloudflare's API.
 *
 * @param result true or false, a number for a limit, or null where the probe could not tell
 * @param detail what a surprise means for the user, or why there is no result; else "". It holds no id.
 */
public record ProbeResult(String name, JsonNode result, String detail) {
    public boolean isSurprise() {
        return !result.isNull() && !detail.isEmpty();
    }
}
