package dev.stack.cli.view;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.key.KeyName;
import dev.stack.cloudflare.vendor.Trial;
import dev.stack.core.mark.Owner;
import dev.stack.core.value.Words;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** The result of testing stored keys. */
public final class TrialView {
    private TrialView() {}

    public static Page text(List<Trial> trials) {
        return new Page()
                .table(
                        List.of("KEY", "GATEWAY", "PROVIDER", "ALIAS", "VERDICT", "LATENCY"),
                        trials.stream().map(TrialView::row).toList());
    }

    public static ObjectNode json(Owner owner, List<Trial> trials) {
        ObjectNode json = JsonView.document(owner);
        ArrayNode keys = json.putArray("keys");
        for (Trial trial : trials) {
            KeyListView.identify(trial.key(), keys.addObject())
                    .put("verdict", Words.label(trial.verdict()))
                    .put("latencyMs", millis(trial).orElse(null))
                    .put("detail", trial.detail());
        }
        return json;
    }

    private static List<String> row(Trial trial) {
        KeyName name = trial.key().name();
        return List.of(
                trial.key().label(),
                name.gateway(),
                name.provider(),
                name.alias(),
                Words.label(trial.verdict()),
                millis(trial).map(millis -> millis + " ms").orElse("-"));
    }

    private static Optional<Long> millis(Trial trial) {
        return Optional.ofNullable(trial.latency()).map(Duration::toMillis);
    }
}
