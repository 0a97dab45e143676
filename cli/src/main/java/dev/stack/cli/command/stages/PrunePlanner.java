package dev.stack.cli.command.stages;

import dev.stack.cli.context.Connector;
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
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides for each stage that a prune matches whether it is spared, refused or destroyed, and by which plan. */
record PrunePlanner(
        StageSelection selection, StageGuards guards, Cloudflare cloudflare, PlanOptions options, Connector connector) {
    /** The plan is there only if the stage is to be destroyed. */
    record Verdict(Pruned stage, Optional<Cloudflare.Planned> planned) {}

    /** Takes one look at the account. */
    List<Verdict> survey(Predicate<Owner> among) {
        Account shared = readTogether(among);
        return matching(among, shared != null ? shared : cloudflare.observeStages(soFar -> List.of()))
                .map(stage -> judge(stage, shared))
                .toList();
    }

    /** Null where Cloudflare refuses. That may concern one stage only, as when the token may not list its tokens. */
    private @Nullable Account readTogether(Predicate<Owner> among) {
        try {
            return cloudflare.observeStages(soFar -> matching(among, soFar)
                    .filter(stage -> reasonToSpare(stage).isEmpty())
                    .map(DeployedStage::owner)
                    .toList());
        } catch (ApiException failure) {
            return null;
        }
    }

    private Stream<DeployedStage> matching(Predicate<Owner> among, Account account) {
        return DeployedStage.allOf(guards.stack(), account).stream()
                .filter(stage -> among.test(stage.owner()) && selection.matches(stage));
    }

    private Optional<String> reasonToSpare(DeployedStage stage) {
        return selection.reasonToSpare(stage, guards, cloudflare.api().serverTime());
    }

    private Verdict judge(DeployedStage stage, @Nullable Account shared) {
        Optional<String> reason = reasonToSpare(stage);
        if (reason.isPresent()) {
            return new Verdict(Pruned.spared(stage.owner(), reason.get()), Optional.empty());
        }
        Stack stack = guards.outline(stage);
        try {
            connector.requirePinned(stack.directives().account(), cloudflare);
            Cloudflare.Planned planned = shared == null
                    ? cloudflare.plan(stack, options)
                    : new Cloudflare.Planned(Planner.plan(CloudflareCatalog.INSTANCE, stack, shared, options), shared);
            return new Verdict(Pruned.planned(planned.plan()), Optional.of(planned));
        } catch (StackException refusal) {
            return new Verdict(Pruned.refused(stack.owner(), refusal), Optional.empty());
        }
    }
}
