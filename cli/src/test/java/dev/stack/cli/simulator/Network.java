package dev.stack.cli.simulator;

import dev.stack.cloudflare.api.Http;
import dev.stack.cloudflare.api.Transport;
import dev.stack.cloudflare.sandbox.SandboxRequest;
import dev.stack.cloudflare.sandbox.SandboxResponse;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Carries one command's requests to the sandbox, records them, and lets a fault strike. */
final class Network implements Transport {
    private static final Pattern ID = Pattern.compile("[0-9a-f-]{32,}|(key|svc_acct)_[0-9a-f]+|" + StackFile.GATEWAY);
    private static final Pattern ISSUED = Pattern.compile("(sk-svcacct-|sk-or-v1-|cfat_sandbox)[0-9a-f]{32,}");

    /** @param landed whether the sandbox carried the request out */
    record Call(String endpoint, int turn, String target, boolean landed) {
        boolean isWrite() {
            return !endpoint.startsWith("GET");
        }

        boolean isAtVendor() {
            return target.startsWith("/vendor/");
        }

        boolean isAtIssuer() {
            return isAtVendor() || target.contains("/tokens");
        }

        boolean isRevocation() {
            return landed && isAtIssuer() && endpoint.startsWith("DELETE");
        }

        Fault struckBy(Fault.Effect effect) {
            return new Fault.Strike(effect, endpoint, turn);
        }
    }

    final List<Call> calls = new ArrayList<>();
    final Set<String> issuedValues = new HashSet<>();

    private final World world;
    private final Runnable onKill;
    private final Fault.@Nullable Strike strike;
    private final Map<String, Integer> turns = new HashMap<>();
    private @Nullable Instant struckAt;
    private @Nullable String struckRequest;

    Network(World world, Optional<Fault> fault, Runnable onKill) {
        this.world = world;
        this.onKill = onKill;
        this.strike = fault.orElse(null) instanceof Fault.Strike one ? one : null;
    }

    /** The method and the last part of the path that is no id, as in {@code PATCH secrets}. */
    static String endpoint(String method, String target) {
        String[] parts = target.split("\\?", 2)[0].split("/");
        int last = parts.length - 1;
        if (!ID.matcher(parts[last]).matches()) {
            return method + " " + parts[last];
        }
        return method + (method.equals("GET") ? " one-of-" : " ") + parts[last - 1];
    }

    synchronized boolean killed() {
        return struckAt != null && strike.effect() == Fault.Effect.KILL;
    }

    @Override
    public synchronized Http.Reply send(String method, String target, Map<String, String> headers, String body)
            throws IOException {
        if (killed()) {
            return refusal(403);
        }
        String endpoint = endpoint(method, target);
        int turn = turns.merge(endpoint, 1, Integer::sum);
        boolean atStruckEndpoint = strike != null && strike.endpoint().equals(endpoint) && turn >= strike.turn();
        boolean isStruck = atStruckEndpoint && turn == strike.turn();
        if (isStruck) {
            struckAt = world.clock.now();
            struckRequest = target + body;
        }
        Optional<Integer> status = atStruckEndpoint ? statusOfRefusal(turn, target + body) : Optional.empty();
        if (status.isPresent()) {
            calls.add(new Call(endpoint, turn, target, false));
            return refusal(status.get());
        }
        SandboxResponse response = world.sandbox.handle(new SandboxRequest(method, target, headers, body));
        calls.add(new Call(endpoint, turn, target, response.status() < 300));
        if (!method.equals("GET")) {
            ISSUED.matcher(response.body()).results().forEach(value -> issuedValues.add(value.group()));
        }
        if (killed()) {
            onKill.run();
        }
        if (isStruck) {
            throw new IOException("unexpected end of stream");
        }
        return new Http.Reply(response.status(), name -> response.headers().getOrDefault(name, ""), response.body());
    }

    private Optional<Integer> statusOfRefusal(int turn, String request) {
        return switch (strike.effect()) {
            case REFUSE -> Optional.of(403).filter(unused -> request.equals(struckRequest));
            case BREAK -> Optional.of(500);
            case LOSE_THEN_REFUSE -> Optional.of(403).filter(unused -> turn > strike.turn());
            case THROTTLE -> Optional.of(429).filter(unused -> world.clock.now().isBefore(struckAt.plusSeconds(60)));
            case LOSE, KILL -> Optional.empty();
        };
    }

    /** In Cloudflare's envelope and a vendor's at once. */
    private static Http.Reply refusal(int status) {
        return new Http.Reply(status, name -> "", """
                {"success":false,"errors":[{"code":%d,"message":"a simulated fault"}],"error":{"message":"a simulated fault"}}
                """.formatted(status == 403 ? 10000 : 7000));
    }
}
