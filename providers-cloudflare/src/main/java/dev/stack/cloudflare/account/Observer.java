package dev.stack.cloudflare.account;

import dev.stack.cloudflare.api.Api;
import dev.stack.core.value.Parallel;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Reads an account in rounds. Each round makes, side by side, the reads that the rounds before it have shown to be
 * needed. Gateways come before secrets, the reverse of the order in which they are written, so that a gateway which
 * another run is creating is never seen without its claim.
 */
public final class Observer {
    private Observer() {}

    /**
     * Reads the stores, their secrets and the gateways.
     *
     * @param further what else to read, given what is known so far; asked until it wants nothing new
     */
    public static Account observe(Api api, Function<Account, List<Read>> further) {
        return query(api, further);
    }

    /** The same, for further reads of any type. */
    public static Account query(Api api, Function<Account, ? extends List<? extends Query<?>>> further) {
        Map<String, Account.Answer> done = new LinkedHashMap<>();
        for (int rounds = 0; ; rounds++) {
            Account account = new Account(api.connection(), api.signInCredentials(), api.serverTime(), done.values());
            boolean hasGateways = !account.gatewayIds().isEmpty();
            if (rounds == 1 && hasGateways && account.stores().isEmpty()) {
                // Race: this run lists the stores, another run creates a store and a claimed gateway, and this run
                // lists the gateways. The gateway would look unclaimed, so the stores are listed again. See
                // RaceTest.aGatewayThatAppearsAfterTheStoresWereReadIsSeenWithItsClaim.
                Read stores = Read.list(Endpoints.STORES);
                done.put(stores.key(), new Account.Answer(stores, stores.run(api)));
                continue;
            }
            List<Query<?>> wanted =
                    new ArrayList<>(List.of(Read.list(Endpoints.STORES), Read.list(Endpoints.GATEWAYS)));
            account.stores().forEach(store -> wanted.add(Read.list(Endpoints.secrets(store.id()))));
            wanted.addAll(further.apply(account));

            Map<String, Query<?>> round = new LinkedHashMap<>();
            wanted.forEach(query -> round.put(query.key(), query));
            round.keySet().removeAll(done.keySet());
            if (round.isEmpty()) {
                return account;
            }
            Parallel.map(round.values(), query -> new Account.Answer(query, query.run(api)))
                    .forEach(answer -> done.put(answer.query().key(), answer));
        }
    }
}
