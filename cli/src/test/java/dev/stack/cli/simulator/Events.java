package dev.stack.cli.simulator;

import java.util.ArrayList;
import java.util.List;

/** All that can happen to each kind of credential. To add an event, add it to one of these lists. */
final class Events {
    private Events() {}

    static List<Change> changes(Kind kind) {
        List<Change> changes = new ArrayList<>();
        assignments(kind).forEach(assignment -> changes.add(Change.ofFile(assignment)));
        changes.addAll(List.of(
                Person.MAKES_BY_HAND, Person.PASTES, Person.ADDS_NOTE, Person.RESTORES_COMMENT, Person.DELETES_SECRET));
        changes.add(Change.waiting("2h"));
        if (kind != Kind.SECRET) {
            changes.add(kind.isToken() ? Person.DELETES_TOKEN : Person.REVOKES);
            changes.add(Change.waiting("25d"));
            changes.add(Change.waiting("31d"));
        }
        if (kind.isProviderKey()) {
            changes.addAll(List.of(Person.DELETES_CONFIG, Person.RAISES_BUDGET, Person.REMOVES_BUDGET));
        }
        if (kind == Kind.OPENROUTER) {
            changes.add(Person.MAKES_BUDGET_WEEKLY);
        }
        if (hasProjects(kind)) {
            changes.addAll(List.of(Person.ARCHIVES, Person.REMOVES_ACCESS));
        }
        return changes;
    }

    static List<Command> commands(Kind kind) {
        List<String> lines = new ArrayList<>(List.of(
                "apply",
                "apply --without-secrets",
                "apply --adopt",
                "apply --adopt --without-secrets",
                "apply --target",
                "old-job apply",
                "plan --out",
                "apply --plan",
                "release",
                "destroy",
                "stages prune"));
        if (kind != Kind.SECRET) {
            lines.addAll(List.of("keys rotate", "keys rotate --revoke-old", "keys rotate --due"));
        }
        if (kind.isProviderKey()) {
            lines.addAll(List.of(
                    "no-admin apply",
                    "no-admin apply --without-secrets",
                    "no-admin destroy",
                    "no-admin keys rotate --due",
                    "other-admin apply",
                    "other-admin destroy"));
        }
        if (kind == Kind.DELIVERED) {
            lines.replaceAll(
                    line -> line.contains("apply") || line.contains("rotate") ? line + " --allow-commands" : line);
            lines.addAll(List.of("apply", "keys rotate --due"));
        }
        return lines.stream().map(Command::parse).toList();
    }

    static Event parse(Kind kind, String text) {
        if (text.equals(new Settle().toString())) {
            return new Settle();
        }
        if (text.startsWith("wait ")) {
            return Change.waiting(text.substring("wait ".length()));
        }
        if (text.matches("\\w+=\\S+")) {
            return Change.ofFile(text);
        }
        return changes(kind).stream()
                .filter(change -> change.name().equals(text))
                .<Event>map(change -> change)
                .findFirst()
                .orElseGet(() -> Command.parse(text));
    }

    private static List<String> assignments(Kind kind) {
        List<String> all = new ArrayList<>(List.of(
                "removed=true",
                "removed=none",
                "retain=true",
                "retain=none",
                "absent=true",
                "absent=none",
                "strict=none"));
        if (kind.isToken()) {
            all.addAll(List.of(
                    "version=2",
                    "version=1",
                    "permissions=read",
                    "permissions=none",
                    "rotateAfter=30d",
                    "rotateAfter=none",
                    "overlap=1h",
                    "overlap=none",
                    "deliver=a",
                    "deliver=b",
                    "deliver=none"));
        } else {
            all.addAll(List.of("value=2", "value=1", "comment=ours", "optional=unset", "optional=set"));
        }
        if (kind.isProviderKey()) {
            all.addAll(List.of(
                    "source=mint",
                    "source=value",
                    "stages=dev",
                    "stages=prod",
                    "enabled=false",
                    "enabled=none",
                    "rateLimit=5",
                    "rateLimit=none",
                    "budget=50",
                    "budget=none"));
        }
        if (kind == Kind.OPENROUTER) {
            all.addAll(List.of("budgetPeriod=daily", "budgetPeriod=none"));
        }
        if (hasProjects(kind)) {
            all.addAll(List.of("project=proj_b", "project=proj_a"));
        }
        return all;
    }

    private static boolean hasProjects(Kind kind) {
        return kind.isProviderKey() && kind.provider().equals("openai");
    }
}
