package dev.stack.cli.arguments;

import java.util.Optional;

/** What people type who know Terraform, Pulumi or Wrangler, and what does that here. None of it is accepted. */
final class OtherToolHints {
    private OtherToolHints() {}

    static Optional<String> command(String typed) {
        String hint = switch (typed) {
            case "deploy", "up", "publish", "push", "sync" -> "apply";
            case "preview", "diff" -> "plan";
            case "down", "delete", "remove", "teardown" -> "destroy";
            case "output" -> "outputs";
            case "whoami", "login", "auth" -> "doctor";
            case "state", "status", "refresh", "get" -> "show";
            case "workspace", "env", "deployments", "list", "ls" -> "stages list";
            case "secret", "secrets" -> "keys list";
            case "check", "lint" -> "validate";
            case "new" -> "init";
            case "taint" -> "apply --rewrite-secrets";
            case "dev" -> "sandbox serve";
            default -> null;
        };
        return Optional.ofNullable(hint);
    }

    /** With one dash or two. Nothing is offered that the command would refuse too. */
    static Optional<String> option(String typed, Usage usage) {
        boolean applies = usage.name().equals("apply");
        String hint = switch (typed.replaceFirst("^--?", "")) {
            case "env", "e", "environment", "workspace" ->
                usage.takes(Flags.STAGE) ? "Did you mean '--stage'? An environment is called a stage here." : null;
            case "config", "c", "chdir", "cwd" -> usage.takes(Flags.FILE) ? "Did you mean '--file'?" : null;
            case "dry-run", "dryrun", "preview" ->
                switch (usage.name()) {
                    case "apply" -> "'stack plan' shows what an apply would do.";
                    case "destroy" -> "'stack plan --destroy' shows what a destroy would do.";
                    case "plan" -> "A plan changes nothing, so leave it out.";
                    default -> null;
                };
            case "destroy" -> applies ? "Did you mean 'stack destroy'?" : null;
            case "replace" -> applies ? "To write stored keys again, pass --rewrite-secrets." : null;
            case "raw" -> usage.name().equals("outputs") ? "'stack outputs NAME' prints the bare value." : null;
            case "no-color" -> "Set NO_COLOR=1. Output that is not a terminal never has colours.";
            case "input" -> "Leave it out: without a terminal, stack never asks.";
            case "state", "state-out", "lock", "lock-timeout", "refresh", "refresh-only", "backend-config" ->
                "Leave it out: there is no state file, and each run reads Cloudflare.";
            default -> null;
        };
        return Optional.ofNullable(hint);
    }
}
