package dev.stack.cloudflare.account;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.api.ApiException;
import dev.stack.cloudflare.api.Call;
import dev.stack.cloudflare.api.Fault;
import dev.stack.core.value.Json;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A query for rows of Cloudflare's API.
 *
 * @param completes the list to which the rows are added, for a read that asks for what that list left out
 * @param optional the plan goes on if the token may not read the rows, or the account lacks the feature
 */
public record Read(
        Call call,
        Function<Api, List<JsonNode>> fetch,
        @Nullable Call completes,
        boolean optional) implements Query<List<JsonNode>> {
    public Read(Call call, Function<Api, List<JsonNode>> fetch) {
        this(call, fetch, null, false);
    }

    /** One object that its list did not show. Lists lag, and paging skips a row when the list shifts. */
    public static Read unlisted(Call list, String id) {
        return new Read(list.below(id), api -> api.find(list.below(id)).stream().toList(), list, /* optional= */ false);
    }

    /** What a second reading of a gateway's configs adds to the first. A config cannot be asked for by its name. */
    public static Read unlistedConfigs(String gatewayId, Account account) {
        Call list = Endpoints.configs(gatewayId);
        Predicate<JsonNode> isNew = row ->
                Json.first(account.rows(list), "id", Json.text(row, "id")).isEmpty();
        Function<Api, List<JsonNode>> fetch =
                api -> belowGateway(list, api).stream().filter(isNew).toList();
        return new Read(list, fetch, list, /* optional= */ false);
    }

    /** The same read, for a plan that can do without it. */
    public Read ifAvailable() {
        return new Read(call, fetch, completes, /* optional= */ true);
    }

    @Override
    public String key() {
        return completes == null ? call.toString() : call + " again";
    }

    @Override
    public ReadResult<List<JsonNode>> run(Api api) {
        try {
            return new ReadResult.Found<>(fetch.apply(api));
        } catch (ApiException e) {
            if (optional && e.isUnavailable()) {
                return new ReadResult.Unread<>(ReadResult.Cause.DENIED, String.valueOf(e.getMessage()));
            }
            throw e;
        }
    }

    public static Read list(Call call) {
        return new Read(call, api -> api.list(call));
    }

    /** A list below a gateway, which is empty once the gateway is gone. */
    public static Read listBelowGateway(Call call) {

        return new Read(call, api -> belowGateway(call, api));
    }

    private static List<JsonNode> belowGateway(Call list, Api api) {
        Call gateway = Endpoints.GATEWAYS.below(list.path().get(2));
        Predicate<ApiException> isGone =
                failure -> failure.fault() == Fault.MISSING && api.find(gateway).isEmpty();
        return ApiException.tolerating(isGone, () -> api.list(list)).orElse(List.of());
    }

    public static Read configs(String gatewayId) {
        return listBelowGateway(Endpoints.configs(gatewayId));
    }
}
