package dev.stack.cli.view;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.usage.GatewayUsage;
import dev.stack.cloudflare.usage.Metering;
import dev.stack.cloudflare.usage.Payer;
import dev.stack.cloudflare.usage.Tally;
import dev.stack.core.mark.Owner;
import dev.stack.core.value.Json;
import dev.stack.core.value.Words;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The use of a stage's keys. A figure that is not known is never shown as zero, nor a partial one as whole. */
public record UsageView(Owner owner, Metering metering, int maxRequests) {
    private static final int COST_DIGITS = 4;
    private static final String COMPLETE = Words.label(GatewayUsage.Logs.COMPLETE);
    private static final List<String> HEADING = List.of(
            "GATEWAY", "PROVIDER", "ALIAS", "REQUESTS", "ERRORS", "TOKENS IN", "TOKENS OUT", "EST. COST", "LOGS");

    public Page text() {
        return text("");
    }

    /** The account decides whose prices the costs are said to come from. */
    public Page text(String account) {
        if (metering.gateways().isEmpty()) {
            return new Page().line(owner + " has no gateway, so there are no logs to read.");
        }
        List<List<String>> rows = new ArrayList<>();
        for (GatewayUsage usage : metering.gateways()) {
            String logs = Words.label(usage.logs());
            usage.tallies()
                    .forEach((payer, tally) ->
                            rows.add(row(List.of(usage.gateway(), payer.provider(), alias(payer)), tally, logs)));
            if (usage.tallies().isEmpty()) {
                String figure = logs.equals(COMPLETE) ? "0" : "?";
                rows.add(List.of(usage.gateway(), "-", "-", figure, figure, figure, figure, figure, logs));
            }
        }
        if (metering.hasTotal()) {
            rows.add(row(List.of("Total", "-", "-"), metering.total(), metering.isComplete() ? COMPLETE : "partial"));
        }
        Page page = new Page().line(Style.BOLD, "Use of " + owner + " since " + metering.since());
        page.line().table(HEADING, rows).line();
        String made = "Made " + Words.count(metering.pagesRead(), "request") + " for logs, of at most " + maxRequests;
        return page.line(Style.FAINT, made + ". Costs are estimates, from " + Wording.whosePrices(account) + ".");
    }

    public ObjectNode json() {
        ObjectNode json = JsonView.document(owner)
                .put("since", metering.since().toString())
                .put("until", metering.until().toString())
                .put("complete", metering.isComplete())
                .put("logRequests", metering.pagesRead())
                .put("maxRequests", maxRequests);
        ArrayNode gateways = json.putArray("gateways");
        ArrayNode rows = json.putArray("usage");
        for (GatewayUsage usage : metering.gateways()) {
            gateways.addObject().put("id", usage.gateway()).put("logs", Words.label(usage.logs()));
            usage.tallies()
                    .forEach((payer, tally) -> rows.addObject()
                            .put("gateway", usage.gateway())
                            .put("provider", payer.provider())
                            .put("alias", payer.kind() == Payer.Kind.STORED ? payer.alias() : null)
                            .put("key", Words.label(payer.kind()))
                            .setAll(figures(tally)));
        }
        return json.set("total", metering.hasTotal() ? figures(metering.total()) : null);
    }

    private static ObjectNode figures(Tally tally) {
        return Json.object()
                .put("requests", tally.requests())
                .put("errors", tally.errors())
                .put("tokensIn", tally.tokensIn())
                .put("tokensOut", tally.tokensOut())
                .put("cost", tally.cost())
                .put("unpriced", tally.unpriced());
    }

    private static String alias(Payer payer) {
        return switch (payer.kind()) {
            case STORED -> payer.alias();
            case NONE -> "(no stored key)";
            case UNKNOWN -> "(unknown)";
        };
    }

    /** Unless the logs are complete, a plus marks each figure as a lower bound. */
    private static List<String> row(List<String> names, Tally tally, String logs) {
        String more = logs.equals(COMPLETE) ? "" : "+";
        List<String> row = new ArrayList<>(names);
        Stream.of(tally.requests(), tally.errors(), tally.tokensIn(), tally.tokensOut())
                .forEach(figure -> row.add(figure + more));
        row.addAll(List.of(dollars(tally.cost()) + (tally.unpriced() > 0 ? "+" : more), logs));
        return row;
    }

    private static String dollars(BigDecimal cost) {
        BigDecimal rounded = cost.setScale(COST_DIGITS, RoundingMode.HALF_UP);
        return rounded.signum() == 0 && cost.signum() > 0 ? "<$0.0001" : "$" + rounded.toPlainString();
    }
}
