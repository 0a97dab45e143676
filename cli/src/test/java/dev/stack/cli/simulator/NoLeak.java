package dev.stack.cli.simulator;

import dev.stack.cli.fixtures.VendorDashboard;
import dev.stack.cloudflare.sandbox.Sandbox;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** No credential is in any output, file or comment. */
final class NoLeak implements Promise {
    private static final List<String> SIGN_INS = List.of(
            Sandbox.TOKEN,
            Sandbox.OPENAI_ADMIN_KEY,
            Sandbox.OPENROUTER_MANAGEMENT_KEY,
            VendorDashboard.OTHER_ORGANISATION_ADMIN_KEY);

    @Override
    public void check(Run run, Consumer<String> broken) {
        String visible = run.report().result().all()
                + run.written()
                + run.after().secrets().values().stream()
                        .map(Truth.Secret::comment)
                        .toList();
        if (Stream.concat(
                        SIGN_INS.stream(),
                        run.history().values.values().stream().map(Truth.Value::text))
                .anyMatch(visible::contains)) {
            broken.accept("a credential is in the output, a file or a comment");
        }
    }
}
