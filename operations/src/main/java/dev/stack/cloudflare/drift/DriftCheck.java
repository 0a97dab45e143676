package dev.stack.cloudflare.drift;

import dev.stack.cloudflare.CloudflareCatalog;
import dev.stack.cloudflare.account.Account;
import dev.stack.cloudflare.account.CloudflareType;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.account.StoredSecret;
import dev.stack.cloudflare.credential.Held;
import dev.stack.cloudflare.drift.Drift.Kind;
import dev.stack.cloudflare.gateway.GatewayProperties;
import dev.stack.cloudflare.gateway.GatewayType;
import dev.stack.cloudflare.gateway.LiveGateway;
import dev.stack.cloudflare.importing.Importer;
import dev.stack.cloudflare.key.KeyProperties;
import dev.stack.cloudflare.key.KeyType;
import dev.stack.cloudflare.mint.MintProperties;
import dev.stack.cloudflare.store.StoreType;
import dev.stack.cloudflare.store.Stores;
import dev.stack.cloudflare.token.TokenType;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.mark.Ownership;
import dev.stack.core.plan.Change;
import dev.stack.core.plan.Plan;
import dev.stack.core.plan.PlanOptions;
import dev.stack.core.plan.Planner;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Stack;
import dev.stack.core.schema.Property;
import dev.stack.core.value.Durations;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Finds the drift of a stage from the data that a plan has read. It is pure, and sends no request. */
public final class DriftCheck {
    /** A nightly rotation may fail once without raising an alarm. */
    private static final Duration ROTATION_GRACE = Duration.ofDays(2);

    /** Values that some accounts give a new gateway instead of the documented default. They are not drift. */
    private static final Set<String> OTHER_DEFAULTS = Set.of(
            "logManagement: 100000",
            "logManagementStrategy: STOP_INSERTING",
            "rateLimitingTechnique: fixed",
            "multiproviderEnabled: true",
            "multiproviderEnabled: false");

    private final Stack stack;
    private final Account account;
    private final Instant now;
    private final Plan plan;
    private final List<Drift> found = new ArrayList<>();
    private final List<Diagnostic> diagnostics = new ArrayList<>();

    /** The stack is loaded without secrets, and the time is the server's. */
    public DriftCheck(Stack stack, Account account, PlanOptions options, Instant now) {
        this.stack = stack;
        this.account = account;
        this.now = now;
        this.plan = Planner.survey(CloudflareCatalog.INSTANCE, stack, account, options);
        diagnostics.addAll(stack.warnings());
        findDifferences();
        for (Resource resource : stack.resources()) {
            Optional<StoredSecret> ours = CloudflareType.of(resource).secretName(resource).stream()
                    .flatMap(name -> account.secretsNamed(name).stream())
                    .filter(secret -> secret.ownership().belongsTo(stack.owner()))
                    .findFirst();
            if (ours.isPresent() && !resource.is(GatewayType.NAME)) {
                findHandEdit(resource, ours.get());
                findOverdue(resource, Held.in(ours.get()));
            } else if (ours.isPresent() && account.gateway(resource.id()).isPresent()) {
                findUnmanagedKeys(resource);
                findUndeclaredSettings(resource);
            }
        }
    }

    /** In the order of the kinds. */
    public List<Drift> drift() {
        return found.stream().sorted(Comparator.comparing(Drift::kind)).toList();
    }

    /** What is wrong or unknown without being drift. */
    public List<Diagnostic> diagnostics() {
        return diagnostics;
    }

    /** Reports the plan's changes, and also its refusals: an erased mark, for example, causes a refusal and no change. */
    private void findDifferences() {
        Map<String, Change> changes = new LinkedHashMap<>();
        plan.changes().forEach(change -> changes.put(change.address(), change));
        Set<String> refused = new HashSet<>();
        for (Diagnostic refusal :
                plan.warnings().stream().filter(Diagnostic::isError).toList()) {
            String address = refusal.address();
            if (address == null) {
                diagnostics.add(refusal);
                continue;
            }
            refused.add(address);
            Optional<Change> change = Optional.ofNullable(changes.get(address));
            String remedy = "'stack apply' refuses this. " + refusal.remedy();
            addDifference(address, refusal.message(), remedy, change);
        }
        for (Change change : plan.changes()) {
            if (!refused.contains(change.address())) {
                String message = "an apply would " + change.action().label() + " it, because " + change.explanation();
                String remedy = "Run " + command("apply") + ", or change the file to match Cloudflare.";
                addDifference(change.address(), message, remedy, Optional.of(change));
            }
        }
    }

    private void findHandEdit(Resource resource, StoredSecret secret) {
        String address = resource.address();
        // The plan also notices a token that was rolled in the dashboard, which leaves its secret untouched.
        boolean secretEdited = Held.in(secret).kind() == Held.Kind.EDITED_BY_HAND;
        if (!secretEdited && !plan.editedByHand().contains(address)) {
            return;
        }
        String remedy;
        if (resource.is(TokenType.NAME)) {
            remedy = "To issue a new token, change its 'version' and run " + command("apply") + ".";
        } else if (resource.values().has(MintProperties.MINT)) {
            remedy = "To replace the value with a minted key, run "
                    + command("keys rotate " + address + " --accept hand-edited") + ".";
        } else {
            remedy = "To keep the new value, declare it and apply. To write the declared value again, run "
                    + command("apply --rewrite-secrets --target " + address) + ".";
        }
        String message = secretEdited
                ? "the secret '" + secret.name() + "' was modified by hand, and may hold another value"
                : "the token was modified by hand, so its secret may no longer match it";
        Set<String> subjects = AuditSubjects.of(resource.kind().name(), resource.id(), account);
        found.add(new Drift(Kind.EDITED, address, message, remedy, subjects));
    }

    /** A disabled key serves nothing, and no apply rotates it. */
    private void findOverdue(Resource resource, Held held) {
        if (resource.is(KeyType.NAME) && !resource.values().flag(KeyProperties.ENABLED)) {
            return;
        }
        Optional<Instant> expired = held.expires().filter(end -> !end.isAfter(now));
        Optional<Instant> late =
                held.due().filter(due -> due.plus(ROTATION_GRACE).isBefore(now));
        if (expired.isPresent() || late.isPresent()) {
            String message = expired.isPresent()
                    ? "it expired " + ago(expired.get())
                    : "its rotation was due " + ago(late.get());
            String remedy = "Run " + command("keys rotate " + resource.address())
                    + ", and check the job that should rotate it.";
            found.add(new Drift(Kind.OVERDUE, resource.address(), message, remedy, Set.of()));
        }
    }

    private void findUnmanagedKeys(Resource gateway) {
        for (ProviderConfig config : account.configs(gateway.id())) {
            boolean declared = stack.resources().stream()
                    .anyMatch(resource -> resource.key().equals(config.key()));
            boolean owned = account.secretsBehind(config).stream()
                    .anyMatch(secret ->
                            secret.ownership().mark().isPresent() || secret.ownership() instanceof Ownership.Newer);
            if (!declared && !owned) {
                found.add(new Drift(
                        Kind.UNMANAGED,
                        config.secretName(),
                        "the gateway '" + gateway.id() + "' has the key " + config.label() + ", which no stage owns",
                        "Declare it and run " + command("apply --adopt --without-secrets")
                                + ", or delete it in the dashboard.",
                        AuditSubjects.of(KeyType.NAME, config.secretName(), account)));
            }
        }
    }

    private void findUndeclaredSettings(Resource gateway) {
        LiveGateway live = new LiveGateway(gateway.id(), account);
        stack.ofType(StoreType.NAME).stream()
                .filter(store -> isLeftAlone(gateway, GatewayProperties.STORE)
                        && Stores.plannedId(store, account).equals(live.storeId()))
                .findFirst()
                .ifPresent(
                        store -> addUndeclared(gateway, GatewayProperties.STORE, List.of("store: " + store.address())));
        for (LiveGateway.Part part : live.parts()) {
            if (!isLeftAlone(gateway, part.property())) {
                continue;
            }
            if (part.obstacle().isEmpty()) {
                addUndeclared(gateway, part.property(), Importer.declaration(part, account));
            } else {
                String message = part.property().name() + " is not checked: " + part.obstacle();
                Diagnostic unchecked = Diagnostic.warning(message, "Review it in the dashboard.");
                diagnostics.add(unchecked.about(gateway.address()));
            }
        }
    }

    /** Whether the setting is undeclared and the plan does not touch it. The plan resets one just deleted from the file. */
    private boolean isLeftAlone(Resource gateway, Property setting) {
        return !gateway.values().has(setting)
                && plan.changes().stream()
                        .noneMatch(change -> change.key().equals(gateway.key()) && change.shows(setting.name()));
    }

    private void addUndeclared(Resource gateway, Property setting, List<String> lines) {
        if (!lines.isEmpty() && !OTHER_DEFAULTS.contains(lines.get(0))) {
            String named = lines.size() == 1 ? "'" + lines.get(0) + "'" : setting.name();
            String message = named + " is not the default, and the file does not declare it";
            String remedy = "Reset it in the dashboard, or declare it on the gateway and run " + command("apply") + ".";
            Set<String> subjects = Set.of(gateway.key());
            found.add(
                    new Drift(Kind.UNDECLARED, gateway.address(), message, remedy, Optional.empty(), lines, subjects));
        }
    }

    private void addDifference(String address, String message, String remedy, Optional<Change> change) {
        Set<String> subjects = change.map(known -> AuditSubjects.of(known, account))
                .orElseGet(() -> stack.resources().stream()
                        .filter(resource -> resource.address().equals(address))
                        .flatMap(resource -> AuditSubjects.of(resource.kind().name(), resource.id(), account).stream())
                        .collect(Collectors.toSet()));
        found.add(new Drift(Kind.DIFFERS, address, message, remedy, change, List.of(), subjects));
    }

    private String command(String words) {
        return "'stack " + words + " --stage " + stack.owner().stage() + "'";
    }

    private String ago(Instant time) {
        return Durations.roughly(Duration.between(time, now)) + " ago";
    }
}
