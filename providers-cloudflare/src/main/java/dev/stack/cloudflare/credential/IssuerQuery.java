package dev.stack.cloudflare.credential;

import dev.stack.cloudflare.account.Query;
import dev.stack.cloudflare.account.ReadResult;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.api.ApiException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * A plan's question to an issuer.
 *
 * @param optional the plan goes on if Cloudflare's token may not ask it
 */
public record IssuerQuery(String key, Function<Api, List<IssuedKey>> fetch, boolean optional)
        implements Query<List<IssuedKey>> {

    /** All the secrets that use a project share this one list. */
    public static IssuerQuery list(Issuer issuer, String project) {
        return new IssuerQuery(issuer.name() + " list " + project, api -> issuer.list(api, project), false);
    }

    /** For a stored credential that the list did not show: by its id if the mark has one, or else by a second list. */
    static IssuerQuery secondLook(Issuer issuer, String project, Optional<String> id) {
        return new IssuerQuery(
                issuer.name() + " again " + project + " " + id.orElse(""),
                api -> id.map(known -> issuer.find(api, project, known).stream().toList())
                        .orElseGet(() -> issuer.list(api, project)),
                false);
    }

    IssuerQuery ifAvailable() {
        return new IssuerQuery(key, fetch, /* optional= */ true);
    }

    @Override
    public ReadResult<List<IssuedKey>> run(Api api) {
        try {
            return new ReadResult.Found<>(fetch.apply(api));
        } catch (IssuerFailure failure) {
            return new ReadResult.Unread<>(failure.reason(), String.valueOf(failure.getMessage()));
        } catch (ApiException failure) {
            if (optional && failure.isUnavailable()) {
                return new ReadResult.Unread<>(ReadResult.Cause.DENIED, String.valueOf(failure.getMessage()));
            }
            throw failure;
        }
    }
}
