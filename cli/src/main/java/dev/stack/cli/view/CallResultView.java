package dev.stack.cli.view;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.call.CallResult;
import dev.stack.core.mark.Owner;
import dev.stack.core.value.Json;
import java.util.List;
import java.util.Optional;

/** What came of one call through a gateway. */
public final class CallResultView {
    private static final int LABEL_WIDTH = 10;

    private CallResultView() {}

    /** The steps are the sandbox's, and none for a real gateway. */
    public static Page text(String gateway, CallResult answer, List<String> steps) {
        Page page = new Page();
        for (int i = 0; i < steps.size(); i++) {
            page.line(Style.FAINT, "%2d. %s".formatted(i + 1, steps.get(i)));
        }
        if (!answer.succeeded()) {
            return page;
        }
        if (!steps.isEmpty()) {
            page.line();
        }
        String text = answer.text().isBlank() ? "(no text)" : answer.text();
        text.lines().forEach(line -> page.unwrapped(Style.PLAIN, line));
        page.line();
        String provider = answer.provider().map(slug -> slug + "/").orElse("");
        row(page, "Model", provider + answer.model().orElse("unknown"));
        row(page, "Gateway", gateway);
        row(page, "Time", answer.latency().toMillis() + " ms");
        row(page, "Tokens", count(answer.tokensIn()) + " in, " + count(answer.tokensOut()) + " out");
        row(page, "Cache", answer.cached() ? "hit" : "miss");
        row(page, "Fallback", answer.fellBack() ? "used" : "not used");
        return page;
    }

    public static ObjectNode json(Owner owner, String gateway, CallResult answer, List<String> steps) {
        return JsonView.document(owner)
                .put("gateway", gateway)
                .put("requested", answer.request().model())
                .put("status", answer.reply().status())
                .put("provider", answer.provider().orElse(null))
                .put("model", answer.model().orElse(null))
                .put("text", answer.succeeded() ? answer.text() : null)
                .put("latencyMs", answer.latency().toMillis())
                .put("tokensIn", answer.tokensIn().orElse(null))
                .put("tokensOut", answer.tokensOut().orElse(null))
                .put("cached", answer.cached())
                .put("fallback", answer.fellBack())
                .put("logId", answer.logId().orElse(null))
                .set("steps", Json.array(steps));
    }

    private static void row(Page page, String label, String value) {
        page.cell(Style.FAINT, label, LABEL_WIDTH).line(value);
    }

    private static String count(Optional<Long> tokens) {
        return tokens.map(String::valueOf).orElse("unknown");
    }
}
