package dev.stack.cli.simulator;

import java.util.List;
import java.util.function.Consumer;

/** Tells a reader of a replay what a command said and did. */
final class Transcript {
    static final Consumer<String> NONE = line -> {};

    private Transcript() {}

    static void write(Run run, List<String> broken, Consumer<String> lines) {
        if (lines == NONE) {
            return;
        }
        lines.accept(
                "  exit " + (run.killed() ? "by a kill" : run.report().result().code()));
        run.report().changes().forEach(change -> lines.accept("  change " + change));
        for (String member : List.of("hazards", "warnings", "errors")) {
            run.report().json().path(member).forEach(entry -> lines.accept("  " + member + " " + entry));
        }
        lines.accept("  writes "
                + run.calls().stream()
                        .filter(Network.Call::isWrite)
                        .map(call -> call.endpoint() + (call.landed() ? "" : " (refused)"))
                        .toList());
        Truth after = run.after();
        after.secrets()
                .forEach((address, secret) ->
                        lines.accept("  " + address + " holds " + secret.value().origin()
                                + (after.isBound(address) ? ", bound " : ", not bound ") + secret.comment()));
        after.issued()
                .forEach(one -> lines.accept("  issuer has " + one.name() + (one.live() ? " live" : " dead")
                        + (after.isStored(one) ? ", stored" : "") + (after.isDelivered(one) ? ", delivered" : "")));
        broken.forEach(how -> lines.accept("  BROKEN " + how));
    }
}
