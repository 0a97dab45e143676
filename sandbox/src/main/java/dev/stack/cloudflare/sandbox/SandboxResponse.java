package dev.stack.cloudflare.sandbox;

import java.util.Map;
import org.apiguardian.api.API;

/** An HTTP response; header names ignore case. */
@API(status = API.Status.STABLE)
public record SandboxResponse(int status, Map<String, String> headers, String body) {
    public SandboxResponse {
        headers = SandboxRequest.ignoringCase(headers);
    }

    @Override
    public String toString() {
        return "HTTP " + status;
    }
}
