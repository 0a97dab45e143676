package dev.stack.cli.simulator;

import dev.stack.cloudflare.sandbox.Sandbox;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the checkers must remember of a life, since the sandbox keeps only the present. Credentials are named by id. */
final class History {
    /** Every value of the life, by the hash that the sandbox keeps in its place. */
    final Map<String, Truth.Value> values = new HashMap<>();
    /** When {@code stack} took each credential out of its secret. */
    final Map<String, Instant> replacedAt = new HashMap<>();
    /** Credentials that a secret has held. */
    final Set<String> everStored = new HashSet<>();
    /** Credentials that {@code --revoke-old} replaced. They get no overlap. */
    final Set<String> leaked = new HashSet<>();
    /** Credentials that a run named when it stopped managing them. They are the user's now. */
    final Set<String> handedOver = new HashSet<>();
    /** Credentials whose secret or mark is gone. Only a file that names their project can lead to them. */
    final Set<String> unrecorded = new HashSet<>();

    /** Credentials that {@code stack} revoked while they worked. */
    final Set<String> revoked = new HashSet<>();

    final Set<String> archivedProjects = new TreeSet<>();

    /** The declared value that the first secret's last rotation replaced. */
    Truth.@Nullable Value lastReplaced;
    /** The first secret's comment before {@code stack} last changed it, as a browser tab would still show it. */
    @Nullable
    String olderComment;
    /** The file of the last run that wrote the first secret. */
    @Nullable
    StackFile writtenFrom;

    /** The file whose terms the first secret is known to record. Null after a run that failed halfway, or a lost record. */
    @Nullable
    StackFile applied;

    /** Whether a person has edited the first secret since {@code stack} last wrote its value. */
    boolean edited;

    /** Whether a {@code --revoke-old} has failed, and no apply has finished its work since. */
    boolean leakIsOpen;

    /** Whether a person has put an old comment back, which may tell of another value than the secret holds. */
    boolean commentIsOld;

    /** Whether a run set out to revoke the stored key and failed. That key is replaced before it serves again. */
    boolean removalFailed;

    /** Whether a fault has struck. A run that lost a reply cannot tell that no other run issued a key beside its own. */
    boolean hadFault;

    History copy() {
        History copy = new History();
        copy.values.putAll(values);
        copy.replacedAt.putAll(replacedAt);
        copy.everStored.addAll(everStored);
        copy.leaked.addAll(leaked);
        copy.handedOver.addAll(handedOver);
        copy.unrecorded.addAll(unrecorded);
        copy.archivedProjects.addAll(archivedProjects);
        copy.lastReplaced = lastReplaced;
        copy.olderComment = olderComment;
        copy.writtenFrom = writtenFrom;
        copy.applied = applied;
        copy.edited = edited;
        copy.leakIsOpen = leakIsOpen;
        copy.commentIsOld = commentIsOld;
        copy.revoked.addAll(revoked);
        copy.removalFailed = removalFailed;
        copy.hadFault = hadFault;
        return copy;
    }

    void learn(Sandbox sandbox, String text, Truth.Origin origin) {
        values.put(sandbox.inside(context -> context.account().hash(text)), new Truth.Value(text, origin));
    }

    Truth.Value valueWithHash(String hash) {
        return values.getOrDefault(hash, new Truth.Value(hash, Truth.Origin.PLACEHOLDER));
    }

    /** Whether a run with this file must still revoke the credential once nothing uses it. */
    boolean isOwed(Truth.Credential credential, StackFile file) {
        boolean findable = file.declares()
                && !file.has("retain")
                && file.issues()
                && file.get("project").equals(credential.project())
                && !credential.isInOtherOrganisation();
        return !handedOver.contains(credential.id()) && (findable || !unrecorded.contains(credential.id()));
    }

    /** Notes what a command did. The checkers have ruled on the command by then. */
    void record(Run run) {
        for (String address : run.addresses()) {
            run.after().stored(address).ifPresent(stored -> everStored.add(stored.id()));
            if (run.changedValue(address)) {
                run.before()
                        .stored(address)
                        .ifPresent(old -> replacedAt.put(old.id(), run.before().now()));
            }
        }
        run.revoked().forEach(old -> revoked.add(old.id()));
        hadFault |= run.command().fault().isPresent();
        recordLeak(run);
        for (Truth.Credential alive : run.after().live()) {
            // Nothing can be revoked in these places, so the user is told once, when the secret stops holding the key.
            boolean outOfReach = !run.after().isStored(alive)
                    && (alive.isInOtherOrganisation()
                            || run.command().has("other-admin")
                            || archivedProjects.contains(alive.project()));
            if ((run.letsGo() || outOfReach) && (run.names(alive) || run.killed())) {
                handedOver.add(alive.id());
            }
        }
        boolean lostWithConfig = run.landed("DELETE provider_configs")
                && run.file().declares()
                && !run.command().destroys();
        boolean secretIsGone = run.after().secrets().isEmpty()
                && !run.before().secrets().isEmpty()
                && (run.letsGo() || lostWithConfig);
        boolean tokenIsUnclaimed =
                run.file().kind().isToken() && run.plans("adopt") && !run.changedValue(StackFile.FIRST);
        if (secretIsGone || tokenIsUnclaimed) {
            run.after().live().forEach(alive -> unrecorded.add(alive.id()));
        }
        run.before().live().stream()
                .filter(old -> run.before().isDelivered(old) && !run.after().isDelivered(old))
                .forEach(old -> replacedAt.put(old.id(), run.before().now()));
        recordTerms(run);
        recordFirstSecret(run);
    }

    private void recordLeak(Run run) {
        boolean atOnce =
                run.command().has("--revoke-old") || (leakIsOpen && run.report().says("revoked at once"));
        if (atOnce && run.changedValue(StackFile.FIRST) && run.after().works(StackFile.FIRST)) {
            Stream.concat(run.olderSiblings().stream(), run.before().stored(StackFile.FIRST).stream())
                    .filter(old -> everStored.contains(old.id()) && isOwed(old, run.file()))
                    .forEach(old -> leaked.add(old.id()));
        }
        if (run.command().has("--revoke-old") && run.writes()) {
            leakIsOpen = !run.succeeded();
        } else if (run.succeeded()
                && run.command().isFullApply()
                && run.command().fault().isEmpty()
                && !run.withholds()
                && !edited) {
            leakIsOpen &= run.after().live().stream().anyMatch(alive -> leaked.contains(alive.id()));
        }
    }

    private void recordTerms(Run run) {
        edited &= !run.changedValue(StackFile.FIRST);
        commentIsOld &= edited;
        removalFailed = (removalFailed || (run.plans("delete") && run.writes())) && !run.changedValue(StackFile.FIRST);
        if (run.succeeded() && run.command().isFullApply() && run.file().declares() && !edited) {
            applied = run.file();
        } else if (run.writes() && !(run.succeeded() && run.command().has("--due"))) {
            applied = null;
        }
    }

    private void recordFirstSecret(Run run) {
        Optional<Truth.Secret> before = run.before().secret(StackFile.FIRST);
        Optional<Truth.Secret> after = run.after().secret(StackFile.FIRST);
        if (before.equals(after)) {
            return;
        }
        writtenFrom = run.file();
        olderComment = after.isEmpty()
                ? null
                : before.map(Truth.Secret::comment)
                        .filter(text -> !text.isEmpty())
                        .orElse(null);
        if (after.isEmpty() || run.plans("release") || run.plans("adopt")) {
            lastReplaced = null;
        } else if (run.changedValue(StackFile.FIRST)) {
            lastReplaced = before.map(Truth.Secret::value)
                    .filter(old -> old.origin() == Truth.Origin.DECLARED && !run.history().commentIsOld)
                    .orElse(null);
        }
    }
}
