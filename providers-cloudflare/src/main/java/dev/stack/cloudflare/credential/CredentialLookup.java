package dev.stack.cloudflare.credential;

import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.Facts;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.core.plan.Holding;
import dev.stack.core.plan.PlanOptions.Goal;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Stack;
import dev.stack.core.resource.Values;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Puts a {@link Credential} together from the file and the account, and says what has to be read for that. */
public record CredentialLookup(IssuingType type, Stack stack, Account account) {
    /** Where a secret's credentials may be. The first project is the one that has to exist. */
    private record Whereabouts(Held held, Optional<Issuer> issuer, List<String> projects) {
        Whereabouts(Held held, Optional<Issuer> issuer, Stream<String> first, Stream<String> then) {
            this(held, issuer, Stream.concat(first, then).distinct().toList());
        }

        Stream<IssuerQuery> queries(Account soFar) {
            return issuer.stream().flatMap(asked -> Shown.queries(asked, held, projects, soFar).stream());
        }

        Optional<Shown> shown(Account account) {
            return issuer.filter(any -> !projects.isEmpty()).map(asked -> Shown.of(asked, held, projects, account));
        }
    }

    /** Only the projects of the secrets that the run concerns are listed. */
    public List<IssuerQuery> queries(Goal goal) {
        // After the secrets, so that a mark never names a credential that another run made since the list was read.
        if (!account.hasAllSecrets()) {
            return List.of();
        }
        List<IssuerQuery> queries = new ArrayList<>();
        // Where no mark tells of a token, a destroy may lack the permission to list tokens, so these are optional.
        // The same query that is added below, for a marked or declared token, replaces the optional one.
        going(goal)
                .flatMap(resource ->
                        ofGoing(resource.id(), Optional.of(resource)).queries(account))
                .forEach(query -> queries.add(query.ifAvailable()));
        Set<String> covered = new HashSet<>();
        for (Resource resource : stack.going(/* destroyed= */ true)) {
            if (resource.is(type.name()) && stack.covers(resource)) {
                covered.add(resource.id());
            }
        }
        for (Holding holding : type.holdings(account)) {
            if (holding.ownership().belongsTo(stack.owner())
                    && (stack.directives().targets().isEmpty() || covered.contains(holding.id()))) {
                ofGoing(holding.id(), Optional.empty()).queries(account).forEach(queries::add);
            }
        }
        for (Resource resource : goal == Goal.APPLY ? stack.ofType(type.name()) : List.<Resource>of()) {
            if (stack.covers(resource)) {
                ofDeclared(resource, owned(resource.id())).queries(account).forEach(queries::add);
            }
        }
        return queries;
    }

    /** The credential of a resource that the file declares. */
    public Credential declared(Resource resource, Optional<StoredSecret> live, Wanted wanted, Binding binding) {
        Whereabouts where = ofDeclared(resource, live);
        return new Credential(resource.id(), where.held(), wanted, binding, where.shown(account));
    }

    Credential removed(String id, Goal goal) {
        Whereabouts where = ofGoing(
                id, going(goal).filter(resource -> resource.id().equals(id)).findFirst());
        return new Credential(id, where.held(), new Wanted.Removed(), Binding.UNBIND, where.shown(account));
    }

    Credential released(String id) {
        Whereabouts where = ofGoing(id, Optional.empty());
        return new Credential(id, where.held(), new Wanted.Released(), bindingOf(where.held()), where.shown(account));
    }

    /** Wants what the last apply recorded. The file only supplies the command that the mark has a digest of. */
    Optional<Credential> asApplied(String id) {
        Whereabouts where = ofGoing(id, Optional.empty());
        Optional<Delivery> delivery = stack.ofType(type.name()).stream()
                .filter(resource -> resource.id().equals(id) && isReadable(resource))
                .flatMap(resource -> type.issued(resource).flatMap(Wanted.Issued::delivery).stream())
                .filter(command -> where.held().get(Facts.COMMAND).equals(Optional.of(command.digest())))
                .findFirst();
        Wanted wanted = where.held()
                .terms()
                .<Wanted>map(terms -> new Wanted.Issued(terms, delivery))
                .orElse(Wanted.Declared.WITHHELD);

        return where.shown(account)
                .map(shown -> new Credential(id, where.held(), wanted, bindingOf(where.held()), Optional.of(shown)));
    }

    /**
     * The resources that the file wants gone and whose secret, with its mark, is gone already: deleted by hand, or along
     * with a config by a run that was then killed. The file still leads to their credentials, by name.
     */
    public Map<Resource, Shown> orphans(Goal goal) {
        Map<Resource, Shown> orphans = new LinkedHashMap<>();
        going(goal)
                .filter(resource -> !resource.lifecycle().retain()
                        && account.secretsNamed(resource.id()).isEmpty())
                .forEach(resource -> ofGoing(resource.id(), Optional.of(resource))
                        .shown(account)
                        .ifPresent(shown -> orphans.put(resource, shown)));
        return orphans;
    }

    private Binding bindingOf(Held held) {
        return held.secret().filter(secret -> type.serves(secret, account)).isPresent()
                ? Binding.STAYS_ON
                : Binding.STAYS_OFF;
    }

    private Whereabouts ofDeclared(Resource resource, Optional<StoredSecret> live) {
        Held held = Held.in(live);
        return new Whereabouts(
                held, type.issuer(resource, account), declaredProject(resource), held.projects().stream());
    }

    private Whereabouts ofGoing(String id, Optional<Resource> resource) {
        Held held = Held.in(owned(id));
        Optional<Issuer> issuer = held.secret()
                .flatMap(secret -> type.issuer(secret, account))
                .or(() -> resource.flatMap(declared -> type.issuer(declared, account)));
        return new Whereabouts(
                held, issuer, held.projects().stream(), resource.stream().flatMap(this::declaredProject));
    }

    private Stream<String> declaredProject(Resource resource) {
        return type.issued(resource).map(issued -> issued.terms().project()).stream();
    }

    private Optional<StoredSecret> owned(String name) {
        return account.secretsNamed(name).stream()
                .filter(secret -> secret.mark(type.markKind()).isPresent()
                        && secret.ownership().belongsTo(stack.owner()))
                .findFirst();
    }

    /** A destroy goes on with a file that has mistakes, and then by the marks alone. */
    private Stream<Resource> going(Goal goal) {
        return stack.going(goal == Goal.DESTROY).stream()
                .filter(resource -> goal != Goal.RELEASE
                        && resource.is(type.name())
                        && stack.covers(resource)
                        && isReadable(resource));
    }

    private boolean isReadable(Resource resource) {
        try {
            return type.issued(resource).isPresent()
                    && type.issuer(resource, account).isPresent();
        } catch (Values.Unavailable mistakeInTheFile) {
            return false;
        }
    }
}
