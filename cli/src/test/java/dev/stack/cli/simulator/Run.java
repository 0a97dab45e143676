package dev.stack.cli.simulator;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.core.value.Json;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * One command as it happened: the evidence on which the checkers rule.
 *
 * @param file what the command was given, which for an old job or a saved plan is not the current file. For {@code
 *     keys rotate --due} it is the file that was last applied, if that is known
 * @param history as it was before the command
 * @param delivers whether a {@code deliver} command got a token
 * @param written the files that the command wrote
 */
record Run(
        Command command,
        StackFile file,
        History history,
        Truth before,
        Truth after,
        Report report,
        List<Network.Call> calls,
        boolean killed,
        boolean delivers,
        String written) {
    private static final Duration ROTATE_AFTER = Duration.ofDays(30);

    List<String> addresses() {
        return file.kind().addresses();
    }

    boolean succeeded() {
        return !killed && report.succeeded();
    }

    Optional<JsonNode> change(String address) {
        return report.changeOf(file.kind().secretName(address));
    }

    boolean plans(String address, String action) {
        return change(address)
                .filter(change -> Json.text(change, "action").equals(action))
                .isPresent();
    }

    boolean plans(String action) {
        return addresses().stream().anyMatch(address -> plans(address, action));
    }

    /** Whether the command is about this credential. */
    boolean concerns(String address) {
        return address.equals(StackFile.FIRST)
                || command.has("--due")
                || !(command.has("--target") || command.has("rotate"));
    }

    /** Whether the command lacks the declared value. */
    boolean withholds() {
        return command.has("--without-secrets")
                || (!file.issues() && file.get("optional").equals("unset"));
    }

    /** Whether this is {@code keys rotate --due}, and what was last applied is known. */
    boolean isHeldToAppliedTerms() {
        return command.has("--due") && history.applied != null && !history.edited;
    }

    boolean isPastRotation(Truth.Credential credential) {
        return file.has("rotateAfter") && before.since(credential.created()).compareTo(ROTATE_AFTER) > 0;
    }

    /** Until the revocation of a leaked key has succeeded, a plan may revoke every key that it replaces at once. */
    boolean answersLeak() {
        return command.has("--revoke-old") || (history.leakIsOpen && report.says("revoked"));
    }

    /** Whether an old comment hides what the first secret holds, and the command warns of the edit. */
    boolean warnsOfOldComment() {
        return history.commentIsOld && report.says("by hand");
    }

    boolean writes() {
        return calls.stream().anyMatch(Network.Call::isWrite);
    }

    boolean changedValue(String address) {
        return !before.value(address).equals(after.value(address));
    }

    boolean landed(String endpoint) {
        return calls.stream().anyMatch(call -> call.landed() && call.endpoint().equals(endpoint));
    }

    /** The credentials that the issuer accepted before the command, and no longer does. */
    List<Truth.Credential> revoked() {
        return before.live().stream()
                .filter(credential -> !after.isLive(credential))
                .toList();
    }

    /** The live credentials that were issued for the first secret, other than the one that it holds now. */
    List<Truth.Credential> olderSiblings() {
        return after.stored(StackFile.FIRST).stream()
                .flatMap(stored -> after.live().stream()
                        .filter(other ->
                                !other.equals(stored) && other.namePrefix().equals(stored.namePrefix())))
                .toList();
    }

    /** Whether the output has the credential's name, or the start that all its generations share without being another's name. */
    boolean names(Truth.Credential credential) {
        return report.says(credential.name())
                || report.matches(Pattern.compile(
                        Pattern.quote(credential.namePrefix()) + "(?!" + Truth.Credential.GENERATION + ")"));
    }

    /** Whether nothing keeps the command from revoking this credential: it has the admin credential, and no request fails. */
    boolean couldRevoke(Truth.Credential credential) {
        return command.hasOwnAdmin()
                && !(command.fault().orElse(null) instanceof Fault.Strike)
                && !credential.isInOtherOrganisation()
                && history.everStored.contains(credential.id())
                && !history.archivedProjects.contains(credential.project())
                && !history.unrecorded.contains(credential.id())
                && !history.handedOver.contains(credential.id());
    }

    /** Whether the command stops managing a credential, or drops a revocation that it owes. */
    boolean letsGo() {
        boolean wrote = calls.stream().anyMatch(call -> call.isWrite() && call.landed());
        return (plans("release") && wrote)
                || (!killed && command.has("--force"))
                || (succeeded() && (command.destroys() || plans("delete") || plans("adopt")));
    }

    /** False if the request that was to fail was never made. */
    boolean faultStruck() {
        return !(command.fault().orElse(null) instanceof Fault.Strike strike)
                || calls.stream()
                        .anyMatch(call -> call.struckBy(strike.effect()).equals(strike));
    }

    boolean hasPassingFault() {
        return command.fault().orElse(null) instanceof Fault.Passing;
    }
}
