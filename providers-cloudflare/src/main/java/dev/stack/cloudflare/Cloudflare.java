package dev.stack.cloudflare;

import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.Observer;
import dev.stack.cloudflare.account.Query;
import dev.stack.cloudflare.account.Session;
import dev.stack.cloudflare.api.Api;
import dev.stack.cloudflare.api.Connection;
import dev.stack.cloudflare.api.Surroundings;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.mark.Owner;
import dev.stack.core.plan.Plan;
import dev.stack.core.plan.PlanOptions;
import dev.stack.core.plan.PlanOptions.Goal;
import dev.stack.core.plan.Planner;
import dev.stack.core.reconcile.Outcome;
import dev.stack.core.reconcile.Reconciler;
import dev.stack.core.resource.Stack;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apiguardian.api.API;

/** One Cloudflare account: observe it, plan against it, apply to it. */
@API(status = API.Status.STABLE)
public final class Cloudflare {
    private static final CloudflareCatalog CATALOG = CloudflareCatalog.INSTANCE;

    /** A plan, with the state that it was made from. */
    public record Planned(Plan plan, Account account) {}

    private final Api api;

    public Cloudflare(Connection connection, Surroundings surroundings) {
        this.api = new Api(connection, surroundings);
    }

    public Api api() {
        return api;
    }

    public String accountId() {
        return api.connection().accountId();
    }

    /** Reads what concerns the stack. It never writes. */
    public Account observe(Stack stack) {
        return Observer.query(api, soFar -> CATALOG.reads(stack, Goal.APPLY, soFar));
    }

    /** Reads what it takes to remove some stages, which are chosen from what is read so far. Each read is made once. */
    public Account observeStages(Function<Account, List<Owner>> stages) {
        return Observer.query(api, soFar -> {
            List<Query<?>> reads = new ArrayList<>(CATALOG.reads(Stack.named(new Owner("", "")), Goal.DESTROY, soFar));
            stages.apply(soFar).forEach(owner -> reads.addAll(CATALOG.reads(Stack.named(owner), Goal.DESTROY, soFar)));
            return reads;
        });
    }

    /** Never writes. */
    public Planned plan(Stack stack, PlanOptions options) {
        // What is due goes by the marks alone, as a release does.
        Goal goal = options.has(PlanOptions.Consent.DUE_ONLY) ? Goal.RELEASE : options.goal();
        Account account = Observer.query(api, soFar -> CATALOG.reads(stack, goal, soFar));
        return new Planned(Planner.plan(CATALOG, stack, account, options), account);
    }

    /**
     * Carries a plan out.
     *
     * @throws StackException before any write, where the plan has {@link Plan#refusals}
     */
    public List<Outcome> apply(Planned planned, Reconciler.Progress progress) {
        if (!planned.plan().refusals().isEmpty()) {
            throw new StackException(planned.plan().refusals());
        }
        Surroundings surroundings = api.surroundings();
        Session session = new Session(api, planned.account(), planned.plan());
        return Reconciler.run(planned.plan(), CATALOG, session, progress, surroundings.stop(), surroundings.time());
    }
}
