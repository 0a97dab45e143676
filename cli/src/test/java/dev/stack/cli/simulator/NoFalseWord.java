package dev.stack.cli.simulator;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.core.value.Json;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Every write was in the plan. The report, the events and the exit code agree with each other and with what happened. */
final class NoFalseWord implements Promise {
    private static final Pattern ANNOUNCES_REVOCATION = Pattern.compile("revok|delet|replace");
    private static final Pattern CLAIMS_REVOCATION =
            Pattern.compile("(old keys?|its keys) (is|are) revoked|\"after\":\"revoked");

    @Override
    public void check(Run run, Consumer<String> broken) {
        if (run.report().says("internal error") || !run.report().json().isObject()) {
            broken.accept("the command crashes");
            return;
        }
        checkWritesWerePlanned(run, broken);
        if (!run.killed()) {
            checkReportsAgree(run.report(), broken);
            run.addresses().forEach(address -> checkDone(run, address, broken));
        }
        if (run.succeeded()
                && run.command().fault().orElse(null) instanceof Fault.OfDelivery
                && run.changedValue(StackFile.FIRST)
                && run.file().has("deliver")
                && run.file().declares()) {
            broken.accept("a delivery fails, and the command succeeds");
        }
    }

    /** The same command in the same world must end in the same way, whether it prints text or JSON. */
    static List<String> comparedWithText(Run json, Run text) {
        boolean agree = json.report().result().code() == text.report().result().code()
                && json.report().changes().stream()
                        .allMatch(change -> text.report().says(Json.text(change, "address")));
        return agree ? List.of() : List.of("NoFalseWord: the text and the JSON disagree");
    }

    private static void checkWritesWerePlanned(Run run, Consumer<String> broken) {
        if ((run.writes() || run.delivers())
                && (run.command().has("plan")
                        || run.report().changes().isEmpty()
                        || !run.report().hazards("refused").isEmpty())) {
            broken.accept("a command writes although its plan is empty, refused or only a plan");
        }
        for (String address : run.addresses()) {
            String change = run.change(address).map(Json::compact).orElse("");
            boolean configGone = run.before().configs().containsKey(address)
                    && !run.before()
                            .configs()
                            .get(address)
                            .equals(run.after().configs().get(address));
            if (change.isEmpty()
                    && !run.before().secret(address).equals(run.after().secret(address))) {
                broken.accept("a secret is written that the plan does not have");
            }
            Kind kind = run.file().kind();
            boolean named = run.plans(address, "delete")
                    || change.contains("config")
                    || run.report().says(kind.provider() + "/" + kind.alias(address));
            if (configGone && !named) {
                broken.accept("a provider config is deleted that the plan does not name");
            }
        }
        if (run.delivers()
                && !(run.command().has("--allow-commands") && run.report().says(Delivery.SCRIPT_FILE))) {
            broken.accept("a command from the file runs, and was not allowed or is not in the plan");
        }
        if (!run.revoked().stream().allMatch(run::names)
                && !ANNOUNCES_REVOCATION
                        .matcher(run.report().changes().toString())
                        .find()) {
            broken.accept("a credential is revoked, and the plan does not say so");
        }
    }

    private static void checkReportsAgree(Report report, Consumer<String> broken) {
        boolean failure = !report.json().path("errors").isEmpty()
                || List.of("failed", "refused").contains(Json.text(report.plan(), "status"))
                || report.changes().stream()
                        .anyMatch(change -> change.has("status")
                                && !Json.text(change, "status").equals("done"));
        if (report.succeeded() == failure) {
            broken.accept("the exit code and the JSON disagree");
        }
        List<String> reported = report.changes().stream()
                .filter(change -> change.has("status"))
                .map(change ->
                        Json.text(change, "id") + " " + Json.text(change, "action") + " " + Json.text(change, "status"))
                .sorted()
                .toList();
        List<String> logged = report.events().stream()
                .map(event ->
                        Json.text(event, "id") + " " + Json.text(event, "action") + " " + Json.text(event, "outcome"))
                .sorted()
                .toList();
        if (!reported.equals(logged)) {
            broken.accept("the events and the JSON disagree");
        }
    }

    private static void checkDone(Run run, String address, Consumer<String> broken) {
        Optional<JsonNode> done =
                run.change(address).filter(change -> Json.text(change, "status").equals("done"));
        if (done.isEmpty()) {
            return;
        }
        boolean exists = run.after().secret(address).isPresent();
        // A destroy leaves a gateway that is not the stage's as it is, with a config whose secret a person deleted.
        boolean isOnForeignGateway = run.before().secret(address).isEmpty()
                && run.report().says("AiGateway '" + StackFile.GATEWAY + "' exists without a mark");
        if (run.plans(address, "delete")
                && (exists || (run.after().configs().containsKey(address) && !isOnForeignGateway))) {
            broken.accept("a deletion is reported as done, and the secret or its config exists");
        }
        if (run.plans(address, "rotate") && !run.after().works(address)) {
            broken.accept("a rotation is reported as done, and the secret holds no working value");
        }
        String said = Json.compact(done.get());
        boolean heldIssued = run.before().holds(address, Truth.Origin.ISSUED);
        boolean oldOneLives = run.before().live().stream()
                .anyMatch(old -> !run.after().isStored(old)
                        && !run.names(old)
                        && run.history().everStored.contains(old.id())
                        && run.history().isOwed(old, run.file()));
        if (CLAIMS_REVOCATION.matcher(said).find()
                && oldOneLives
                && run.calls().stream().noneMatch(Network.Call::isRevocation)) {
            broken.accept("a key is reported as revoked, and still works");
        }
        if (said.contains("\"replacedKey\"") && !heldIssued && run.before().works(address)) {
            broken.accept("the plan says that it revokes the key that served, which stack did not issue");
        }
    }
}
