package dev.stack.cli.simulator;

import java.util.function.Consumer;

/** The part of "no false word" that exit code 0 carries: an apply that succeeds has made the credential what the file declares. */
final class AsDeclared implements Promise {
    @Override
    public void check(Run run, Consumer<String> broken) {
        if (!run.succeeded() || !run.command().isFullApply() || !run.file().declares()) {
            return;
        }
        for (String address : run.addresses()) {
            boolean keepsAnEdit = address.equals(StackFile.FIRST)
                    && run.history().edited
                    && run.report().says("by hand");
            if (run.concerns(address) && !keepsAnEdit && !run.plans(address, "release")) {
                check(run, address, what -> broken.accept("an apply succeeds, and " + what));
            }
        }
    }

    private static void check(Run run, String address, Consumer<String> broken) {
        Truth after = run.after();
        StackFile file = run.file();
        if (run.withholds() && !file.issues()) {
            if (run.before().secret(address).isEmpty() && after.secret(address).isPresent()) {
                broken.accept("an optional key without a value is created");
            }
            return;
        }
        if (after.isBound(address) != file.wantsService()) {
            broken.accept("the key is not switched on or off as declared");
        }
        // An apply may go on, with a warning, if it cannot ask the issuer.
        if (run.command().fault().isPresent()) {
            return;
        }
        boolean holdsDeclared = file.issues()
                ? after.stored(address)
                        .filter(key -> key.project().equals(file.get("project")))
                        .isPresent()
                : after.value(address).map(Truth.Value::text).equals(file.value());
        if (file.wantsService() && !holdsDeclared) {
            broken.accept("the secret does not hold what the file declares");
        }
        if (file.issues() && (file.wantsService() || !run.history().removalFailed)) {
            after.stored(address)
                    .filter(key -> key.live() && isWithinReach(key, run.history()))
                    .ifPresent(stored -> checkTerms(run, stored, broken));
        }
    }

    /** A key that was released and adopted is a value like any other, and an archived project takes no change. */
    private static boolean isWithinReach(Truth.Credential key, History history) {
        return !history.handedOver.contains(key.id()) && !history.archivedProjects.contains(key.project());
    }

    static void checkTerms(Run run, Truth.Credential stored, Consumer<String> broken) {
        StackFile file = run.file();
        String budget = stored.row().path("budget").isNumber()
                ? String.valueOf(stored.row().path("budget").asInt())
                : StackFile.UNSET;
        // A budget that a person set, and that the file does not declare, is left alone.
        if (file.has("budget")
                ? !budget.equals(file.get("budget"))
                : budget.equals("50") && run.history().applied != null) {
            broken.accept("the key does not have the declared budget");
        }
        String period = file.has("budgetPeriod") ? file.get("budgetPeriod") : "monthly";
        if (file.has("budget")
                && !stored.row().path("limit_reset").asText("monthly").equals(period)) {
            broken.accept("the key's budget does not have the declared period");
        }
        if (stored.hasPermission() != file.has("permissions")) {
            broken.accept("the token does not have the declared permissions");
        }
        if (file.has("deliver") && !run.after().isDelivered(stored)) {
            broken.accept("the application does not have the stored token");
        }
    }
}
