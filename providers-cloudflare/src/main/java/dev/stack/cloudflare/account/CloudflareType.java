package dev.stack.cloudflare.account;

import dev.stack.core.plan.Change;
import dev.stack.core.plan.FollowUp;
import dev.stack.core.plan.Holding;
import dev.stack.core.plan.ResourceType;
import dev.stack.core.plan.Sight;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Stack;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A resource type at Cloudflare. */
public interface CloudflareType extends ResourceType<Account, Session> {

    static CloudflareType of(Resource resource) {
        return (CloudflareType) resource.kind();
    }

    /** The names of the secrets that these resources take. */
    static List<String> secretNames(List<Resource> resources) {
        return resources.stream()
                .flatMap(each -> of(each).secretName(each).stream())
                .toList();
    }

    /** What it needs beyond stores, secrets and gateways, given what is read so far. */
    default List<Read> reads(Stack stack, Account soFar) {
        return List.of();
    }

    /** The word for it in a mark. */
    String markKind();

    /** The live resources of this type that carry a mark. */
    default List<Holding> holdings(Account account) {
        List<Holding> holdings = new ArrayList<>();
        for (StoredSecret secret : account.secrets()) {
            secret.mark(markKind()).ifPresent(mark -> holdings.add(new Holding(name(), idOf(secret), mark)));
        }
        return holdings;
    }

    @Override
    default List<Sight> look(String id, Account account) {
        return List.of(StoredSecret.sight("secret", account.secret("", id), /* restsOn= */ true));
    }

    /** The ids of the live resources of this type that the stage owns and the stack does not declare. */
    default List<String> undeclared(Stack stack, Account account) {
        List<String> declared = stack.ofType(name()).stream().map(Resource::id).toList();
        return holdings(account).stream()
                .filter(holding -> holding.ownership().belongsTo(stack.owner()) && !declared.contains(holding.id()))
                .map(Holding::id)
                .toList();
    }

    /** The id of the resource whose mark this secret carries. */
    default String idOf(StoredSecret secret) {
        return secret.name();
    }

    /** The secret that a resource takes from the account's quota. */
    default Optional<String> secretName(Resource resource) {
        return Optional.empty();
    }

    @Override
    default Optional<Runnable> remainder(Change change, Session session) {
        return followUp(FollowUp.REMAINDER, change, session);
    }

    @Override
    default Optional<Runnable> followUp(FollowUp kind, Change change, Session session) {
        return session.followUp(kind, change);
    }

    @Override
    default Optional<String> sharedName(Resource resource) {
        return secretName(resource).map(name -> "the secret '" + name + "'");
    }
}
