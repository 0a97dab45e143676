package dev.stack.cloudflare.sandbox.traffic;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.core.value.Json;
import java.time.DayOfWeek;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The budgets of policies. Policies of one actor and one resource form a group, and every group must have room. */
record Budgets(GatewayRequest request) {
    /** Refuses the request, or gives the counters that its cost goes to. */
    List<WindowCounter> require(List<Grant> grants) {
        Map<String, Grant> highest = new LinkedHashMap<>();
        grants.stream()
                .filter(grant -> grant.amount().isNumber())
                .forEach(grant -> highest.merge(grant.group() + " " + grant.period(), grant, Budgets::higher));
        List<WindowCounter> counters = new ArrayList<>();
        highest.forEach((id, grant) -> {
            WindowCounter counter = counter("budget " + id, grant.period());
            String what = "policy " + Json.text(grant.policy(), "name") + ", for " + grant.actor();
            boolean lifted = grants.stream()
                    .anyMatch(other -> other.group().equals(grant.group())
                            && !other.amount().isNumber());
            if (!lifted && !counter.affords(what, grant.amount())) {
                ObjectNode error =
                        Json.object().put("message", "Spending limit exceeded").put("bucket", grant.actor());
                throw GatewayError.byPolicy(
                        429, error.put("spent", counter.used()).set("limit", grant.amount()));
            }
            counters.add(counter);
        });
        return counters;
    }

    private static Grant higher(Grant one, Grant other) {
        return one.amount().decimalValue().compareTo(other.amount().decimalValue()) >= 0 ? one : other;
    }

    private WindowCounter counter(String id, String period) {
        ZonedDateTime now = request.now.atZone(ZoneOffset.UTC);
        ZonedDateTime today = now.truncatedTo(ChronoUnit.DAYS);
        return switch (period) {
            case "hourly" -> calendar(id, now.truncatedTo(ChronoUnit.HOURS), ChronoUnit.HOURS);
            case "daily" -> calendar(id, today, ChronoUnit.DAYS);
            case "weekly" -> calendar(id, today.with(DayOfWeek.MONDAY), ChronoUnit.WEEKS);
            default -> calendar(id, today.withDayOfMonth(1), ChronoUnit.MONTHS);
        };
    }

    private WindowCounter calendar(String id, ZonedDateTime start, ChronoUnit length) {
        ZonedDateTime end = start.plus(1, length);
        return WindowCounter.between(request, id, 1000 * start.toEpochSecond(), 1000 * end.toEpochSecond());
    }

    /** A policy that allows the request, with its actor filled in. */
    record Grant(JsonNode policy, String actor) {
        String group() {
            return actor + " " + Json.compact(policy.path("resource"));
        }

        JsonNode amount() {
            return policy.at("/action/amount");
        }

        String period() {
            return policy.at("/action/period").asText();
        }
    }
}
