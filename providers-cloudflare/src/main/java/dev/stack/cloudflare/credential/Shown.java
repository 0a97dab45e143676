package dev.stack.cloudflare.credential;

import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.Facts;
import dev.stack.cloudflare.account.ReadResult;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What an issuer showed of one secret's credentials.
 *
 * @param keys those with the secret's name, and the one that its mark names, oldest first
 * @param trouble why the answer is missing or incomplete
 * @param goneProjects the projects that the key has left, and that the issuer no longer knows
 * @param now by Cloudflare's clock
 */
public record Shown(
        Issuer issuer,
        List<IssuedKey> keys,
        Optional<ReadResult.Unread<?>> trouble,
        List<String> goneProjects,
        Instant now) {

    /** What to ask, given what is read so far. The first project is the one that has to exist. */
    static List<IssuerQuery> queries(Issuer issuer, Held held, List<String> projects, Account soFar) {
        List<IssuerQuery> queries = new ArrayList<>();
        projects.forEach(project -> queries.add(IssuerQuery.list(issuer, project)));
        if (held.namesKey() && !held.projects().isEmpty()) {
            String home = held.projects().get(0);
            boolean unlisted = soFar.result(IssuerQuery.list(issuer, home))
                    .flatMap(ReadResult::found)
                    .filter(listed -> listed.stream().noneMatch(held::names))
                    .isPresent();
            if (unlisted && (held.has(Facts.ID) || !isTooNewToList(held, issuer, soFar.now()))) {
                queries.add(IssuerQuery.secondLook(issuer, home, held.get(Facts.ID)));
            }
        }
        return queries;
    }

    static Shown of(Issuer issuer, Held held, List<String> projects, Account account) {
        Map<String, IssuedKey> byHandle = new LinkedHashMap<>();
        List<ReadResult.Unread<?>> troubles = new ArrayList<>();
        List<String> gone = new ArrayList<>();
        List<IssuerQuery> queries = queries(issuer, held, projects, account);
        for (int i = 0; i < queries.size(); i++) {
            ReadResult<List<IssuedKey>> result = account.result(queries.get(i))
                    .orElse(new ReadResult.Unread<>(ReadResult.Cause.FAILED, "it was not read"));
            result.found().orElse(List.of()).stream()
                    .filter(key -> issuer.isOurs(key) || held.names(key))
                    .forEach(key -> byHandle.put(key.handle(), key));
            if (result instanceof ReadResult.Unread<?> unread) {
                boolean leftProject = i > 0 && i < projects.size();
                if (leftProject && unread.cause() == ReadResult.Cause.NO_PROJECT) {
                    gone.add(projects.get(i));
                } else {
                    troubles.add(unread);
                }
            }
        }
        return new Shown(
                issuer,
                byHandle.values().stream()
                        .sorted(Comparator.comparing(IssuedKey::created))
                        .toList(),
                troubles.stream().max(Comparator.comparing(ReadResult.Unread::cause)),
                gone,
                account.now());
    }

    public boolean answered() {
        return trouble.isEmpty();
    }

    /** Whether that much time had gone by when the issuer was asked. */
    boolean hasPassed(Instant since, Duration duration) {
        return !since.plus(duration).isAfter(now);
    }

    boolean failedWith(ReadResult.Cause cause) {
        return trouble.filter(unread -> unread.cause() == cause).isPresent();
    }

    /** Whether trying again would meet the same refusal. */
    boolean refuses() {
        return !answered() && !failedWith(ReadResult.Cause.FAILED);
    }

    /** The credential that the mark names, if the issuer showed it. */
    public Optional<IssuedKey> stored(Held held) {
        return keys.stream().filter(held::names).findFirst();
    }

    /** Whether the issuer lacks the credential that the mark names, though it has had the time to show it. */
    public boolean lacksStored(Held held) {
        return answered() && held.namesKey() && stored(held).isEmpty() && !isTooNewToList(held, issuer, now);
    }

    /** At a vendor without projects, another account's list looks like one from which the keys were revoked. */
    boolean mayBeAnotherAccount(Held held) {
        return answered()
                && held.projects().contains("")
                && held.get(Facts.GENERATION)
                        .filter(last ->
                                keys.stream().noneMatch(key -> key.generation().equals(last)))
                        .isPresent();
    }

    private static boolean isTooNewToList(Held held, Issuer issuer, Instant now) {
        return issuer.isVendor() && held.issuedBy().plus(issuer.listLag()).isAfter(now);
    }
}
