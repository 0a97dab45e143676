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
        return new Page().table(trials, TrialView::row);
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

    private static Row row(Trial trial) {
        KeyName name = trial.key().name();
        return new Row()
                .cell("KEY", trial.key().label())
                .cell("GATEWAY", name.gateway())
                .cell("PROVIDER", name.provider())
                .cell("ALIAS", name.alias())
                .cell("VERDICT", Words.label(trial.verdict()))
                .cell("LATENCY", millis(trial).map(millis -> millis + " ms").orElse("-"));
    }

    private static Optional<Long> millis(Trial trial) {
        return Optional.ofNullable(trial.latency()).map(Duration::toMillis);
    }
}
