package dev.stack.cloudflare;

import dev.stack.cloudflare.api.Connection;
import dev.stack.cloudflare.api.Http;
import dev.stack.cloudflare.api.Transport;
import dev.stack.cloudflare.sandbox.Sandbox;
import dev.stack.cloudflare.sandbox.SandboxDataException;
import dev.stack.cloudflare.sandbox.SandboxRequest;
import dev.stack.cloudflare.sandbox.SandboxResponse;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.value.Secret;
import java.util.Map;
import org.apiguardian.api.API;

/** Plugs a sandbox into the client. Neither of the two knows the other. */
@API(status = API.Status.STABLE)
public record SandboxTransport(Sandbox sandbox) implements Transport {
    /** The sandbox answers by path. The vendors' host is one that cannot exist. */
    private static final Map<String, String> VARIABLES = Map.of(
            "STACK_VENDOR_URL",
            "https://sandbox.invalid/vendor",
            "CF_AIG_TOKEN",
            Sandbox.TOKEN,
            "OPENAI_ADMIN_KEY",
            Sandbox.OPENAI_ADMIN_KEY,
            "OPENROUTER_MANAGEMENT_KEY",
            Sandbox.OPENROUTER_MANAGEMENT_KEY);

    /** A connection whose every request, to the API, a gateway or a vendor, is answered in this process. */
    public static Connection connect(Sandbox sandbox) {
        Map<String, Secret> signIn = Map.of("Authorization", Secret.of("Bearer " + Sandbox.TOKEN));
        Transport transport = new SandboxTransport(sandbox);
        return new Connection(
                Connection.API_URL, Sandbox.ACCOUNT_ID, signIn, Connection.GATEWAY_URL, transport, VARIABLES);
    }

    @Override
    public String destination(String accountId) {
        return "the sandbox";
    }

    @Override
    public Http.Reply send(String method, String target, Map<String, String> headers, String body) {
        try {
            SandboxResponse response = sandbox.handle(new SandboxRequest(method, target, headers, body));
            return new Http.Reply(
                    response.status(), name -> response.headers().getOrDefault(name, ""), response.body());
        } catch (SandboxDataException unusable) {
            throw new StackException(String.valueOf(unusable.getMessage()), "");
        }
    }
}
