package dev.stack.cli.context;

import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flags;
import dev.stack.cli.terminal.Console;
import dev.stack.cli.terminal.Host;
import dev.stack.cli.terminal.LiveProgress;
import dev.stack.cli.view.JsonView;
import dev.stack.cli.view.Report;
import dev.stack.cloudflare.Cloudflare;
import dev.stack.cloudflare.key.KeyEndpoint;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.plan.Plan;
import dev.stack.core.plan.PlanOptions;
import dev.stack.core.reconcile.Outcome;
import dev.stack.core.reconcile.Stop;
import dev.stack.core.value.Time;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Writes an approved plan, with live progress and the record of events. */
public record Applier(Arguments arguments, WorkingFolder folder, Host host, Console console) {

    public Report apply(Cloudflare cloudflare, Cloudflare.Planned planned) {
        Plan plan = planned.plan();
        Time time = host.time();
        Instant began = time.now();
        List<Outcome> outcomes = List.of();
        Optional<EventLog> events =
                arguments.text(Flags.EVENTS).map(path -> new EventLog(folder.resolve(path), console));
        if (!plan.isEmpty()) {
            host.hasBegunWriting().set(true);
            Consumer<Outcome> record =
                    outcome -> events.ifPresent(log -> log.add(JsonView.event(time.now(), plan.owner(), outcome)));
            outcomes = cloudflare.apply(planned, new LiveProgress(plan, console, record));
        }
        PlanOptions options = plan.options();
        boolean isFullApply = options.goal() == PlanOptions.Goal.APPLY && !options.has(PlanOptions.Consent.DUE_ONLY);
        List<KeyEndpoint> endpoints = isFullApply ? KeyEndpoint.of(plan.stack(), planned.account()) : List.of();
        List<Diagnostic> troubles = new ArrayList<>(events.map(EventLog::close).orElse(List.of()));
        if (host.stop().isRequested() && !outcomes.stream().allMatch(Outcome::isDone)) {
            troubles.addAll(Stop.interrupted().diagnostics());
        }
        return new Report(plan, outcomes, troubles, endpoints, Duration.between(began, time.now()));
    }
}
