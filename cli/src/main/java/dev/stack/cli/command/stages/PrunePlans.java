package dev.stack.cli.command.stages;

import dev.stack.cli.view.Pruned;
import dev.stack.cloudflare.Cloudflare;
import dev.stack.cloudflare.CloudflareCatalog;
import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.api.ApiException;
import dev.stack.cloudflare.stages.DeployedStage;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.mark.Owner;
import dev.stack.core.plan.PlanOptions;
import dev.stack.core.plan.Planner;
import dev.stack.core.resource.Stack;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One look at the account: each matching stage, spared, refused or with the plan that destroys it. */
final class PrunePlans {
    private final List<Pruned> stages = new ArrayList<>();
    private final Map<Owner, Cloudflare.Planned> plans = new HashMap<>();
    private final Consumer<Stack> requirePinned;

    PrunePlans(
            StageSelection selection,
            Predicate<Owner> among,
            StageGuards guards,
            Cloudflare cloudflare,
            PlanOptions options,
            Consumer<Stack> requirePinned) {
        this.requirePinned = requirePinned;
        Function<DeployedStage, Optional<String>> sparing =
                stage -> selection.reasonToSpare(stage, guards, cloudflare.api().serverTime());
        Function<Account, List<DeployedStage>> matching =
                account -> DeployedStage.allOf(guards.stack(), account).stream()
                        .filter(stage -> among.test(stage.owner()) && selection.matches(stage))
                        .toList();
        Account shared;
        try {
            shared = cloudflare.observeStages(soFar -> matching.apply(soFar).stream()
                    .filter(stage -> sparing.apply(stage).isEmpty())
                    .map(DeployedStage::owner)
                    .toList());
        } catch (ApiException failure) {
            // It may concern one stage only, as when the token may not list that stage's tokens.
            shared = null;
        }
        for (DeployedStage stage :
                matching.apply(shared != null ? shared : cloudflare.observeStages(soFar -> List.of()))) {
            Optional<String> reason = sparing.apply(stage);
            stages.add(
                    reason.isPresent()
                            ? Pruned.spared(stage.owner(), reason.get())
                            : plan(guards.outline(stage), shared, cloudflare, options));
        }
    }

    List<Pruned> stages() {
        return stages;
    }

    /** Empty unless the stage is to be destroyed. */
    Optional<Cloudflare.Planned> planOf(Owner owner) {
        return Optional.ofNullable(plans.get(owner));
    }

    private Pruned plan(Stack stack, @Nullable Account shared, Cloudflare cloudflare, PlanOptions options) {
        try {
            requirePinned.accept(stack);
            Cloudflare.Planned planned = shared == null
                    ? cloudflare.plan(stack, options)
                    : new Cloudflare.Planned(Planner.plan(CloudflareCatalog.INSTANCE, stack, shared, options), shared);
            plans.put(stack.owner(), planned);
            return Pruned.planned(planned.plan());
        } catch (StackException refusal) {
            return Pruned.refused(stack.owner(), refusal);
        }
    }
}
