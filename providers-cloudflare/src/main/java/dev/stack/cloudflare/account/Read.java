package dev.stack.cloudflare.account;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.api.ApiException;
import dev.stack.cloudflare.api.Call;
import dev.stack.cloudflare.api.Fault;
import dev.stack.core.value.Json;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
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
        return new Read(list.below(id), api -> api.find(list.below(id)).stream().toList()).completing(list);
    }

    /** What a second reading of a gateway's configs adds to the first. A config cannot be asked for by its name. */
    public static Read unlistedConfigs(String gatewayId, Account account) {
        Call list = Endpoints.configs(gatewayId);
        Set<String> listed = new HashSet<>();
        account.rows(list).forEach(row -> listed.add(Json.text(row, "id")));
        return new Read(
                        list,
                        api -> configs(gatewayId).fetch().apply(api).stream()
                                .filter(row -> !listed.contains(Json.text(row, "id")))
                                .toList())
                .completing(list);
    }

    /** The same read, for a plan that can do without it. */
    public Read ifAvailable() {
        return new Read(call, fetch, completes, /* optional= */ true);
    }

    private Read completing(Call list) {
        return new Read(call, fetch, list, optional);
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

        return new Read(
                call,
                api -> ApiException.tolerating(
                                failure -> failure.fault() == Fault.MISSING
                                        && api.find(Endpoints.GATEWAYS.below(
                                                        call.path().get(2)))
                                                .isEmpty(),
                                () -> api.list(call))
                        .orElse(List.of()));
    }

    public static Read configs(String gatewayId) {
        return listBelowGateway(Endpoints.configs(gatewayId));
    }
}
