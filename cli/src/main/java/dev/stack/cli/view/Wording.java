package dev.stack.cli.view;

import dev.stack.cloudflare.sandbox.Sandbox;
import dev.stack.core.plan.Action;
import dev.stack.core.plan.Plan;
import dev.stack.core.plan.PlanOptions;
import dev.stack.core.reconcile.Outcome;
import dev.stack.core.value.Words;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** The words and signs that the views share. */
final class Wording {
    private Wording() {}

    /** A served sandbox has the same account as {@code --sandbox}. */
    static String whosePrices(String account) {
        return account.equals(Sandbox.ACCOUNT_ID) ? "the sandbox's made-up prices" : "Cloudflare's prices";
    }

    static String sign(Action action) {
        return switch (action) {
            case CREATE -> "+";
            case ADOPT -> ">";
            case RECREATE -> "!";
            case ROTATE, UPDATE -> "~";
            case RELEASE -> "<";
            case DELETE -> "-";
        };
    }

    static Style style(Action action) {
        return switch (action) {
            case CREATE -> Style.GREEN;
            case ADOPT, RELEASE -> Style.CYAN;
            case RECREATE, ROTATE, UPDATE -> Style.YELLOW;
            case DELETE -> Style.RED;
        };
    }

    /** {@code (AiGateway chat-dev)}, to follow an address. */
    static String identity(String address, String type, String id) {
        return "(" + type + (id.equals(address) ? "" : " " + id) + ")";
    }

    /** {@code 2 to create, 1 to delete, 4 unchanged}. */
    static String intentions(Plan plan) {
        StringJoiner counts = new StringJoiner(", ");
        for (Action action : Action.values()) {
            if (plan.count(action) > 0) {
                counts.add(plan.count(action) + " to " + action.label());
            }
        }
        return (plan.unchanged() > 0 ? counts.add(plan.unchanged() + " unchanged") : counts).toString();
    }

    /** {@code 2 created, 1 failed, 1 skipped}. */
    static String results(List<Outcome> outcomes) {
        return tally(
                outcomes.stream().sorted(Comparator.comparing(Outcome::status)).map(Wording::result));
    }

    /** Each word after the number of times that it occurs. */
    static String tally(Stream<String> words) {
        Map<String, Integer> counts = new LinkedHashMap<>();
        words.forEach(word -> counts.merge(word, 1, Integer::sum));
        StringJoiner joined = new StringJoiner(", ");
        counts.forEach((word, count) -> joined.add(count + " " + word));
        return joined.toString();
    }

    static String result(Outcome outcome) {
        String verb = outcome.change().action().label();
        return outcome.isDone() ? verb + (verb.endsWith("e") ? "d" : "ed") : Words.label(outcome.status());
    }

    /** {@code " in the sandbox"}, for the head of a plan. */
    static String destination(Plan plan) {
        return plan.destination().isEmpty() ? "" : " in " + plan.destination();
    }

    static String nothingToDo(Plan plan) {
        if (plan.options().goal() != PlanOptions.Goal.APPLY) {
            return "No changes. " + plan.owner() + " owns nothing.";
        }
        if (plan.options().has(PlanOptions.Consent.DUE_ONLY)) {
            return "No changes. Nothing is due in " + plan.owner() + ".";
        }
        if (plan.unchanged() < 0) {
            return "No changes.";
        }
        if (!plan.stack().directives().targets().isEmpty()) {
            return "No changes to the targets (" + Words.count(plan.unchanged(), "resource") + ").";
        }
        if (!plan.editedByHand().isEmpty()) {
            return "No changes, but " + plan.owner() + " was edited by hand. 'stack drift' says by whom.";
        }
        return "No changes. " + plan.owner() + " matches the file (" + Words.count(plan.unchanged(), "resource") + ")"
                + (plan.uncompared().isEmpty() ? "." : ", as far as it was compared.");
    }

    static String uncompared(Plan plan) {
        String why = plan.stack().directives().withoutValues() ? "secrets were left out" : "the value is not set";
        return "Not compared, since " + why + ": " + String.join(", ", plan.uncompared()) + ".";
    }
}
