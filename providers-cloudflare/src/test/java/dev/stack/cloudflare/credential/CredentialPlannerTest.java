package dev.stack.cloudflare.credential;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cloudflare.account.ReadResult;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.mint.Minter;
import dev.stack.core.mark.Comment;
import dev.stack.core.mark.Fingerprints;
import dev.stack.core.mark.Lifecycle;
import dev.stack.core.mark.Mark;
import dev.stack.core.mark.Owner;
import dev.stack.core.mark.Ownership;
import dev.stack.core.plan.PlanOptions;
import dev.stack.core.plan.PlanOptions.Consent;
import dev.stack.core.plan.PlanOptions.Goal;
import dev.stack.core.value.Secret;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The state machine as tables. Every mark was written at noon, and a key is named after the minute in which it was
 * minted: {@code k0} at noon, {@code k-90} an hour and a half before.
 */
class CredentialPlannerTest {
    private static final Instant NOON = Instant.parse("2026-12-01T12:00:00Z");
    private static final Fingerprints FINGERPRINTS = new Fingerprints("");
    private static final Issuer OPENAI = Minter.of("openai", "0123", new Owner("chat", "dev"), "S", "default")
            .orElseThrow();
    private static final String ISSUED = "mint=p g=k0 t=30d ";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            # held           | value | binding  | steps         | concerns
            absent           | A     | BIND     | Store MISSING |
            fp=A             | A     | STAYS_ON |               |
            fp=A             | B     | STAYS_ON | Store CHANGED |
            fp=A             |       | STAYS_ON |               | UNCOMPARED
            fp=B p=A         | A     | STAYS_ON | Store CHANGED | ROLLBACK
            n=1.1            | A     | STAYS_ON | Store UNKNOWN | ADOPTED_OVERWRITTEN
            unmarked         | A     | STAYS_ON | Store UNKNOWN | ADOPTED_OVERWRITTEN
            fp=A edited=1    | A     | STAYS_ON |               | EDIT_KEPT
            fp=A edited=1    | B     | STAYS_ON | Store CHANGED | EDIT_OVERWRITTEN
            fp=A edited=1    | A     | REBIND   |               | EDIT_KEPT REBIND_LOSES_EDIT
            fp=A edited=1    | A     | UNBIND   |               | EDIT_KEPT UNBIND_LOSES_ONLY_COPY
            fp=A edited=x    | A     | BIND     |               | EDIT_LOST
            fp=A             |       | REBIND   |               | UNCOMPARED REBIND_NEEDS_VALUE
            fp=A             |       | UNBIND   |               | UNCOMPARED UNBIND_LOSES_WITHHELD
            fp=A             | A     | UNBIND   |               |
            void=1           | A     | BIND     | Store UNKNOWN |
            void=1           |       | BIND     | Store UNKNOWN |
            void=1           |       | STAYS_ON |               | UNCOMPARED SERVES_NOTHING
            """)
    void aDeclaredValue(String held, String value, Binding binding, String steps, String concerns) {
        Wanted wanted = value == null ? Wanted.Declared.WITHHELD : new Wanted.Declared(Secret.of(value), List.of());

        assertDecides(new Credential("S", held(held), wanted, binding, Optional.empty()), "", steps, concerns);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            # held                | listed    | minutes | binding  | run        | steps                              | concerns
            absent                |           | 0       | BIND     |            | Issue NONE_HELD                    |
            absent                |           | 0       | STAYS_OFF|            |                                    |
            absent                | DENIED    | 0       | BIND     |            | Issue NONE_HELD                    | NEEDS_ISSUER
            ISSUED d=0            | k0        | 99      | STAYS_ON |            |                                    |
            ISSUED d=0            | k0        | 43200   | STAYS_ON |            | Issue AGE                          |
            ISSUED d=0            | k0        | 43200   | STAYS_OFF|            |                                    |
            ISSUED d=0            | k0        | 43200   | STAYS_ON | no-secrets |                                    | UNCOMPARED
            ISSUED d=0            |           | 1       | STAYS_ON |            |                                    |
            ISSUED d=0            |           | 3       | STAYS_ON |            | Issue DEAD                         |
            ISSUED d=0            |           | 3       | STAYS_ON | DUE_ONLY   |                                    | SERVES_NOTHING
            ISSUED d=0            |           | 3       | BIND     | no-secrets | Issue DEAD                         | MINT_WITHOUT_SECRETS
            ISSUED d=0            | FAILED    | 3       | STAYS_ON |            |                                    | ISSUER_FAILED
            ISSUED d=0            | k0        | 3       | REBIND   |            | Issue REBIND                       |
            ISSUED d=0 edited=1   | k0        | 43200   | STAYS_ON |            | Issue AGE                          | EDIT_REPLACED_UNASKED
            ISSUED d=0 edited=1   | k0        | 43200   | STAYS_ON | DUE_ONLY   | Issue AGE                          | EDIT_REPLACED_UNWATCHED
            n=1.1                 |           | 0       | UNBIND   | no-secrets |                                    | UNCOMPARED UNBIND_LOSES_ONLY_COPY
            n=1.1                 |           | 0       | STAYS_ON |            | Issue NONE_HELD                    | ADOPTED_OVERWRITTEN
            mint=q g=k0 t=30d d=0 | k0        | 3       | STAYS_ON |            | Issue PROJECT                      |
            mint=p g=k0 t=9d d=0  | k0        | 3       | STAYS_ON |            | RecordTerms                        |
            ISSUED d=1            | k-90 k0   | 59      | STAYS_ON |            |                                    |
            ISSUED d=1            | k-90 k0   | 60      | STAYS_ON |            | Revoke LAST k-90                   |
            ISSUED d=1            | k0        | 60      | STAYS_ON |            | Revoke LAST                        | NO_OLD_KEY_LISTED
            ISSUED d=1            | DENIED    | 60      | STAYS_ON |            | Owe                                | REVOCATION_OWED
            ISSUED d=2            | k-90 k0   | 0       | STAYS_ON |            | Revoke REGARDLESS k-90             |
            ISSUED d=2            | k-90 k0   | 0       | STAYS_ON | no-secrets |                                    | UNCOMPARED LEAK_WAITS
            ISSUED d=0            | k0 k30    | 35      | STAYS_ON |            |                                    |
            ISSUED d=0            | k0 k30    | 45      | STAYS_ON |            | Revoke LAST k30                    |
            ISSUED d=0 saved=40   | k0 k30    | 999     | STAYS_ON |            |                                    | EDIT_KEPT MAY_BE_STORED
            ISSUED d=0 saved=5    | k0 k3     | 999     | STAYS_ON |            | Issue AMBIGUOUS                    |
            ISSUED d=1            | k-9 k-5 k0| 3       | STAYS_ON | REVOKE_OLD | Issue ASKED, Revoke REGARDLESS k-9 k-5 k0 |
            fp=A                  |           | 3       | STAYS_ON | REVOKE_OLD | Issue ASKED                        | NOT_REVOCABLE
            """)
    void aMintedKey(
            String held, String listed, int minutes, Binding binding, String run, String steps, String concerns) {
        Terms terms = new Terms(
                "p",
                Optional.of(Duration.ofDays(30)),
                Optional.of(Terms.USUAL_OVERLAP),
                Optional.empty(),
                Budget.NONE,
                "",
                Set.of(),
                "");
        Wanted wanted = new Wanted.Issued(terms, Optional.empty());

        assertDecides(new Credential("S", held(held), wanted, binding, shown(listed, minutes)), run, steps, concerns);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            # wanted | held                 | listed     | run     | steps                                    | concerns
            value    | ISSUED d=0           | k0         |         | Store UNKNOWN                            |
            value    | ISSUED d=2           | k-90 k0    |         | Store UNKNOWN, Revoke REGARDLESS k-90 k0 |
            value    | fp=A mint=p g=k-9 d=1| k-9        |         | Revoke LAST k-9                          |
            value    | fp=A mint=p g=k-9 d=1| NO_PROJECT |         | Owe                                      | REVOCATION_OWED
            value    | fp=A mint=p g=k-9 d=1| NO_PROJECT | FORCE   | Revoke LAST                              | DEBT_DROPPED
            value    | fp=A mint=p g=k-9 d=1| DENIED     | FORCE   | Owe                                      | REVOCATION_OWED
            removed  | ISSUED d=1           | k-90 k0 k9 |         | Condemn, Revoke BEFORE_DELETION k-90 k0 k9 |
            removed  | ISSUED d=0           |            |         | Condemn, Revoke BEFORE_DELETION          | STORED_KEY_UNKNOWN
            removed  | ISSUED d=0           | DENIED     |         | Owe                                      | REMOVAL_OWED
            removed  | ISSUED d=0           | DENIED     | destroy | Owe                                      | NEEDS_ISSUER
            removed  | ISSUED d=0 edited=1  | k0         | destroy | Condemn, Revoke BEFORE_DELETION k0       | EDIT_DESTROYED
            removed  | n=1.1                |            |         |                                          | ADOPTED_DELETED
            released | ISSUED d=0           | k0         |         |                                          | KEYS_SURVIVE
            released | ISSUED d=0           |            |         |                                          |
            """)
    void aKeyThatIsNoLongerMinted(
            String wanted, String held, String listed, String run, String steps, String concerns) {
        Wanted want = switch (wanted) {
            case "value" -> new Wanted.Declared(Secret.of("A"), List.of());
            case "removed" -> new Wanted.Removed();
            default -> new Wanted.Released();
        };

        assertDecides(
                new Credential("S", held(held), want, Binding.STAYS_ON, shown(listed, 120)), run, steps, concerns);
    }

    private static void assertDecides(Credential credential, String run, String steps, String concerns) {
        Set<Consent> consents = Stream.of(Consent.values())
                .filter(consent -> consent.name().equals(run))
                .collect(Collectors.toSet());
        if (consents.contains(Consent.REVOKE_OLD)) {
            consents.add(Consent.ROTATE_NOW);
        }
        PlanOptions options =
                new PlanOptions("destroy".equals(run) ? Goal.DESTROY : Goal.APPLY, consents, FINGERPRINTS);

        Decision decision = CredentialPlanner.decide(credential, options, "no-secrets".equals(run));

        assertThat(decision.steps().stream()
                        .map(CredentialPlannerTest::describe)
                        .collect(Collectors.joining(", ")))
                .isEqualTo(steps == null ? "" : steps);
        assertThat(decision.concerns())
                .map(Concern::name)
                .containsExactlyInAnyOrder(concerns == null ? new String[0] : concerns.split(" "));
    }

    private static String describe(CredentialStep step) {
        String detail = "";
        if (step instanceof CredentialStep.Store store) {
            detail = " " + store.match();
        } else if (step instanceof CredentialStep.Issue issue) {
            detail = " " + issue.reason();
        } else if (step instanceof CredentialStep.Revoke revoke) {
            detail = " " + revoke.timing()
                    + revoke.keys().stream().map(key -> " " + key.handle()).collect(Collectors.joining());
        }
        return step.getClass().getSimpleName() + detail;
    }

    /** {@code saved=N} is no fact: somebody saved the secret N minutes after noon. */
    private static Held held(String facts) {
        if (facts.equals("absent")) {
            return Held.in(Optional.empty());
        }
        Map<String, String> all = new HashMap<>();
        Stream.of(facts.replace("ISSUED ", ISSUED).split(" "))
                .map(fact -> fact.split("="))
                .filter(fact -> fact.length == 2)
                .forEach(fact -> all.put(fact[0], fact[1]));
        all.computeIfPresent("fp", (name, value) -> FINGERPRINTS.inPlaceOf("salt.", value));
        all.computeIfPresent("p", (name, value) -> Fingerprints.trace(FINGERPRINTS.inPlaceOf("salt.", value)));
        all.computeIfPresent("g", (name, key) -> generation(key));
        Instant modified = NOON.plusSeconds(60 * Long.parseLong(all.getOrDefault("saved", "0")));
        Ownership mark = facts.equals("unmarked")
                ? Ownership.Nobody.UNMARKED
                : new Mark(new Owner("chat", "dev"), "key", Lifecycle.PLAIN, NOON, all);
        return Held.in(new StoredSecret(
                "id", "store", "S", new Comment(mark, ""), List.of(), true, "active", modified.toString()));
    }

    private static Optional<Shown> shown(String listed, int minutes) {
        List<String> words = listed == null ? List.of() : List.of(listed.split(" "));
        List<IssuedKey> keys = words.stream()
                .filter(word -> word.startsWith("k"))
                .map(key -> IssuedKey.minted(
                        "p", key, key, OPENAI.prefix() + generation(key), true, IssuedKey.Settings.UNTOLD))
                .toList();
        Optional<ReadResult.Unread<?>> trouble = words.stream()
                .filter(word -> !word.startsWith("k"))
                .findFirst()
                .map(cause -> new ReadResult.Unread<>(ReadResult.Cause.valueOf(cause), "it said no"));
        return Optional.of(new Shown(OPENAI, keys, trouble, List.of(), NOON.plusSeconds(60L * minutes)));
    }

    private static String generation(String key) {
        return Mark.compact(NOON.getEpochSecond() + 60 * Long.parseLong(key.substring(1))) + "abc";
    }
}
