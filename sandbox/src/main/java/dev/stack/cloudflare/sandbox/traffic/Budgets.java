package dev.stack.cloudflare.sandbox.traffic;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.core.value.Json;
import java.time.DayOfWeek;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;

/** The budgets of policies. Policies of one actor and one resource form a group, and every group must have room. */
final class Budgets {
    private Budgets() {}

    /** Refuses the request, or gives the counters that its cost goes to. */
    static List<WindowCounter> require(RequestContext requestContext, List<PolicyDecision.Grant> grants) {
        Set<String> unlimited = new HashSet<>();
        Map<String, PolicyDecision.Grant> highest = new LinkedHashMap<>();
        for (PolicyDecision.Grant grant : grants) {
            if (amount(grant).isNumber()) {
                highest.merge(
                        group(grant) + " " + period(grant),
                        grant,
                        BinaryOperator.maxBy(
                                Comparator.comparing(each -> amount(each).decimalValue())));
            } else {
                unlimited.add(group(grant));
            }
        }
        List<WindowCounter> counters = new ArrayList<>();
        highest.forEach((id, grant) -> {
            WindowCounter counter = counter(requestContext, "budget " + id, period(grant));
            String what = "policy " + Json.text(grant.policy(), "name") + ", for " + grant.actor();
            if (!unlimited.contains(group(grant)) && !requestContext.afford(what, counter, amount(grant))) {
                throw GatewayError.byPolicy(
                        429,
                        Json.object()
                                .put("message", "Spending limit exceeded")
                                .put("bucket", grant.actor())
                                .put("spent", counter.used())
                                .set("limit", amount(grant)));
            }
            counters.add(counter);
        });
        return counters;
    }

    private static WindowCounter counter(RequestContext requestContext, String id, String period) {
        ZonedDateTime now = requestContext.now.atZone(ZoneOffset.UTC);
        ZonedDateTime today = now.truncatedTo(ChronoUnit.DAYS);
        return switch (period) {
            case "hourly" -> calendar(requestContext, id, now.truncatedTo(ChronoUnit.HOURS), ChronoUnit.HOURS);
            case "daily" -> calendar(requestContext, id, today, ChronoUnit.DAYS);
            case "weekly" -> calendar(requestContext, id, today.with(DayOfWeek.MONDAY), ChronoUnit.WEEKS);
            default -> calendar(requestContext, id, today.withDayOfMonth(1), ChronoUnit.MONTHS);
        };
    }

    private static WindowCounter calendar(
            RequestContext requestContext, String id, ZonedDateTime start, ChronoUnit length) {
        return WindowCounter.between(
                requestContext.counters(),
                id,
                start.toInstant(),
                start.plus(1, length).toInstant());
    }

    private static String group(PolicyDecision.Grant grant) {
        return grant.actor() + " " + Json.compact(grant.policy().path("resource"));
    }

    private static JsonNode amount(PolicyDecision.Grant grant) {
        return grant.policy().path("action").path("amount");
    }

    private static String period(PolicyDecision.Grant grant) {
        return Json.text(grant.policy().path("action"), "period");
    }
}
