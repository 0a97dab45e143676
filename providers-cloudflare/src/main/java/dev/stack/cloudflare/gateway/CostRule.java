package dev.stack.cloudflare.gateway;

import dev.stack.cloudflare.gateway.part.Policies;
import dev.stack.cloudflare.gateway.part.Routes;
import dev.stack.cloudflare.gateway.part.SpendLimits;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Values;
import dev.stack.core.value.Json;
import java.util.ArrayList;
import java.util.List;

/**
 * A spend limit, policy or route limit that counts dollars, and so needs the prices of the models that it covers.
 *
 * @param where as in "the spend limit 'daily'"
 * @param route the one route whose requests it counts, or "" for all requests
 * @param providers empty for every provider
 * @param models as the file writes them; empty for every model
 */
public record CostRule(String where, String route, List<String> providers, List<String> models) {
    /** The enabled cost rules that the file declares on the gateway. */
    public static List<CostRule> allIn(Resource gateway) {
        List<CostRule> budgets = new ArrayList<>();
        Values values = gateway.values();
        values.get(SpendLimits.PROPERTY).forEachEntry((name, rule) -> {
            if (SpendLimits.isEnabled(rule)) {
                budgets.add(new CostRule(
                        "the spend limit '" + name + "'",
                        "",
                        Json.texts(SpendLimits.counted(rule.path("providers"))),
                        Json.texts(SpendLimits.counted(rule.path("models")))));
            }
        });
        values.get(Policies.PROPERTY).forEachEntry((name, policy) -> {
            if (Json.text(policy.path("action"), "type").equals("limit")) {
                budgets.add(new CostRule(
                        "the policy '" + name + "'",
                        "",
                        Json.texts(policy.at("/resource/provider")),
                        Json.texts(policy.at("/resource/model"))));
            }
        });
        values.get(Routes.PROPERTY).forEachEntry((name, route) -> {
            if (route.findValuesAsText("limitType").contains("cost")) {
                budgets.add(new CostRule("the cost limit of the route '" + name + "'", name, List.of(), List.of()));
            }
        });
        return budgets;
    }
}
